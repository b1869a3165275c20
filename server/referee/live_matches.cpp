#include "snakepit/server/referee/live_matches.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "snakepit/server/runtime/metrics.hpp"

namespace snakepit {

Load& Load::operator+=(const Load& more) {
  matches += more.matches;
  cells += more.cells;
  ticks_an_hour += more.ticks_an_hour;
  return *this;
}

// A match in lockstep has no schedule to keep, and slows down under load.
Load load_of(const Rules& rules, Timing timing, std::size_t players, bool unattended) {
  const bool keeps_pace = timing.pace == Pace::fixed && !unattended;
  return {1, cells_of(rules, players), keeps_pace ? std::chrono::hours(1) / timing.tick : 0};
}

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

void LiveMatches::check_room(Load more) const {
  check_set_limits(more);
  check_measured_room(more);
}

void LiveMatches::check_set_limits(Load more) const {
  check_open();
  const Load total = more += load_;
  const Limits& limits = runtime_.limits;
  const auto check = [&](Limit limit, long long wanted, const char* what) {
    if (wanted <= limits.*limit) return;
    throw server_busy(limits, limit,
                      fmt::format("the server is full; it would have {} {}", wanted, what));
  };
  check(&Limits::max_matches, total.matches, "live matches");
  check(&Limits::max_cells, total.cells, "board cells");
  if (limits.max_tick_rate > 0) check(&Limits::max_tick_rate, total.tick_rate(), "ticks a second");
}

void LiveMatches::check_measured_room(Load more) const {
  if (!by_age_.empty() && timetable_.is_overloaded(runtime_.clock.now())) {
    throw server_busy(runtime_.limits, &Limits::max_lateness_ms,
                      "the server is full; its ticks are running late");
  }
  // With no ticks running, nothing would measure again. So the first match is always let in.
  if (runtime_.limits.max_tick_rate > 0 || more.tick_rate() == 0 || load_.tick_rate() == 0) return;
  const long long wanted = (more += load_).tick_rate();
  if (const long capacity = timetable_.tick_cost.capacity(); wanted > capacity) {
    throw InputError("busy", fmt::format("the server is full; it would have {} ticks a second, and "
                                         "has measured room for {} (--max-tick-rate)",
                                         wanted, capacity));
  }
}

std::shared_ptr<Match> LiveMatches::create(std::string id, MatchSetup setup,
                                           Runner::OnRecord on_record) {
  check_match_limits(runtime_.limits, setup.rules, setup.timing,
                     static_cast<int>(setup.players.size()));
  const bool unattended = setup.audience_wait == Duration::zero() &&
                          std::ranges::all_of(setup.players, &Player::built_in_planner);
  const Load load = load_of(setup.rules, setup.timing, setup.players.size(), unattended);
  check_set_limits(load);
  // A tournament has found room for a whole fixture, and must not lose it halfway.
  if (setup.tournament.empty()) check_measured_room(load);
  auto match =
      std::make_shared<Match>(std::move(id), std::move(setup), runtime_, timetable_,
                              [this, load, on_record = std::move(on_record)](Match& over) {
                                const Runner::Announce announce =
                                    [this, held = over.shared_from_this(), load](Verdict verdict) {
                                      load_ += -load;
                                      retire(*held, verdict);
                                    };
                                on_record ? on_record(over.record(), announce) : announce({});
                              });
  load_ += load;
  add(match);
  return match;
}

void LiveMatches::add(const std::shared_ptr<Watchable>& match) {
  metrics::match_started(match->header().kind);
  ages_[match->header().id] = ++created_;
  by_age_[created_] = match;
  if (on_change) on_change();
}

void LiveMatches::retire(Watchable& match, Verdict verdict) {
  constexpr std::size_t ends_kept = 256;
  const std::string& id = match.header().id;
  const SharedText end = end_message(*match.record(), verdict);
  recent_ends_.emplace_back(id, end);
  if (recent_ends_.size() > ends_kept) recent_ends_.pop_front();

  by_age_.erase(ages_.extract(id).mapped());
  metrics::match_ended();
  match.announce_end(end, verdict);
  while (const auto waiting = after_end_.extract(id)) waiting.mapped()();
  if (on_change) on_change();
}

std::shared_ptr<Watchable> LiveMatches::find(const std::string& id) const {
  const auto found = ages_.find(id);
  return found == ages_.end() ? nullptr : by_age_.at(found->second);
}

SharedText LiveMatches::recent_end(const std::string& id) const {
  for (const auto& [match, end] : recent_ends_) {
    if (match == id) return end;
  }
  return nullptr;
}

std::vector<std::shared_ptr<Watchable>> LiveMatches::newest(std::size_t count) const {
  std::vector<std::shared_ptr<Watchable>> matches;
  for (auto entry = by_age_.begin(); entry != by_age_.end() && matches.size() < count; ++entry) {
    if (entry->second->header().kind != check_kind) matches.push_back(entry->second);
  }
  return matches;
}

void LiveMatches::close() {
  closed_ = true;
  for (const auto& [age, match] : std::map(by_age_)) match->abort();
}

}  // namespace snakepit
