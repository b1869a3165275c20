#include "snakepit/server/bench/tally.hpp"

#include <algorithm>

namespace snakepit {
namespace {

void add_difference(Measures& measures, const BenchGame& game, const BenchGame& baseline) {
  measures.wins.add(static_cast<int>(game.won) - static_cast<int>(baseline.won));
  measures.score.add(game.result.score - baseline.result.score);
  measures.length.add(game.result.length - baseline.result.length);
  measures.moves.add(game.result.moves - baseline.result.moves);
}

}  // namespace

BenchGame bench_game(const Rules& rules, std::span<const PlayerResult> results, int seat,
                     Merit merit, Effort effort) {
  const PlayerResult& own = results[seat];
  const bool sole_first = own.rank == 1 && std::ranges::count(results, 1, &PlayerResult::rank) == 1;
  const bool is_contest = rules.ruleset->shared_board && results.size() > 1;
  const bool won = is_contest
                       ? sole_first
                       : own.reason == EndReason::filled || own.reason == EndReason::survived;
  return {own, won, merit, effort.total, effort.longest};
}

void Tally::add(Seed seed, std::span<const BenchGame> games) {
  if (sprt)
    sprt->add(games[1].merit == games[0].merit ? 0 : (games[1].merit > games[0].merit ? 1 : -1));
  for (std::size_t i = 0; i < games.size(); ++i) {
    const BenchGame& game = games[i];
    BotTally& tally = bots[i];
    const std::pair outcome{game.merit, seed};
    tally.worst = tally.eaten.count() == 0 ? outcome : std::min(tally.worst, outcome);
    add_difference(tally.own, game, {});
    add_difference(tally.paired, game, games.front());
    tally.eaten.add(game.result.eaten);
    if (game.won) tally.moves_won.add(game.result.moves);
    ++tally.reasons[static_cast<std::size_t>(game.result.reason)];
    tally.time += game.time;
    tally.longest_move = std::max(tally.longest_move, game.longest_move);
  }
}

}  // namespace snakepit
