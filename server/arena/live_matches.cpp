#include "snakepit/server/arena/live_matches.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "snakepit/server/runtime/metrics.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {

void check_match_limits(const Limits& limits, const Rules& rules, Timing timing, int players) {
  check_at_most(limits, &Limits::max_board, rules.size.width, "\"width\"");
  check_at_most(limits, &Limits::max_board, rules.size.height, "\"height\"");
  check_at_most(limits, &Limits::max_players, players, "the number of players");
  check_player_count(rules, players);
  check_at_most(limits, &Limits::max_tick_ms, timing.tick.count(), "\"tick_ms\"");
  if (timing.tick.count() < limits.min_tick_ms) {
    throw limit_passed(limits, &Limits::min_tick_ms, "\"tick_ms\" is too short");
  }
}

void LiveMatches::check_room(int matches, long long cells) const {
  if (closed_) throw InputError("shutting_down", "the server is shutting down");
  check_at_most(venue_.limits, &Limits::max_matches, std::ssize(by_age_) + matches,
                "the server is full; its live matches");
  check_at_most(venue_.limits, &Limits::max_cells, cells_ + cells,
                "the server is full; its board cells");
}

std::shared_ptr<Match> LiveMatches::create(MatchSetup setup, OnOver on_over, OnEnd on_end) {
  check_match_limits(venue_.limits, setup.rules, setup.timing,
                     static_cast<int>(setup.players.size()));
  const int cells = cells_of(setup.rules, setup.players.size());
  check_room(1, cells);

  auto match = std::make_shared<Match>(
      random_word(12), std::move(setup), venue_,
      [this, on_over = std::move(on_over), on_end = std::move(on_end)](Match& over) {
        const Task announce = [this, held = over.shared_from_this(), on_end] {
          retire(*held, on_end);
        };
        on_over ? on_over(over.shared_from_this(), announce) : announce();
      });
  cells_ += cells;
  metrics::match_started(match->header().kind);
  ages_[match->id()] = ++created_;
  by_age_[created_] = match;
  if (on_change) on_change();
  return match;
}

void LiveMatches::retire(Match& match, const OnEnd& on_end) {
  constexpr std::size_t ends_kept = 256;
  recent_ends_.emplace_back(match.id(), share(encode(match.outcome())));
  if (recent_ends_.size() > ends_kept) recent_ends_.pop_front();

  cells_ -= cells_of(match.header().rules, match.header().players.size());
  by_age_.erase(ages_.extract(match.id()).mapped());
  metrics::match_ended();
  match.announce_end();
  if (on_end) on_end(match);
  while (const auto waiting = after_end_.extract(match.id())) waiting.mapped()();
  if (on_change) on_change();
}

std::shared_ptr<Match> LiveMatches::find(const std::string& id) const {
  const auto found = ages_.find(id);
  return found == ages_.end() ? nullptr : by_age_.at(found->second);
}

SharedText LiveMatches::recent_end(const std::string& id) const {
  for (const auto& [match, end] : recent_ends_) {
    if (match == id) return end;
  }
  return nullptr;
}

std::vector<std::shared_ptr<Match>> LiveMatches::newest(std::size_t count) const {
  std::vector<std::shared_ptr<Match>> matches;
  for (auto entry = by_age_.begin(); entry != by_age_.end() && matches.size() < count; ++entry) {
    matches.push_back(entry->second);
  }
  return matches;
}

void LiveMatches::close() {
  closed_ = true;
  for (const auto& match : newest(count())) match->abort();
}

}  // namespace snakepit
