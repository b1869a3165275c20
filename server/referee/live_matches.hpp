#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "snakepit/server/match/match.hpp"
#include "snakepit/server/referee/runner.hpp"

namespace snakepit {

// What a match costs in memory, in board cells.
inline int cells_of(const Rules& rules, std::size_t players) {
  return rules.size.cells() * static_cast<int>(players);
}

// What some matches take of the server.
struct Load {
  long long matches = 0;
  long long cells = 0;
  long long ticks_an_hour = 0;

  long long tick_rate() const { return (ticks_an_hour + 3599) / 3600; }
  Load& operator+=(const Load& more);
  Load operator-() const { return {-matches, -cells, -ticks_an_hour}; }
};

// Planners that nobody is expected to watch are `unattended`, and keep no pace.
Load load_of(const Rules& rules, Timing timing, std::size_t players, bool unattended);

// Throws InputError if a match like this would pass a limit that holds for everybody.
void check_match_limits(const Limits& limits, const Rules& rules, Timing timing, int players);

// Owns the matches that are being played, here or on a worker.
class LiveMatches {
 public:
  explicit LiveMatches(Runtime runtime) : runtime_(runtime), timetable_(runtime.limits) {}

  // Makes a match, which the caller starts. Throws InputError if the server has no room for it.
  std::shared_ptr<Match> create(std::string id, MatchSetup setup, Runner::OnRecord on_record);
  // These two are for a match that is played elsewhere. The second announces its end.
  void add(const std::shared_ptr<Watchable>& match);
  void retire(Watchable& match, Verdict verdict);
  // Throws InputError after close().
  void check_open() const;
  // Throws InputError if the server has no room for these.
  void check_room(Load more) const;

  // Runs the task once a live match's end has been announced.
  void after_end(const std::string& id, Task task) { after_end_.emplace(id, std::move(task)); }

  // Null if there is none.
  std::shared_ptr<Watchable> find(const std::string& id) const;
  std::shared_ptr<Match> find_here(const std::string& id) const {
    return std::dynamic_pointer_cast<Match>(find(id));
  }
  SharedText recent_end(const std::string& id) const;
  // Without checks.
  std::vector<std::shared_ptr<Watchable>> newest(std::size_t count) const;
  // The newest first, by the number that each got when it was made.
  const auto& by_age() const { return by_age_; }
  std::size_t count() const { return by_age_.size(); }

  // Aborts every match, and refuses new ones.
  void close();

  // Called when a match comes or goes.
  Task on_change;

 private:
  void check_set_limits(Load more) const;
  void check_measured_room(Load more) const;

  Runtime runtime_;
  Timetable timetable_;
  std::map<std::uint64_t, std::shared_ptr<Watchable>, std::greater<>> by_age_;
  std::unordered_map<std::string, std::uint64_t> ages_;
  std::uint64_t created_ = 0;
  Load load_;
  // For a spectator who comes a moment too late.
  std::deque<std::pair<std::string, SharedText>> recent_ends_;
  std::multimap<std::string, Task> after_end_;
  bool closed_ = false;
};

}  // namespace snakepit
