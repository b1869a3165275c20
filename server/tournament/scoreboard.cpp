#include "snakepit/server/tournament/scoreboard.hpp"

#include <cmath>

namespace snakepit {
namespace {

bool never_played(const PlayerResult& result) {
  return result.reason == EndReason::forfeit && result.moves == 0;
}

void add_result(EntrantRecord& record, long fixture, const PlayerResult& result) {
  record.score.add(result.score);
  record.length.add(result.length);
  record.moves.add(result.moves);
  if (result.reason == EndReason::filled) record.moves_when_filled.add(result.moves);
  ++record.reasons[static_cast<std::size_t>(result.reason)];
  record.late_moves += result.late_moves;
  if (result.problem.empty()) return;
  const std::pair problem{fixture, result.problem};
  record.first_problem = record.problems++ == 0 ? problem : std::min(record.first_problem, problem);
}

}  // namespace

HeadToHead outcome_against(const PlayerResult& own, const PlayerResult& rival) {
  if (never_played(own)) return {.losses = 1};
  if (never_played(rival) || own.rank < rival.rank) return {.wins = 1};
  return own.rank == rival.rank ? HeadToHead{.draws = 1} : HeadToHead{.losses = 1};
}

Merit merit_of(const Rules& rules, const PlayerResult& result) {
  if (rules.ruleset->shared_board) return {-result.rank, result.moves};
  if (rules.ruleset != &classic_ruleset) return {result.score, 0};
  return result.reason == EndReason::filled ? Merit{1, -result.moves} : Merit{0, result.length};
}

void Scoreboard::add(long fixture, std::span<const int> seated,
                     std::span<const PlayerResult> results) {
  for (std::size_t seat = 0; seat < seated.size(); ++seat) {
    HeadToHead against_all;
    for (std::size_t other = 0; other < seated.size(); ++other) {
      if (other != seat) against_all += outcome_against(results[seat], results[other]);
    }
    if (seated.size() == 1) against_all = outcome_against(results[seat], {.rank = 2});
    if (seated.size() == 2) meetings[seated[seat]][seated[1 - seat]] += against_all;

    EntrantRecord& record = entrants[seated[seat]];
    auto& [wins, draws, losses] = record.outcomes;
    ++(against_all.losses > 0 ? losses : (against_all.draws > 0 ? draws : wins));
    record.micro_points +=
        std::lround(1e6 * against_all.points() / static_cast<double>(against_all.games()));
    add_result(record, fixture, results[seat]);
  }
}

}  // namespace snakepit
