#include "snakepit/bots/client/server_link.hpp"

#include <algorithm>
#include <optional>

#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/beast/core/buffers_to_string.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket/stream.hpp>

#include "snakepit/bots/net/transport.hpp"

namespace snakepit {
namespace {

namespace beast = boost::beast;
using namespace std::chrono_literals;

constexpr std::size_t max_handshake_bytes = 65536;

// Beast would buffer the reply to a handshake without end, if that came in chunks.
class MeteredTransport : public Transport {
 public:
  using Transport::Transport;

  void end_handshake() { allowance_.reset(); }

  template <typename Buffers, typename Handler>
  void async_read_some(const Buffers& buffers, Handler handler) {
    if (!allowance_) return Transport::async_read_some(buffers, std::move(handler));
    Transport::async_read_some(buffers, [this, handler = std::move(handler)](
                                            beast::error_code error, std::size_t bytes) mutable {
      if (bytes > *allowance_) error = beast::http::error::body_limit;
      *allowance_ -= std::min(bytes, *allowance_);
      handler(error, bytes);
    });
  }

  // Beast finds these two by argument-dependent lookup.
  friend void beast_close_socket(MeteredTransport& transport) { transport.close(); }

  template <typename Handler>
  friend void async_teardown(beast::role_type /*role*/, MeteredTransport& transport,
                             Handler&& handler) {
    transport.close();
    boost::asio::post(
        transport.get_executor(),
        beast::bind_front_handler(std::forward<Handler>(handler), beast::error_code{}));
  }

 private:
  std::optional<std::size_t> allowance_ = max_handshake_bytes;
};

std::string cause_of(beast::error_code error) {
  if (error == beast::websocket::error::message_too_big) {
    return "it sent a message of more than " + std::to_string(max_server_message_bytes) + " bytes";
  }
  if (error == beast::http::error::body_limit || error == beast::http::error::header_limit) {
    return "its reply to the handshake is too long";
  }
  return error.message();
}

// Blocks on asynchronous calls, because Beast's own blocking ones have no timeouts.
class WebSocketLink final : public ServerLink {
 public:
  explicit WebSocketLink(const WebAddress& address)
      : authority_(address.authority), socket_(context_.get_executor()) {
    constexpr const char* failure = "cannot connect to";
    socket_.next_layer().connect(address, Completion{outcome_});
    context_.run_for(10s);
    if (!outcome_) check(failure, boost::asio::error::timed_out);
    wait(failure);

    socket_.set_option(beast::websocket::stream_base::timeout{10s, 60s, true});
    socket_.auto_fragment(false);
    socket_.read_message_max(max_server_message_bytes);
    const std::string target = (address.path.empty() ? "/ws" : address.path) + address.query;
    socket_.async_handshake(address.authority, target, Completion{outcome_});
    wait(failure);
    socket_.next_layer().end_handshake();
  }

  void send(const std::string& message) override {
    socket_.async_write(boost::asio::buffer(message), Completion{outcome_});
    wait("lost the connection to");
  }

  std::string receive() override {
    buffer_.clear();
    socket_.async_read(buffer_, Completion{outcome_});
    wait("lost the connection to");
    return beast::buffers_to_string(buffer_.data());
  }

 private:
  struct Completion {
    std::optional<beast::error_code>& outcome;

    template <typename... Ignored>
    void operator()(beast::error_code error, const Ignored&... /*ignored*/) const {
      outcome = error;
    }
  };

  void wait(const char* failure) {
    context_.restart();
    while (!outcome_) context_.run_one();
    const beast::error_code error = *outcome_;
    outcome_.reset();
    check(failure, error);
  }

  void check(const std::string& failure, beast::error_code error) const {
    if (error) throw LinkError(failure + " " + authority_ + ": " + cause_of(error));
  }

  std::string authority_;
  boost::asio::io_context context_{1};
  beast::websocket::stream<MeteredTransport, false> socket_;
  beast::flat_buffer buffer_;
  std::optional<beast::error_code> outcome_;
};

}  // namespace

std::unique_ptr<ServerLink> open_server_link(const WebAddress& address) {
  return std::make_unique<WebSocketLink>(address);
}

}  // namespace snakepit
