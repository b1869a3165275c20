#include "snakepit/protocol/game/rules.hpp"

#include <fmt/format.h>

#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

void check_option(std::string_view option, int value, int least, int most) {
  if (value >= least && value <= most) return;
  throw InputError("bad_rules",
                   fmt::format("{} must be from {} to {}, not {}", option, least, most, value));
}

constexpr std::array<std::string_view, 4> variant_names{"standard", "wrapped", "constrictor",
                                                        "royale"};

Variant find_variant(std::string_view name) {
  const auto* found = std::ranges::find(variant_names, lowercase(trim(name)));
  if (found != variant_names.end()) return static_cast<Variant>(found - variant_names.begin());
  throw InputError("bad_rules",
                   unknown_word("variant", name, {variant_names.begin(), variant_names.end()}));
}

}  // namespace

std::string_view name_of(Variant variant) {
  return variant_names[static_cast<std::size_t>(variant)];
}

std::span<const Ruleset* const> all_rulesets() {
  static constexpr std::array table{&snek_ruleset, &classic_ruleset, &battle_ruleset};
  return table;
}

const Ruleset& find_ruleset(std::string_view name) {
  const std::string wanted = lowercase(trim(name));
  std::vector<std::string_view> names;
  for (const Ruleset* ruleset : all_rulesets()) {
    if (ruleset->name == wanted) return *ruleset;
    names.push_back(ruleset->name);
  }
  throw InputError("bad_rules", unknown_word("rules", name, names));
}

Rules make_rules(const RulesRequest& request) {
  const Ruleset& ruleset = find_ruleset(request.name);
  Rules rules{.ruleset = &ruleset,
              .size = {request.width.value_or(ruleset.default_side),
                       request.height.value_or(ruleset.default_side)}};
  check_option("the board's width", rules.size.width, min_board_side, max_board_side);
  check_option("the board's height", rules.size.height, min_board_side, max_board_side);
  rules.variant = find_variant(request.variant);
  if (!ruleset.shared_board && (rules.variant != Variant::standard || request.max_ticks)) {
    throw InputError("bad_rules",
                     fmt::format("variant and max_ticks are options of the rules battle, not of {}",
                                 ruleset.name));
  }
  if (request.max_ticks) check_option("max_ticks", *request.max_ticks, 1, 1'000'000);
  ruleset.settle(rules, request);
  check_option("timeout", rules.timeout, 0, max_timeout);
  return rules;
}

int most_players(const Rules& rules) {
  // Snakes that share a board start on cells of one colour.
  const int starts = (rules.size.cells() + 1) / 2;
  return rules.ruleset->shared_board ? std::min(starts, rules.ruleset->max_players)
                                     : rules.ruleset->max_players;
}

void check_player_count(const Rules& rules, int players) {
  check_option(fmt::format("the number of players in {}", rules.ruleset->name), players,
               rules.ruleset->shared_board ? 2 : 1, most_players(rules));
}

}  // namespace snakepit
