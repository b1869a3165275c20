#include <iostream>

#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/entries.hpp"
#include "snakepit/server/cli/progress.hpp"
#include "snakepit/server/code/class_folder.hpp"
#include "snakepit/server/report/table.hpp"
#include "snakepit/server/runtime/cores.hpp"

namespace snakepit {
namespace {

std::vector<Entry> entries_to_check(const CheckFlags& flags, const Rules& rules) {
  std::vector<Entry> entries = parse_entries(flags.bots, rules);
  if (!flags.each.empty()) {
    for (const auto& [name, member] : list_class(flags.each, flags.service.arena.limits)) {
      entries.push_back(entry_for_member(name, flags.each, member, ""));
    }
  }
  if (entries.empty() || any_remote(entries)) {
    throw InputError("usage",
                     "check takes bots such as code:bot.py, or --each FOLDER, and no remote: bots");
  }
  return entries;
}

std::string checks_json(std::span<const Entry> entries, std::span<const CheckResult> results) {
  OrderedJson rows;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    rows.push_back({{"name", entries[i].name},
                    {"ok", results[i].ok},
                    {"problem", results[i].problem},
                    {"log", results[i].log}});
  }
  return dump_in_order(rows) + '\n';
}

std::string checks_text(std::span<const Entry> entries, std::span<const CheckResult> results) {
  Table rows{{"Bot", "Check", "Problem"}};
  for (std::size_t i = 0; i < entries.size(); ++i) {
    rows.push_back({entries[i].name, results[i].ok ? "ok" : "FAILED", results[i].problem});
  }
  const auto passed = std::ranges::count_if(results, &CheckResult::ok);
  const std::string log = entries.size() == 1 && passed == 0 ? results.front().log : "";
  return fmt::format("{}{}{} of {} passed.\n", log, format_table(rows, "lll"), passed,
                     results.size());
}

}  // namespace

int run_check(const CheckFlags& flags) {
  const Rules rules = flags.game.rules();
  const Seed seed = flags.game.chosen_seed().value_or(1);
  std::vector<Entry> entries = entries_to_check(flags, rules);
  Service service(without_needless_data(flags.service, entries));
  Arena& arena = service.arena();
  check_match_limits(arena.settings.limits, rules, make_timing(Pace::lockstep, flags.tick_ms),
                     rules.ruleset->shared_board ? std::min(2, most_players(rules)) : 1);
  prepare_entries(arena, entries);

  // More than the cores, since a bot that hangs holds its place without using one.
  Checks checks(arena.runtime.clock, arena.runner, service.builds(), 4 * usable_cores());
  std::vector<CheckResult> results(entries.size());
  std::optional<ProgressBar> progress(std::in_place);
  long checked = 0;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    checks.play({.entry = entries[i], .rules = rules, .seed = seed, .tick_ms = flags.tick_ms},
                [&, i](const CheckResult& result) {
                  results[i] = {result.ok, result.problem, result.log};
                  if (result.host_trouble)
                    results[i] = {.problem = std::string("could not be checked: ") +
                                             result.host_trouble->what()};
                  progress->show(++checked, std::ssize(entries));
                  if (checked == std::ssize(entries)) service.shut_down();
                });
  }
  service.run();
  progress.reset();
  if (service.interrupted()) return exit_failed;
  std::cout << (flags.json ? checks_json : checks_text)(entries, results);
  return std::ranges::all_of(results, &CheckResult::ok) ? exit_done : exit_failed;
}

}  // namespace snakepit
