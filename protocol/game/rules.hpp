#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "snakepit/protocol/game/dice.hpp"
#include "snakepit/protocol/game/geometry.hpp"

namespace snakepit {

class Board;
struct Snake;
struct Ruleset;

inline constexpr int min_board_side = 2;
inline constexpr int max_board_side = 100;
inline constexpr int max_timeout = 1'000'000;

// Of battle.
enum class Variant : std::uint8_t { standard, wrapped, constrictor, royale };

std::string_view name_of(Variant variant);

// A ruleset with every option settled.
struct Rules {
  const Ruleset* ruleset = nullptr;
  Size size;
  // `moves_left` starts one above this.
  int timeout = 0;
  bool solid_tail = false;
  Variant variant = Variant::standard;
  // 0 if there is no such limit.
  int max_ticks = 0;

  bool operator==(const Rules&) const = default;
};

// Rules as a user asks for them. What is left out takes the ruleset's default.
struct RulesRequest {
  std::string name = "snek";
  std::optional<int> width;
  std::optional<int> height;
  std::optional<int> timeout;
  std::optional<bool> solid_tail;
  std::string variant = "standard";
  std::optional<int> max_ticks;
};

// How well a snake did. Greater is better, and equal merits share a rank.
using Merit = std::pair<int, int>;

struct Ruleset {
  std::string_view name;
  int default_side = 0;
  int max_players = 0;
  // Otherwise each snake has its own, and several players make a race.
  bool shared_board = false;
  // Fills in the options of `rules`, whose size is set. Throws InputError.
  void (*settle)(Rules& rules, const RulesRequest& request) = nullptr;
  void (*set_up)(Board& board, std::span<const int> players, Seed seed) = nullptr;
  void (*step)(Board& board, std::span<const Direction> moves, Seed seed) = nullptr;
  Merit (*merit)(const Snake& snake) = nullptr;
};

extern const Ruleset snek_ruleset;
extern const Ruleset classic_ruleset;
extern const Ruleset battle_ruleset;

std::span<const Ruleset* const> all_rulesets();

int most_players(const Rules& rules);

// These throw InputError.
const Ruleset& find_ruleset(std::string_view name);
Rules make_rules(const RulesRequest& request);
void check_player_count(const Rules& rules, int players);

}  // namespace snakepit
