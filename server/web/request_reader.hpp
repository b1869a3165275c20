#pragma once

#include <optional>
#include <string>

#include <boost/asio/awaitable.hpp>
#include <boost/beast/core/basic_stream.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/parser.hpp>

#include "snakepit/server/web/request_head.hpp"
#include "snakepit/server/web/site.hpp"

namespace snakepit {

using HttpStream = boost::beast::basic_stream<boost::asio::ip::tcp, LoopExecutor>;

// Reads one request in bounded memory. Beast's own reading loop cannot: it sets no limit on chunk
// extensions and trailers, nor on headers that arrive a line at a time.
// Throws InputError for a request to refuse, and system_error when the connection ends.
class RequestReader {
 public:
  // `buffer` carries what was read too far over to the next request.
  RequestReader(HttpStream& stream, boost::beast::flat_buffer& buffer, const Limits& limits);

  boost::asio::awaitable<void> read_head();
  // As much as has been read. It never holds trailers.
  const RawRequest& head() const { return head_ ? *head_ : parser_.get(); }
  bool keeps_alive() const { return keeps_alive_; }

  // Limits the body, and returns the most bytes that it can have.
  std::uint64_t limit_body(Limit limit);
  boost::asio::awaitable<std::string> read_body();

 private:
  // Returns whether the parser needs more data.
  bool parse_some();
  boost::asio::awaitable<void> receive(std::size_t most_bytes);
  std::string_view unparsed() const;
  void check_framing(std::size_t parsed, std::size_t waiting);
  [[noreturn]] void refuse(boost::system::error_code error) const;

  HttpStream& stream_;
  boost::beast::flat_buffer& buffer_;
  const Limits& limits_;
  Limit body_limit_ = &Limits::max_message_bytes;
  boost::beast::http::request_parser<boost::beast::http::string_body> parser_;
  std::optional<RawRequest> head_;
  bool keeps_alive_ = false;
  // What is not content: first of the head, then of the chunks.
  std::size_t framing_bytes_ = 0;
};

}  // namespace snakepit
