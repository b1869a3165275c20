#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>

#include <boost/asio/posix/stream_descriptor.hpp>

#include "snakepit/server/runtime/allowance.hpp"
#include "snakepit/server/runtime/descriptor.hpp"
#include "snakepit/server/runtime/event_loops.hpp"

namespace snakepit {

// Reads a pipe line by line, for as long as its owner holds it.
class LineReader : public std::enable_shared_from_this<LineReader> {
 public:
  struct Settings {
    // A longer line comes in pieces.
    long longest_line = 0;
    // Past this rate, a flood blocks the writer rather than the referee.
    std::optional<Allowance> bytes;
    std::function<void(std::string_view)> on_line;
    Task on_close;
  };

  LineReader(EventLoops& loops, Descriptor pipe, Settings settings);

  void read();
  // Delivers what lies in the pipe now, from inside this call.
  void flush();

  bool is_open() const { return pipe_.is_open(); }
  long unread_bytes();
  std::string_view unfinished_line() const { return std::string_view(text_).substr(line_start_); }

 private:
  // Returns the number of bytes, or -1 for none as yet.
  long take_block();

  Clock& clock_;
  boost::asio::posix::stream_descriptor pipe_;
  Settings settings_;
  std::unique_ptr<Alarm> next_read_;
  std::string text_;
  std::size_t line_start_ = 0;
  bool delivering_ = false;
};

}  // namespace snakepit
