#include "snakepit/server/runtime/event_loops.hpp"

#include <deque>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

#include <boost/asio/executor_work_guard.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <spdlog/spdlog.h>

namespace snakepit {
namespace {

// Setting the alarm later than it stood leaves the timer alone, which saves a system call on every
// lockstep tick: the timer wakes early and goes back to sleep.
class TimerAlarm final : public Alarm {
 public:
  TimerAlarm(boost::asio::io_context& context, Task ring)
      : state_(
            std::make_shared<State>(State{boost::asio::steady_timer(context), std::move(ring)})) {}

  void set(TimePoint when) override {
    state_->due = when;
    if (!state_->waiting || when < state_->timer.expiry()) wait(state_, when);
  }

  void cancel() override { state_->due.reset(); }

 private:
  struct State {
    boost::asio::steady_timer timer;
    Task ring;
    std::optional<TimePoint> due;
    bool waiting = false;
  };

  static void wait(const std::shared_ptr<State>& state, TimePoint until) {
    state->waiting = true;
    state->timer.expires_at(until);
    state->timer.async_wait([weak = std::weak_ptr(state)](boost::system::error_code error) {
      if (const auto alive = weak.lock(); alive && !error) wake(alive);
    });
  }

  static void wake(const std::shared_ptr<State>& state) {
    state->waiting = false;
    const auto due = state->due;
    if (!due) return;
    if (std::chrono::steady_clock::now() < *due) {
      wait(state, *due);
    } else {
      state->due.reset();
      state->ring();
    }
  }

  std::shared_ptr<State> state_;
};

}  // namespace

class Loop : public boost::asio::io_context {
 public:
  Loop() : io_context(1) {}

  using io_context::shutdown;

  TimePoint awake_until;

  // One match's fault must not end all the others.
  void run_until_stopped() {
    const auto keep_running = boost::asio::make_work_guard(get_executor());
    while (!stopped()) {
      try {
        const bool alert =
            awake_until != TimePoint{} && std::chrono::steady_clock::now() < awake_until;
        if (!alert) awake_until = {};
        alert ? poll() : run_one();
      } catch (const std::exception& error) {
        spdlog::error("internal error: {}", error.what());
      }
    }
  }
};

struct EventLoops::State {
  std::deque<Loop> loops;
  std::size_t next = 0;
  std::unique_ptr<boost::asio::signal_set> signals;
};

EventLoops::EventLoops(int threads) : state_(std::make_unique<State>()) {
  state_->loops.resize(threads);
}

EventLoops::~EventLoops() {
  state_->signals.reset();
  // A handler in one loop may own a socket of another, so all are emptied before any is destroyed.
  for (Loop& loop : state_->loops) loop.shutdown();
}

std::unique_ptr<Alarm> EventLoops::make_alarm(Task ring) {
  return std::make_unique<TimerAlarm>(referee_context(), std::move(ring));
}

void EventLoops::post(Task task) {
  boost::asio::post(referee_context(), std::move(task));
}

boost::asio::io_context& EventLoops::referee_context() {
  return state_->loops.front();
}

boost::asio::io_context& EventLoops::next_context() {
  const std::size_t count = state_->loops.size();
  // Past two threads, the referee has enough to do without connections.
  const std::size_t first = count > 2 ? 1 : 0;
  return state_->loops[first + state_->next++ % (count - first)];
}

void EventLoops::stay_awake() {
  state_->loops.front().awake_until = now() + quick_reply;
}

void EventLoops::on_stop_signal(Task handler) {
  if (!state_->signals) {
    state_->signals = std::make_unique<boost::asio::signal_set>(referee_context(), SIGINT, SIGTERM);
    // Under nohup a hang-up is to be ignored.
    if (std::signal(SIGHUP, SIG_IGN) != SIG_IGN) state_->signals->add(SIGHUP);
  }
  state_->signals->async_wait(
      [this, handler = std::move(handler)](boost::system::error_code error, int /*signal*/) {
        if (error) return;
        on_stop_signal(handler);
        handler();
      });
}

void EventLoops::run() {
  std::vector<std::jthread> others;
  for (std::size_t i = 1; i < state_->loops.size(); ++i) {
    others.emplace_back([&loop = state_->loops[i]] { loop.run_until_stopped(); });
  }
  state_->loops.front().run_until_stopped();
}

void EventLoops::stop() {
  for (Loop& loop : state_->loops) loop.stop();
}

}  // namespace snakepit
