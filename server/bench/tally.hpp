#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "snakepit/protocol/game/result.hpp"
#include "snakepit/server/runtime/effort.hpp"
#include "snakepit/server/statistics/figures.hpp"
#include "snakepit/server/statistics/sprt.hpp"

namespace snakepit {

// One bot's part in one game of a bench.
struct BenchGame {
  PlayerResult result;
  bool won = false;
  Merit merit;
  Duration time{0};
  Duration longest_move{0};
};

// For a game that is over.
BenchGame bench_game(const Rules& rules, std::span<const PlayerResult> results, int seat,
                     Merit merit, Effort effort);

struct Measures {
  Sample wins;
  Sample score;
  Sample length;
  Sample moves;
};

// One bot's games, in constant memory. Nothing but the times depends on their order.
struct BotTally {
  std::string bot;
  Measures own;
  // Game by game, this bot's figure less that of the first bot.
  Measures paired;
  Sample eaten;
  Sample moves_won;
  ReasonCounts reasons{};
  std::pair<Merit, Seed> worst;
  Duration time{0};
  Duration longest_move{0};
};

// The bots' games on one set of rules.
struct Tally {
  Rules rules;
  std::vector<BotTally> bots;
  // Of the second bot against the first.
  std::optional<Sprt> sprt;

  long games() const { return bots.front().eaten.count(); }
  bool is_decided() const { return sprt && sprt->verdict() != Sprt::Verdict::undecided; }
  // Takes a game for each of `bots`.
  void add(Seed seed, std::span<const BenchGame> games);
};

}  // namespace snakepit
