#pragma once

#include <span>
#include <string>

#include "snakepit/protocol/game/result.hpp"
#include "snakepit/server/statistics/figures.hpp"
#include "snakepit/server/tournament/ratings.hpp"

namespace snakepit {

// One game between two players of a match. A bot that never made a move cannot even draw.
HeadToHead outcome_against(const PlayerResult& own, const PlayerResult& rival);

// Ranks the results of different matches. Without a shared board it is the ruleset's own merit.
Merit merit_of(const Rules& rules, const PlayerResult& result);

// One entrant's games. Every sum is exact, so the order of the matches makes no difference.
struct EntrantRecord {
  // A win is first place alone, and a draw is a shared one.
  HeadToHead outcomes;
  // Each game gives the share of its rivals that were beaten, a tie counting half.
  long micro_points = 0;
  Sample score;
  Sample length;
  Sample moves;
  Sample moves_when_filled;
  ReasonCounts reasons{};
  long late_moves = 0;
  // In how many matches something went wrong, and what it was in the earliest of them.
  long problems = 0;
  std::pair<long, std::string> first_problem;

  double points() const { return static_cast<double>(micro_points) / 1e6; }
};

struct Scoreboard {
  explicit Scoreboard(std::size_t players) : entrants(players), meetings(players) {}

  // `seated` gives the entrant in each seat.
  void add(long fixture, std::span<const int> seated, std::span<const PlayerResult> results);

  std::vector<EntrantRecord> entrants;
  // From matches of two alone.
  Meetings meetings;
};

}  // namespace snakepit
