#pragma once

#include <deque>
#include <functional>
#include <string>
#include <string_view>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket/stream.hpp>

namespace load {

using boost::asio::ip::tcp;
using Socket = boost::asio::basic_stream_socket<tcp, boost::asio::io_context::executor_type>;

// Either end of a WebSocket on loopback, with nothing on top of Beast. It must outlive the run of
// its context.
class Link {
 public:
  using OnMessage = std::function<void(std::string_view)>;

  // These two block until the handshake is done.
  Link(boost::asio::io_context& context, unsigned short port) : stream_(context.get_executor()) {
    stream_.next_layer().connect({boost::asio::ip::address_v4::loopback(), port});
    stream_.handshake("127.0.0.1", "/ws");
  }
  explicit Link(Socket accepted) : stream_(std::move(accepted)) { stream_.accept(); }

  void listen(OnMessage on_message) {
    stream_.next_layer().set_option(tcp::no_delay(true));
    stream_.auto_fragment(false);
    stream_.secure_prng(false);
    on_message_ = std::move(on_message);
    read();
  }

  void send(std::string message) {
    outbox_.push_back(std::move(message));
    if (outbox_.size() == 1) write();
  }

  bool failed() const { return failed_; }

 private:
  void read() {
    stream_.async_read(inbox_, [this](boost::system::error_code error, std::size_t size) {
      failed_ = error.failed();
      if (failed_) return;
      on_message_({static_cast<const char*>(inbox_.data().data()), size});
      inbox_.clear();
      read();
    });
  }

  void write() {
    stream_.async_write(boost::asio::buffer(outbox_.front()),
                        [this](boost::system::error_code error, std::size_t /*size*/) {
                          outbox_.pop_front();
                          if (!error && !outbox_.empty()) write();
                        });
  }

  boost::beast::websocket::stream<Socket, false> stream_;
  boost::beast::flat_buffer inbox_;
  std::deque<std::string> outbox_;
  OnMessage on_message_;
  bool failed_ = false;
};

}  // namespace load
