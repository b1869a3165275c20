#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "snakepit/server/match/match.hpp"

namespace snakepit::test {

// A clock that moves only when told to.
class FakeClock final : public Clock {
 public:
  TimePoint now() const override { return now_; }
  void post(Task task) override { posted_.push_back(std::move(task)); }
  std::unique_ptr<Alarm> make_alarm(Task ring) override {
    auto alarm = std::make_unique<FakeAlarm>(std::move(ring));
    alarms_.push_back(alarm->state);
    return alarm;
  }

  // Runs posted tasks, and rings each alarm on time.
  void pass(Duration time = {}) {
    const TimePoint until = now_ + time;
    while (run_posted() || ring_earliest(until)) {
    }
    now_ = until;
  }
  // Time goes by while the server stands still.
  void stall(Duration time) { now_ += time; }

 private:
  struct AlarmState {
    Task ring;
    std::optional<TimePoint> due;
  };

  struct FakeAlarm final : Alarm {
    explicit FakeAlarm(Task ring) : state(new AlarmState{std::move(ring)}) {}
    void set(TimePoint when) override { state->due = when; }
    void cancel() override { state->due.reset(); }
    std::shared_ptr<AlarmState> state;
  };

  bool run_posted() {
    if (posted_.empty()) return false;
    const Task task = std::move(posted_.front());
    posted_.pop_front();
    task();
    return true;
  }

  bool ring_earliest(TimePoint until) {
    std::shared_ptr<AlarmState> earliest;
    for (const auto& weak : alarms_) {
      const auto alarm = weak.lock();
      if (alarm && alarm->due && *alarm->due <= until &&
          (!earliest || alarm->due < earliest->due)) {
        earliest = alarm;
      }
    }
    if (!earliest) return false;
    now_ = std::max(now_, *std::exchange(earliest->due, std::nullopt));
    earliest->ring();
    return true;
  }

  TimePoint now_ = TimePoint{} + std::chrono::hours(1);
  std::deque<Task> posted_;
  std::vector<std::weak_ptr<AlarmState>> alarms_;
};

// Does the work on the clock's thread, or keeps it back while `busy`.
class FakePool final : public ThreadPool {
 public:
  explicit FakePool(Clock& clock) : clock_(clock) {}

  void run(Lane /*lane*/, Task work, Done done) override {
    waiting_.emplace_back([work = std::move(work), done = std::move(done), spent = cpu_time] {
      work();
      done(spent);
    });
    if (!busy) release();
  }

  void release() {
    busy = false;
    for (Task& task : std::exchange(waiting_, {})) clock_.post(std::move(task));
  }

  bool busy = false;
  Duration cpu_time{0};

 private:
  Clock& clock_;
  std::vector<Task> waiting_;
};

}  // namespace snakepit::test
