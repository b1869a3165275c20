#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include "snakepit/protocol/game/dice.hpp"
#include "snakepit/protocol/game/geometry.hpp"
#include "snakepit/protocol/game/maps.hpp"

namespace snakepit {

class Board;
struct Snake;
struct Ruleset;

inline constexpr int min_board_side = 2;
inline constexpr int max_board_side = 100;
inline constexpr int max_timeout = 1'000'000;

// Of battle.
enum class Variant : std::uint8_t { standard, wrapped, constrictor, royale, wrapped_constrictor };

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
  // rule_options() explains these.
  int growth = 1;
  int growth_step = 0;
  int food_chance = 15;
  int min_food = 1;
  int hazard_damage = 14;
  int shrink_every = 25;
  Map map;

  bool edges_join() const {
    return variant == Variant::wrapped || variant == Variant::wrapped_constrictor;
  }
  bool tails_stay() const {
    return variant == Variant::constrictor || variant == Variant::wrapped_constrictor;
  }
  // Whether an apple may add more than one cell.
  bool has_growth() const { return growth > 1 || growth_step > 0; }
  int open_cells() const { return size.cells() - static_cast<int>(map.walls().size()); }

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
  std::optional<int> growth;
  std::optional<int> growth_step;
  std::optional<int> food_chance;
  std::optional<int> min_food;
  std::optional<int> hazard_damage;
  std::optional<int> shrink_every;
  // The name of a built-in map, or the lines of a picture.
  std::variant<std::string, std::vector<std::string>> map;
};

// A number that one ruleset takes. It is written only if it is not as usual.
struct RuleOption {
  std::string_view name;
  const Ruleset* ruleset;
  int Rules::*value;
  std::optional<int> RulesRequest::*asked;
  int least;
  int most;
  std::string_view meaning;

  bool is_usual(const Rules& rules) const { return rules.*value == Rules{}.*value; }
};

std::span<const RuleOption> rule_options();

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
