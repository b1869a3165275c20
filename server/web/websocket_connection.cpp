#include "snakepit/server/web/websocket_connection.hpp"

#include <deque>

#include <boost/asio/dispatch.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket/stream.hpp>
#include <spdlog/spdlog.h>

#include "snakepit/server/arena/client.hpp"
#include "snakepit/server/web/low_priority_writes.hpp"
#include "snakepit/server/web/response_head.hpp"

namespace snakepit {
namespace {

namespace websocket = boost::beast::websocket;
using boost::system::error_code;

// How long a peer gets to take its last messages and answer the close.
constexpr std::chrono::seconds closing_time{2};
// How much is read ahead of a busy referee. A short message counts for more, as it takes more.
constexpr std::size_t max_bytes_ahead = 262144;
constexpr std::size_t bytes_per_delivery = 256;

// Lives on its socket's thread. `client_` alone belongs to the referee's.
class WebSocketConnection final : public Peer {
 public:
  WebSocketConnection(Site& site, Socket socket, std::string address,
                      ConnectionCounter::Ticket ticket)
      : site_(site),
        stream_(std::move(socket)),
        watchdog_(stream_.get_executor()),
        low_priority_writes_(
            boost::asio::use_service<LowPriorityWrites>(stream_.get_executor().context())),
        address_(std::move(address)),
        ticket_(std::move(ticket)) {}

  void accept(const boost::beast::http::request<boost::beast::http::string_body>& upgrade) {
    stream_.auto_fragment(false);
    stream_.set_option(websocket::stream_base::decorator([](RawResponse& response) {
      if (response.result_int() >= 400) response.keep_alive(false);
      add_required_headers(response);
    }));
    // read() applies the limit itself, so that it can say why it closes.
    stream_.read_message_max(0);
    stream_.control_callback([this](auto /*kind*/, auto /*payload*/) { heard_ = true; });
    watch_over(check_interval());
    stream_.async_accept(upgrade, [self = shared()](error_code error) {
      if (error) {
        self->watchdog_.cancel();
      } else {
        self->open();
      }
    });
  }

  void send(SharedText message) override { hand_over(std::move(message), true); }
  void send_unhurried(SharedText message) override { hand_over(std::move(message), false); }

  void close() override {
    boost::asio::dispatch(stream_.get_executor(),
                          [self = shared()] { self->close_with(websocket::close_code::normal); });
  }

 private:
  std::shared_ptr<WebSocketConnection> shared() {
    return std::static_pointer_cast<WebSocketConnection>(shared_from_this());
  }

  void open() {
    boost::asio::dispatch(site_.referee, [this, self = shared()] {
      site_.peers[this] = self;
      client_ = std::make_shared<Client>(site_.arena, *this, address_);
    });
    read();
  }

  void read() {
    const auto room = static_cast<std::size_t>(site_.limits.max_message_bytes) + 1 - inbox_.size();
    stream_.async_read_some(
        inbox_, room,
        [self = shared()](error_code error, std::size_t /*bytes*/) { self->on_read(error); });
  }

  void on_read(error_code error) {
    if (error) {
      finish();
      return;
    }
    heard_ = true;
    if (std::cmp_greater(inbox_.size(), site_.limits.max_message_bytes)) {
      const auto passed =
          limit_passed(site_.limits, &Limits::max_message_bytes, "the message has too many bytes");
      send_error(passed.code(), passed.what());
      metrics::connection_dropped("message_size");
      close_with(websocket::close_code::too_big);
    }
    if (!closing_ && stream_.is_message_done()) deliver(decode());
    if (closing_ || stream_.is_message_done()) {
      inbox_.clear();
      if (inbox_.capacity() > 4096) inbox_.shrink_to_fit();
    }
    if (bytes_ahead_ > max_bytes_ahead) {
      read_after_referee();
    } else {
      // Asio tries each read at once. After the other sockets' turn, that is less often in vain.
      boost::asio::post(stream_.get_executor(), [self = shared()] { self->read(); });
    }
  }

  // The referee takes its work in order, so it comes to this after all that was delivered.
  void read_after_referee() {
    bytes_ahead_ = 0;
    boost::asio::post(site_.referee, [self = shared()] {
      boost::asio::post(self->stream_.get_executor(), [self] { self->read(); });
    });
  }

  Incoming decode() const {
    if (stream_.got_binary()) return ErrorMessage{"bad_message", "send JSON as text, not binary"};
    try {
      return decode_client_message({static_cast<const char*>(inbox_.data().data()), inbox_.size()},
                                   site_.limits.max_depth);
    } catch (const InputError& error) {
      return ErrorMessage{error.code(), error.what()};
    }
  }

  void deliver(Incoming incoming) {
    bytes_ahead_ += inbox_.size() + bytes_per_delivery;
    boost::asio::dispatch(site_.referee, [self = shared(), incoming = std::move(incoming)] {
      self->client_->receive(incoming);
    });
  }

