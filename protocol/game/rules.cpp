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

}  // namespace

std::span<const Ruleset* const> all_rulesets() {
  static constexpr std::array table{&snek_ruleset, &classic_ruleset};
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
  ruleset.settle(rules, request);
  check_option("timeout", rules.timeout, 0, max_timeout);
  return rules;
}

void check_player_count(const Rules& rules, int players) {
  check_option(fmt::format("the number of players in {}", rules.ruleset->name), players, 1,
               rules.ruleset->max_players);
}

}  // namespace snakepit
