#include "snakepit/bots/client/server_link.hpp"

#include <optional>

#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/beast/core/buffers_to_string.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket/stream.hpp>

#include "snakepit/bots/client/transport.hpp"

namespace snakepit {

// Beast finds these two by argument-dependent lookup.
void beast_close_socket(Transport& transport) {
  transport.close();
}

template <typename Handler>
void async_teardown(boost::beast::role_type /*role*/, Transport& transport, Handler&& handler) {
  transport.close();
  boost::asio::post(transport.get_executor(),
                    boost::beast::bind_front_handler(std::forward<Handler>(handler),
                                                     boost::system::error_code{}));
}

namespace {

namespace beast = boost::beast;
using namespace std::chrono_literals;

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
    const std::string target = (address.path.empty() ? "/ws" : address.path) + address.query;
    socket_.async_handshake(address.authority, target, Completion{outcome_});
    wait(failure);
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
    if (error) throw LinkError(failure + " " + authority_ + ": " + error.message());
  }

  std::string authority_;
  boost::asio::io_context context_{1};
  beast::websocket::stream<Transport, false> socket_;
  beast::flat_buffer buffer_;
  std::optional<beast::error_code> outcome_;
};

}  // namespace

std::unique_ptr<ServerLink> open_server_link(const WebAddress& address) {
  return std::make_unique<WebSocketLink>(address);
}

}  // namespace snakepit
