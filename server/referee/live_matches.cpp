#include "snakepit/server/referee/live_matches.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "snakepit/server/runtime/metrics.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

// A match in lockstep has no schedule to keep, and slows down under load.
long long ticks_an_hour(Timing timing) {
  return timing.pace == Pace::fixed ? std::chrono::hours(1) / timing.tick : 0;
}

}  // namespace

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

void LiveMatches::check_open() const {
  if (closed_) throw InputError("shutting_down", "the server is shutting down");
}

void LiveMatches::check_room(int matches, long long cells, Timing timing) const {
  check_open();
  const Limits& limits = runtime_.limits;
  const auto check = [&](Limit limit, long long wanted, const char* what) {
    if (wanted <= limits.*limit) return;
    throw server_busy(limits, limit,
                      fmt::format("the server is full; it would have {} {}", wanted, what));
  };
  check(&Limits::max_matches, std::ssize(by_age_) + matches, "live matches");
  check(&Limits::max_cells, cells_ + cells, "board cells");
  check(&Limits::max_tick_rate, (ticks_an_hour_ + matches * ticks_an_hour(timing) + 3599) / 3600,
        "ticks a second");
  if (!by_age_.empty() && timetable_.is_overloaded(runtime_.clock.now())) {
    throw server_busy(limits, &Limits::max_lateness_ms,
                      "the server is full; its ticks are running late");
  }
}

std::shared_ptr<Match> LiveMatches::create(MatchSetup setup, OnOver on_over, OnEnd on_end) {
  check_match_limits(runtime_.limits, setup.rules, setup.timing,
                     static_cast<int>(setup.players.size()));
  const int cells = cells_of(setup.rules, setup.players.size());
  // Planners that nobody is expected to watch run at full speed, whatever their pace.
  const bool keeps_pace = setup.audience_wait > Duration::zero() ||
                          std::ranges::any_of(setup.players, [](const auto& player) {
                            return player->built_in_planner() == nullptr;
                          });
  const Timing load = keeps_pace ? setup.timing : Timing{.pace = Pace::lockstep};
  check_room(1, cells, load);
  setup.timetable = &timetable_;

  auto match = std::make_shared<Match>(
      random_word(12), std::move(setup), runtime_,
      [this, load, on_over = std::move(on_over), on_end = std::move(on_end)](Match& over) {
        const Task announce = [this, held = over.shared_from_this(), on_end, load] {
          ticks_an_hour_ -= ticks_an_hour(load);
          retire(*held, on_end);
        };
        on_over ? on_over(over.shared_from_this(), announce) : announce();
      });
  cells_ += cells;
  ticks_an_hour_ += ticks_an_hour(load);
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
