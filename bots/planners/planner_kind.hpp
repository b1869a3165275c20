#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "snakepit/bots/planners/drive.hpp"

namespace snakepit {

// A tunable, written `planner:name=value`. It takes one of `words`, or a whole number in the range.
struct PlannerOption {
  std::string_view name;
  std::string_view default_value;
  std::string_view help;
  int least = 0;
  int most = -1;
  std::vector<std::string_view> words;

  // "0 to 100", "maze or zigzag"
  std::string accepts() const;
};

// Checked values, one for each of the planner's options.
using OptionValues = std::map<std::string, std::string, std::less<>>;

struct PlannerSetup {
  const Rules& rules;
  const OptionValues& options;
  // For the planner's own randomness. It is not the seed of the match.
  Seed seed = 0;

  const std::string& word(const std::string& option) const { return options.at(option); }
  int number(const std::string& option) const { return std::stoi(word(option)); }
};

// A row of the table of planners.
struct PlannerKind {
  std::string_view name;
  std::string_view summary;
  std::vector<PlannerOption> options;
  std::unique_ptr<Planner> (*make)(const PlannerSetup&) = nullptr;
  std::vector<const Ruleset*> rulesets{&snek_ruleset, &classic_ruleset};
  void (*play)(Planner&, Board&, Seed, int moves) = drive<>;
  // It follows a cycle through every open cell, and so cannot play a map that has none.
  bool needs_cycle = false;
  // Goes up whenever its play changes, so that no replay shows a plan that it never had.
  int revision = 1;
};

template <typename Concrete>
std::unique_ptr<Planner> construct(const PlannerSetup& setup) {
  return std::make_unique<Concrete>(setup);
}

const std::vector<PlannerKind>& all_planners();

// Of the planner that a name such as `shortcut:buffer=4` stands for. 1 if there is none.
int revision_of_planner(std::string_view name);

// A planner with its options, as in `shortcut:buffer=4`.
class PlannerChoice {
 public:
  // Throws InputError.
  explicit PlannerChoice(std::string_view text);

  // The same for any spelling of the same text.
  const std::string& name() const { return name_; }
  const PlannerKind& kind() const { return *kind_; }
  // Throws InputError if the planner does not play these rules, or this map.
  void check_plays(const Rules& rules) const;
  std::unique_ptr<Planner> make(const Rules& rules, Seed seed) const;

 private:
  void set_option(std::string_view assignment);

  const PlannerKind* kind_;
  std::string name_;
  OptionValues options_;
};

// For the planner in the last of these seats. Its game does not depend on who else is seated, or
// where, but copies of it under one name play differently.
Seed seed_for_last_seat(Seed match_seed, std::span<const std::string> names);

}  // namespace snakepit
