#include "snakepit/server/web/request_reader.hpp"

#include <boost/asio/redirect_error.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

namespace http = boost::beast::http;

// For the head, and again for a chunk's line or the trailers.
constexpr std::size_t max_framing_bytes = 16384;
// Enough to send a body in chunks of one byte.
constexpr std::size_t framing_per_body_byte = 8;

InputError too_much_framing(const char* code, const char* what) {
  return {code, fmt::format("{} too many bytes: the limit is {}", what, max_framing_bytes)};
}

// Beast has one error for a version that it does not speak, and for a line without any.
bool names_a_version(std::string_view text) {
  const std::string_view line = text.substr(0, text.find("\r\n"));
  const std::size_t start = line.rfind(" HTTP/");
  if (start == std::string_view::npos) return false;
  const std::string_view number = line.substr(start + 6);
  return number.size() == 3 && number[1] == '.' && parse_number<int>(number.substr(0, 1)) &&
         parse_number<int>(number.substr(2));
}

}  // namespace

RequestReader::RequestReader(HttpStream& stream, boost::beast::flat_buffer& buffer,
                             const Limits& limits)
    : stream_(stream), buffer_(buffer), limits_(limits) {
  parser_.header_limit(max_framing_bytes);
  parser_.body_limit(std::numeric_limits<std::uint64_t>::max());
}

boost::asio::awaitable<void> RequestReader::read_head() {
  // Small, since every idle connection holds this much.
  constexpr std::size_t at_a_time = 1024;
  // Some clients end a body with a line break that they do not count.
  while (unparsed().empty() || unparsed() == "\r") co_await receive(at_a_time);
  if (unparsed().starts_with("\r\n")) buffer_.consume(2);

  while (!parser_.is_header_done()) {
    if (parse_some()) co_await receive(at_a_time);
  }
  head_ = parser_.get();
  keeps_alive_ = parser_.keep_alive();
  framing_bytes_ = 0;
}

std::uint64_t RequestReader::limit_body(Limit limit) {
  body_limit_ = limit;
  const auto most_bytes = static_cast<std::uint64_t>(limits_.*limit);
  const auto bytes = parser_.chunked() ? most_bytes : parser_.content_length().value_or(0);
  if (bytes > most_bytes) refuse(http::error::body_limit);
  parser_.body_limit(most_bytes);
  return bytes;
}

boost::asio::awaitable<std::string> RequestReader::read_body() {
  while (!parser_.is_done()) {
    if (parse_some()) co_await receive(max_framing_bytes);
  }
  buffer_.shrink_to_fit();
  co_return std::move(parser_.get().body());
}

bool RequestReader::parse_some() {
  if (buffer_.size() == 0) return true;
  const std::string& body = parser_.get().body();
  const std::size_t body_before = body.size();
  boost::system::error_code error;
  const std::size_t parsed = parser_.put(buffer_.data(), error);
  buffer_.consume(parsed);
  const bool needs_more = error == http::error::need_more;
  if (error && !needs_more) refuse(error);
  check_framing(parsed - (body.size() - body_before), needs_more ? buffer_.size() : 0);
  return needs_more;
}

boost::asio::awaitable<void> RequestReader::receive(std::size_t most_bytes) {
  boost::system::error_code error;
  const std::size_t bytes = co_await stream_.async_read_some(
      buffer_.prepare(most_bytes), boost::asio::redirect_error(boost::asio::use_awaitable, error));
  buffer_.commit(bytes);
  if (error == boost::asio::error::eof && parser_.got_some()) refuse(http::error::partial_message);
  if (error) throw boost::system::system_error(error);
}

std::string_view RequestReader::unparsed() const {
  return {static_cast<const char*>(buffer_.data().data()), buffer_.size()};
}

void RequestReader::check_framing(std::size_t parsed, std::size_t waiting) {
  framing_bytes_ += parsed;
  const std::size_t allowed =
      max_framing_bytes + framing_per_body_byte * parser_.get().body().size();
  if (parsed + waiting > max_framing_bytes || framing_bytes_ + waiting > allowed) {
    refuse(http::error::header_limit);
  }
}

void RequestReader::refuse(boost::system::error_code error) const {
  if (error == http::error::body_limit) {
    throw InputError("too_large",
                     limit_passed(limits_, body_limit_, "the body has too many bytes").what());
  }
  if (error == http::error::header_limit) {
    if (head_) throw too_much_framing("too_large", "the chunk extensions or trailers have");
    // Beast holds a long request line back until the headers have ended too.
    const bool in_first_line =
        head().target().empty() && unparsed().find("\r\n") >= max_framing_bytes - 1;
    if (in_first_line) throw too_much_framing("address_too_long", "the address has");
    throw too_much_framing("headers_too_large", "the address and headers have");
  }
  if (error == http::error::bad_version && names_a_version(unparsed())) {
    throw InputError("bad_version", "this server speaks HTTP/1.1 and HTTP/1.0");
  }
  throw InputError("bad_request", "not a valid HTTP request: " + error.message());
}

}  // namespace snakepit
