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

constexpr std::array<std::string_view, 5> variant_names{"standard", "wrapped", "constrictor",
                                                        "royale", "wrapped_constrictor"};

Variant find_variant(std::string_view name) {
  const auto* found = std::ranges::find(variant_names, lowercase(trim(name)));
  if (found != variant_names.end()) return static_cast<Variant>(found - variant_names.begin());
  throw InputError("bad_rules",
                   unknown_word("variant", name, {variant_names.begin(), variant_names.end()}));
}

void settle_options(Rules& rules, const RulesRequest& request) {
  for (const RuleOption& option : rule_options()) {
    const std::optional<int> asked = request.*option.asked;
    if (!asked) continue;
    if (option.ruleset != rules.ruleset) {
      throw InputError("bad_rules",
                       fmt::format("{} is an option of the rules {}, not of {}", option.name,
                                   option.ruleset->name, rules.ruleset->name));
    }
    check_option(option.name, *asked, option.least, option.most);
    rules.*option.value = *asked;
  }
}

Map find_or_read_map(const RulesRequest& request) {
  if (const auto* lines = std::get_if<std::vector<std::string>>(&request.map)) {
    const auto picture = std::make_shared<const Picture>(*lines);
    const auto known = std::ranges::find(built_in_maps(), picture->rows, &BuiltInMap::rows);
    return {known == built_in_maps().end() ? nullptr : &*known, picture};
  }
  const auto& name = std::get<std::string>(request.map);
  const BuiltInMap* found = find_map(name);
  if (name.empty() || found == find_map("standard")) return {};
  if (found != nullptr)
    return {found,
            found->picture.empty() ? nullptr : std::make_shared<const Picture>(found->rows())};
  std::vector<std::string_view> names(built_in_maps().size());
  std::ranges::transform(built_in_maps(), names.begin(), &BuiltInMap::name);
  throw InputError("bad_rules", unknown_word("map", name, names));
}

void settle_picture(Rules& rules, const Picture& picture, const RulesRequest& request) {
  rules.size = picture.size;
  if (Size{request.width.value_or(rules.size.width), request.height.value_or(rules.size.height)} !=
      rules.size) {
    throw InputError("bad_rules", fmt::format("the map is {}x{}, so leave the size out",
                                              rules.size.width, rules.size.height));
  }
  if (!rules.ruleset->shared_board && !picture.hazards.empty()) {
    throw InputError(
        "bad_rules",
        fmt::format(
            "the map, at row {}, column {}, has a hazard, which is for the rules battle, not {}",
            picture.hazards[0].y + 1, picture.hazards[0].x + 1, rules.ruleset->name));
  }
  if (picture.battle_starts.empty())
    throw InputError("bad_rules", "the map has no cell to start on");
  picture.check_connected(rules.edges_join());
}

void settle_map(Rules& rules, const RulesRequest& request) {
  Map& map = rules.map = find_or_read_map(request);
  const BuiltInMap* royale = find_map("royale");
  if (rules.variant == Variant::royale && map != Map{} && map.built_in != royale) {
    throw InputError("bad_rules",
                     "the variant royale has a map of its own; choose another variant");
  }
  if (rules.variant == Variant::royale) map = {royale};
  if (map.picture) return settle_picture(rules, *map.picture, request);
  if (map.built_in == nullptr) return;
  if (!rules.ruleset->shared_board) {
    throw InputError("bad_rules", fmt::format("the map {} is for the rules battle, not {}",
                                              map.name(), rules.ruleset->name));
  }
  // One game has one form.
  if (map.built_in == royale && rules.variant == Variant::standard) rules.variant = Variant::royale;
  const std::vector<int>& sides = map.built_in->sides;
  if (!sides.empty() &&
      (rules.size.width != rules.size.height || std::ranges::count(sides, rules.size.width) == 0)) {
    throw InputError("bad_rules", fmt::format("the map {} needs a square board of side {}",
                                              map.name(), fmt::join(sides, " or ")));
  }
}

}  // namespace

std::span<const RuleOption> rule_options() {
  using R = Rules;
  using Asked = RulesRequest;
  static constexpr auto table = std::to_array<RuleOption>({
      {"growth", &classic_ruleset, &R::growth, &Asked::growth, 1, 10'000,
       "the cells that the first apple adds"},
      {"growth_step", &classic_ruleset, &R::growth_step, &Asked::growth_step, 0, 10'000,
       "how many more each later apple adds"},
      {"food_chance", &battle_ruleset, &R::food_chance, &Asked::food_chance, 0, 100,
       "one more than the percent chance of new food in a tick"},
      {"min_food", &battle_ruleset, &R::min_food, &Asked::min_food, 0, 10'000,
       "the least food on the board"},
      {"hazard_damage", &battle_ruleset, &R::hazard_damage, &Asked::hazard_damage, -1000, 1000,
       "what each layer of a hazard costs; a negative one heals"},
      {"shrink_every", &battle_ruleset, &R::shrink_every, &Asked::shrink_every, 1, 1'000'000,
       "the ticks between a map's changes"},
  });
  return table;
}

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
  settle_options(rules, request);
  settle_map(rules, request);
  ruleset.settle(rules, request);
  check_option("timeout", rules.timeout, 0, max_timeout);
  return rules;
}

int most_players(const Rules& rules) {
  // Snakes that share a board start on cells of one colour.
  const int starts = rules.map.picture ? static_cast<int>(rules.map.picture->battle_starts.size())
                                       : (rules.size.cells() + 1) / 2;
  return rules.ruleset->shared_board ? std::min(starts, rules.ruleset->max_players)
                                     : rules.ruleset->max_players;
}

void check_player_count(const Rules& rules, int players) {
  const bool map_limits_it = rules.map.picture && most_players(rules) < rules.ruleset->max_players;
  check_option(fmt::format("the number of players in {}{}", rules.ruleset->name,
                           map_limits_it ? ", who each need an S on this map," : ""),
               players, 1, most_players(rules));
}

}  // namespace snakepit
