#include "snakepit/server/process/line_reader.hpp"

#include <boost/asio/io_context.hpp>
#include <sys/ioctl.h>

namespace snakepit {

LineReader::LineReader(EventLoops& loops, Descriptor pipe, Settings settings)
    : clock_(loops),
      pipe_(loops.referee_context(), pipe.release()),
      settings_(std::move(settings)),
      next_read_(loops.make_alarm([this] { read(); })) {
  pipe_.non_blocking(true);
}

void LineReader::read() {
  if (!is_open()) return;
  pipe_.async_wait(pipe_.wait_read, [this, weak = weak_from_this()](auto cancelled) {
    const auto self = weak.lock();
    if (!self || cancelled) return;
    const auto bytes = static_cast<double>(std::max(0L, take_block()));
    const bool floods = settings_.bytes && settings_.bytes->spend(bytes, clock_.now()) < 0;
    floods ? next_read_->set(clock_.now() + std::chrono::milliseconds(10)) : read();
  });
}

void LineReader::flush() {
  const auto keep_alive = shared_from_this();
  if (delivering_) return;
  for (long left = unread_bytes(), taken = 1; left > 0 && taken > 0; left -= taken) {
    taken = take_block();
  }
}

long LineReader::unread_bytes() {
  int bytes = 0;
  return is_open() && ioctl(pipe_.native_handle(), FIONREAD, &bytes) == 0 ? bytes : 0;
}

long LineReader::take_block() {
  std::array<char, 8192> block;
  boost::system::error_code error;
  const std::size_t bytes = pipe_.read_some(boost::asio::buffer(block), error);
  if (error == boost::asio::error::would_block) return -1;
  text_.erase(0, std::exchange(line_start_, 0)).append(block.data(), bytes);
  const bool too_long =
      std::ssize(text_) > settings_.longest_line && text_.find('\n') == std::string::npos;
  if (too_long || (error && !text_.empty())) text_ += '\n';

  delivering_ = true;
  for (auto end = text_.find('\n'); end != std::string::npos; end = text_.find('\n', line_start_)) {
    const std::size_t start = std::exchange(line_start_, end + 1);
    settings_.on_line(std::string_view(text_).substr(start, end - start));
  }
  delivering_ = false;
  if (error) {
    pipe_.close();
    settings_.on_close();
  }
  return static_cast<long>(bytes);
}

}  // namespace snakepit
