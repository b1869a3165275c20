#pragma once

#include <deque>

#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>

#include "snakepit/server/runtime/clock.hpp"

namespace snakepit {

// Work of one network thread that can wait. It is done a little at a time, with timers and sockets
// served in between, so that writing to thousands of spectators holds up no tick.
class LowPriorityWrites final : public boost::asio::io_context::service {
 public:
  static inline boost::asio::io_context::id id;

  explicit LowPriorityWrites(boost::asio::io_context& context) : service(context) {}

  // For the context's own thread.
  void add(Task write) {
    waiting_.push_back(std::move(write));
    if (waiting_.size() == 1) run_soon();
  }

 private:
  void shutdown() override { waiting_.clear(); }

  void run_soon() {
    boost::asio::post(get_io_context(), [this] {
      constexpr int at_a_time = 16;
      for (int done = 0; done < at_a_time && !waiting_.empty(); ++done) {
        waiting_.front()();
        waiting_.pop_front();
      }
      if (!waiting_.empty()) run_soon();
    });
  }

  std::deque<Task> waiting_;
};

}  // namespace snakepit
