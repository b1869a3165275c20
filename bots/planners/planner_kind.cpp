#include "snakepit/bots/planners/planner_kind.hpp"

#include <fmt/format.h>

#include "snakepit/bots/search/map_tour.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

template <typename Row>
const Row& find_row(const std::vector<Row>& rows, std::string_view name, std::string_view kind,
                    const char* error_code) {
  std::vector<std::string_view> names;
  for (const Row& row : rows) {
    if (row.name == lowercase(trim(name))) return row;
    names.push_back(row.name);
  }
  throw InputError(error_code, unknown_word(kind, trim(name), names));
}

void check_plays_map(const PlannerKind& kind, const Map& map) {
  try {
    if (kind.needs_cycle && !map.walls().empty()) map_tour(*map.picture);
  } catch (const InputError& reason) {
    throw InputError(
        reason.code(),
        fmt::format("{} follows a cycle through every open cell, and finds none on this map: {}",
                    kind.name, reason.what()));
  }
}

}  // namespace

std::string PlannerOption::accepts() const {
  std::vector<std::string> forms(words.begin(), words.end());
  if (least <= most) forms.push_back(fmt::format("{} to {}", least, most));
  return fmt::format("{}", fmt::join(forms, " or "));
}

int revision_of_planner(std::string_view name) {
  const auto kind =
      std::ranges::find(all_planners(), name.substr(0, name.find(':')), &PlannerKind::name);
  return kind == all_planners().end() ? 1 : kind->revision;
}

PlannerChoice::PlannerChoice(std::string_view text)
    : kind_(&find_row(all_planners(), text.substr(0, text.find(':')), "bot", "unknown_bot")),
      name_(kind_->name) {
  if (const auto colon = text.find(':'); colon != std::string_view::npos) {
    for (const auto assignment : split(text.substr(colon + 1), ',')) set_option(assignment);
  }
  for (const PlannerOption& option : kind_->options) {
    options_.emplace(option.name, option.default_value);
  }
}

void PlannerChoice::set_option(std::string_view assignment) {
  const auto sides = split(assignment, '=');
  const PlannerOption& option =
      find_row(kind_->options, sides.front(), fmt::format("{} option", kind_->name), "bad_option");
  const auto refuse = [&](std::string_view problem) {
    throw InputError("bad_option",
                     fmt::format("option \"{}\" of {} {}", option.name, kind_->name, problem));
  };
  if (sides.size() != 2) {
    refuse(fmt::format("needs one value, as in {}={}", option.name, option.default_value));
  }

  std::string value = lowercase(trim(sides.back()));
  const auto number = parse_number<int>(value);
  if (number && *number >= option.least && *number <= option.most) {
    value = std::to_string(*number);
  } else if (std::ranges::find(option.words, value) == option.words.end()) {
    refuse(fmt::format("must be {}, not {}", option.accepts(), in_quotes(sides.back())));
  }
  name_ += fmt::format("{}{}={}", options_.empty() ? ':' : ',', option.name, value);
  if (!options_.emplace(option.name, value).second) refuse("is given twice");
}

void PlannerChoice::check_plays(const Rules& rules) const {
  std::vector<std::string_view> played;
  for (const Ruleset* ruleset : kind_->rulesets) {
    if (ruleset == rules.ruleset) return check_plays_map(*kind_, rules.map);
    played.push_back(ruleset->name);
  }
  throw InputError("wrong_rules", fmt::format("{} plays {}, not {}", kind_->name,
                                              fmt::join(played, " and "), rules.ruleset->name));
}

std::unique_ptr<Planner> PlannerChoice::make(const Rules& rules, Seed seed) const {
  check_plays(rules);
  return kind_->make({rules, options_, seed});
}

Seed seed_for_last_seat(Seed match_seed, std::span<const std::string> names) {
  return planner_seed(match_seed, static_cast<int>(std::ranges::count(names, names.back())) - 1);
}

}  // namespace snakepit
