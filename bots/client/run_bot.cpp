#include "snakepit/bots/client/run_bot.hpp"

#include <algorithm>
#include <cstdlib>
#include <iostream>

#include <unistd.h>

#include "snakepit/bots/client/dial.hpp"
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

DialSettings settings_for(const std::string& url, const GuestSettings& guest) {
  const char* token = std::getenv("SNAKEPIT_TOKEN");
  DialSettings settings{
      .url = url.find("://") == std::string::npos ? "http://" + url : url,
      .hello = {.name = guest.name, .token = token == nullptr ? "" : token},
      // An entrant outwaits a server that is down for the night.
      .patience = std::chrono::hours(24),
      .on_end = print_results,
      .on_problem = [](const std::string& problem) { std::cerr << problem << '\n'; }};
  if (settings.hello.token.empty()) {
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
      play_over_websocket(driver, settings_for(argc > 1 ? argv[1] : guest.url, guest));
    } else {
      play_over_streams(driver, std::cin, std::cout, std::cerr);
    }
    return 0;
  } catch (const std::exception& error) {
    std::cerr << printable(error.what()) << '\n';
    return 1;
  }
}

}  // namespace snakepit
