#pragma once

#include <deque>
#include <map>

#include "snakepit/server/tournament/formats.hpp"

namespace snakepit {

struct Fixture {
  // Its place in the schedule.
  long number = 0;
  Tables tables;
};

// A tournament's schedule and standings, apart from any playing or storing.
class Contest {
 public:
  using Results = FixtureResults;

  explicit Contest(Definition definition);
  Contest(const Contest&) = delete;
  Contest& operator=(const Contest&) = delete;
  ~Contest() = default;

  // The next fixture that `can_start`. Empty while results are awaited, and at the end.
  std::optional<Fixture> deal(const std::function<bool(const Fixture&)>& can_start);
  // For a fixture that was dealt and must be dealt again.
  void put_back(Fixture fixture) { held_.push_front(std::move(fixture)); }
  // Takes the results of each of its tables.
  void record(const Fixture& fixture, const Results& results);
  // For results from the store, in the order of their numbers and before any is dealt. Throws
  // InputError if they do not fit.
  void restore(long number, const Results& results);
  // The number of the fixture that restore() would take next. Empty at the end.
  std::optional<long> next_fixture();
  // For a fixture that has no result yet.
  std::string round_of(long fixture) const { return format_->round_of(fixture - stage_start_); }

  bool finished() const { return !stage_; }
  long matches() const { return matches_; }
  const Definition& definition() const { return definition_; }
  const Scoreboard& scoreboard() const { return scoreboard_; }
  const Format& format() const { return *format_; }

 private:
  bool hold_another();

  Definition definition_;
  std::map<std::string, int> entrant_named_;
  Scoreboard scoreboard_;
  std::unique_ptr<Format> format_;
  std::optional<Stage> stage_;
  long stage_start_ = 0;
  long dealt_ = 0;
  // With those that an amendment has emptied.
  long recorded_ = 0;
  long matches_ = 0;
  // Due, but not in play. Their tables are made when they are first looked at.
  std::deque<Fixture> held_;
};

}  // namespace snakepit