  void hand_over(SharedText message, bool urgent) {
    if (stream_.get_executor().running_in_this_thread()) {
      enqueue(std::move(message), urgent);
      return;
    }
    boost::asio::post(stream_.get_executor(),
                      [self = shared(), message = std::move(message), urgent]() mutable {
                        self->enqueue(std::move(message), urgent);
                      });
  }

  void enqueue(SharedText message, bool urgent) {
    if (closing_) return;
    // The message being written does not count, so that one large snapshot can pass.
    if (!outbox_.empty()) waiting_bytes_ += message->size();
    outbox_.push_back(std::move(message));
    if (urgent) {
      write();
    } else if (outbox_.size() == 1) {
      low_priority_writes_.add([self = shared()] { self->write(); });
    }
    if (std::cmp_greater(waiting_bytes_, site_.limits.max_unsent_bytes)) {
      const auto passed =
          limit_passed(site_.limits, &Limits::max_unsent_bytes, "you left too many bytes unread");
      spdlog::warn("dropped {}: {}", address_, passed.what());
      metrics::connection_dropped("unread");
      outbox_.resize(1);
      outbox_.push_back(share(encode(ErrorMessage{passed.code(), passed.what()})));
      waiting_bytes_ = outbox_.back()->size();
      close_with(websocket::close_code::policy_error);
    }
  }

  void write() {
    if (outbox_.empty() || std::exchange(writing_, true)) return;
    stream_.async_write(
        boost::asio::buffer(*outbox_.front()),
        [self = shared()](error_code error, std::size_t /*bytes*/) { self->on_write(error); });
  }

  void on_write(error_code error) {
    if (error) {
      cut();
      return;
    }
    writing_ = stalled_ = false;
    outbox_.pop_front();
    if (!outbox_.empty()) {
      waiting_bytes_ -= outbox_.front()->size();
      write();
    } else if (closing_) {
      send_close();
    }
  }

  void close_with(websocket::close_code code) {
    if (std::exchange(closing_, true)) return;
    close_code_ = code;
    watch_over(closing_time);
    if (outbox_.empty()) send_close();
  }

  void send_close() {
    if (stream_.is_open()) {
      stream_.async_close(close_code_, [self = shared()](error_code /*error*/) {});
    }
  }

  Duration check_interval() const {
    return Duration(std::chrono::seconds(site_.limits.idle_seconds)) / 2;
  }

  // One slow timer finds a half-open connection, a stalled write and a close that goes unanswered.
  void watch_over(Duration interval) {
    if (finished_) return;
    watchdog_.expires_after(interval);
    watchdog_.async_wait([self = shared()](error_code error) {
      if (!error) self->check_health();
    });
  }

  void check_health() {
    const bool silent = !std::exchange(heard_, false);
    if (closing_ || stalled_ || (silent && pinged_) || !stream_.is_open()) {
      if (!closing_) metrics::connection_dropped(stalled_ ? "unread" : "silent");
      cut();
      return;
    }
    stalled_ = !outbox_.empty();
    pinged_ = silent;
    if (silent && !std::exchange(ping_in_flight_, true)) {
      stream_.async_ping(
          {}, [self = shared()](error_code /*error*/) { self->ping_in_flight_ = false; });
    }
    watch_over(check_interval());
  }

  // Fails the pending read, which leads to finish().
  void cut() {
    error_code ignored;
    stream_.next_layer().close(ignored);
  }

  void finish() {
    closing_ = finished_ = true;
    watchdog_.cancel();
    cut();
    boost::asio::post(site_.referee, [this, self = shared()] {
      client_->disconnect();
      client_.reset();
      site_.peers.erase(this);
    });
  }

  Site& site_;
  websocket::stream<Socket, false> stream_;
  boost::asio::steady_timer watchdog_;
  LowPriorityWrites& low_priority_writes_;
  std::string address_;
  ConnectionCounter::Ticket ticket_;
  std::shared_ptr<Client> client_;

  boost::beast::flat_buffer inbox_;
  std::size_t bytes_ahead_ = 0;
  std::deque<SharedText> outbox_;
  std::size_t waiting_bytes_ = 0;
  websocket::close_code close_code_ = websocket::close_code::normal;
  bool writing_ = false;
  bool closing_ = false;
  bool finished_ = false;

  // Since the watchdog last looked.
  bool heard_ = true;
  bool pinged_ = false;
  bool stalled_ = false;
  bool ping_in_flight_ = false;
};

}  // namespace

void serve_websocket(Site& site, Socket socket,
                     const boost::beast::http::request<boost::beast::http::string_body>& upgrade,
                     std::string address, ConnectionCounter::Ticket ticket) {
  std::make_shared<WebSocketConnection>(site, std::move(socket), std::move(address),
                                        std::move(ticket))
      ->accept(upgrade);
}

}  // namespace snakepit
