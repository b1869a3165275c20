#pragma once

#include <memory>

#include "snakepit/server/runtime/clock.hpp"

namespace boost::asio {
class io_context;
}

namespace snakepit {

// The network threads. The first is the caller of run(), and also referees; the others only move
// and decode bytes.
class EventLoops final : public Clock {
 public:
  explicit EventLoops(int threads);
  ~EventLoops() override;

  TimePoint now() const override { return std::chrono::steady_clock::now(); }
  std::unique_ptr<Alarm> make_alarm(Task ring) override;
  void post(Task task) override;

  boost::asio::io_context& referee_context();
  // Each loop in turn, for a new connection.
  boost::asio::io_context& next_context();

  // The referee polls for a moment instead of sleeping. Waking up can take longer than an answer.
  void stay_awake();
  static constexpr std::chrono::microseconds quick_reply{250};

  // Calls `handler` for every SIGINT, SIGTERM and SIGHUP.
  void on_stop_signal(Task handler);
  // Returns after stop(), when every thread has ended.
  void run();
  void stop();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace snakepit
