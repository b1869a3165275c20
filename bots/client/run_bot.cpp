#include "snakepit/bots/client/run_bot.hpp"

#include <algorithm>
#include <cstdlib>
#include <iostream>

#include <unistd.h>

#include "snakepit/bots/client/dial.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

class FunctionPlanner final : public Planner {
 public:
  explicit FunctionPlanner(ChooseMove choose) : choose_(std::move(choose)) {}

  Direction choose(const Board& board, const Snake& me) override { return choose_(board, me); }

 private:
  ChooseMove choose_;
};

void print_results(const EndMessage& end) {
  std::vector<PlayerResult> results = end.results;
  std::ranges::stable_sort(results, {}, &PlayerResult::rank);
  for (const PlayerResult& result : results) {
    std::cout << result.rank << ". " << printable(result.name) << ": " << result.score
              << " points, " << name_of(result.reason) << std::endl;
  }
}

struct Arguments {
  std::optional<std::string> url;
  std::optional<LadderMessage> ladder;
};

LadderMessage ladder_for(std::string_view rules) {
  // An address or a flag in its place means that it was left out.
  if (rules.empty() || rules.starts_with('-') || rules.find_first_of(":.") != rules.npos) {
    throw InputError("bad_rules", "--ladder needs RULES, as in --ladder snek");
  }
  return {&find_ruleset(rules)};
}

// Whatever else follows the address is the bot's own business.
Arguments read_arguments(int argc, const char* const* argv) {
  constexpr std::string_view joined = "--ladder=";
  Arguments arguments;
  for (int index = 1; index < argc; ++index) {
    const std::string_view word = argv[index];
    if (word == "--ladder") {
      ++index;
      arguments.ladder = ladder_for(index < argc ? argv[index] : "");
    } else if (word.starts_with(joined)) {
      arguments.ladder = ladder_for(word.substr(joined.size()));
    } else if (!arguments.url) {
      arguments.url = word;
    }
  }
  return arguments;
}

DialSettings settings_for(const Arguments& arguments, const GuestSettings& guest) {
  const std::string url = arguments.url.value_or(guest.url);
  const char* token = std::getenv("SNAKEPIT_TOKEN");
  DialSettings settings{
      .url = url.find("://") == std::string::npos ? "http://" + url : url,
      .hello = {.name = guest.name, .token = token == nullptr ? "" : token},
      .ladder = arguments.ladder,
      // An entrant outwaits a server that is down for the night.
      .patience = std::chrono::hours(24),
      .on_end = print_results,
      .on_problem = [](const std::string& problem) { std::cerr << problem << '\n'; }};
  if (settings.hello.token.empty()) {
    if (settings.ladder) {
      throw InputError("forbidden", "--ladder needs SNAKEPIT_TOKEN; ask the host for a token");
    }
    settings.play = {.rules = make_rules({.name = guest.rules}), .opponents = guest.opponents};
    settings.matches = 1;
  }
  return settings;
}

}  // namespace

int run_bot(int argc, const char* const* argv, ChooseMove choose, const GuestSettings& guest) {
  const auto make = [choose = std::move(choose)](const Rules& /*rules*/) {
    return std::make_unique<FunctionPlanner>(choose);
  };
  return run_bot(argc, argv, PlannerFactory(make), guest);
}

int run_bot(int argc, const char* const* argv, PlannerFactory factory, const GuestSettings& guest) {
  try {
    BotDriver driver(std::move(factory));
    if (argc > 1 || isatty(STDIN_FILENO) == 1) {
      play_over_websocket(driver, settings_for(read_arguments(argc, argv), guest));
    } else {
      play_over_stdio(driver);
    }
    return 0;
  } catch (const std::exception& error) {
    std::cerr << printable(error.what()) << '\n';
    return 1;
  }
}

}  // namespace snakepit
