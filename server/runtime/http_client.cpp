#include "snakepit/server/runtime/http_client.hpp"

#include <optional>

#include <boost/asio/write.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>
#include <fmt/format.h>

#include "snakepit/bots/client/transport.hpp"

namespace snakepit {
namespace {

namespace http = boost::beast::http;
using boost::system::error_code;

constexpr std::chrono::microseconds quick_reply{250};

class KeptConnection final : public HttpClient,
                             public std::enable_shared_from_this<KeptConnection> {
 public:
  KeptConnection(EventLoops& loops, const Limits& limits, WebAddress address,
                 std::weak_ptr<char> waiting)
      : loops_(loops),
        limits_(limits),
        address_(std::move(address)),
        all_waiting_(std::move(waiting)),
        deadline_(loops.make_alarm([this] { time_out(); })) {}

  void request(std::string_view route, const std::string& body, Duration time,
               OnReply done) override {
    if (done_) hang_up();
    done_ = std::move(done);
    waiting_ = all_waiting_.lock();
    const std::string headers =
        body.empty()
            ? ""
            : fmt::format("Content-Type: application/json\r\nContent-Length: {}\r\n", body.size());
    // The address is percent-encoded, and so cannot hold a line end.
    request_ = std::make_shared<std::string>(
        fmt::format("{} {}{}{} HTTP/1.1\r\nHost: {}\r\nUser-Agent: snakepit\r\n{}\r\n{}",
                    body.empty() ? "GET" : "POST", address_.path, route, address_.query,
                    address_.authority, headers, body));
    sent_at_ = loops_.now();
    deadline_->set(sent_at_ + time);
    if (was_quick_) loops_.stay_awake(quick_reply);
    may_be_stale_ = link_ != nullptr;
    link_ ? send() : connect();
  }

 private:
  struct Link {
    explicit Link(const Transport::executor_type& executor) : transport(executor) {}

    Transport transport;
    bool connected = false;
    std::array<char, 4096> block{};
  };

  // A handler that does nothing once this connection has been given up.
  template <typename Step>
  auto on_link(Step step) {
    return [self = shared_from_this(), link = link_, request = request_, step](error_code error,
                                                                               auto... more) {
      if (link == self->link_) step(error, more...);
    };
  }

  void connect() {
    link_ = std::make_shared<Link>(loops_.referee_context().get_executor());
    link_->transport.connect(address_, on_link([this](error_code error) {
                               link_->connected = !error;
                               error ? fail(error.message()) : send();
                             }));
  }

  void send() {
    unread_.clear();
    received_ = 0;
    begin_reply();
    boost::asio::async_write(
        link_->transport, boost::asio::buffer(*request_),
        on_link([this](error_code error, std::size_t /*bytes*/) { error ? lost(error) : read(); }));
  }

  void begin_reply() {
    parser_.emplace();
    parser_->eager(true);
    parser_->body_limit(limits_.max_message_bytes);
  }

  void read() {
    link_->transport.async_read_some(boost::asio::buffer(link_->block),
                                     on_link([this](error_code error, std::size_t bytes) {
                                       error ? lost(error) : take(bytes);
                                     }));
  }

  void take(std::size_t bytes) {
    may_be_stale_ = false;
    unread_.append(link_->block.data(), bytes);
    // Headers and chunk marks count too, or a bot could send them without end.
    received_ += static_cast<long>(bytes);
    error_code error;
    if (received_ > 2L * limits_.max_message_bytes + 8192) error = http::error::body_limit;
    while (!error && !unread_.empty() && !parser_->is_done()) {
      unread_.erase(0, parser_->put(boost::asio::buffer(unread_), error));
      if (parser_->is_done() && parser_->get().result_int() / 100 == 1) begin_reply();
    }
    if (error == http::error::body_limit) {
      fail(
          limit_passed(limits_, &Limits::max_message_bytes, "the reply has too many bytes").what());
    } else if (error && error != http::error::need_more) {
      fail("the reply is not HTTP: " + error.message());
    } else {
      parser_->is_done() ? succeed() : read();
    }
  }

  void lost(error_code error) {
    // A server may close an idle connection just as it is used again.
    if (std::exchange(may_be_stale_, false)) return connect();
    if (error == boost::asio::error::eof && parser_->is_header_done() && parser_->need_eof())
      return succeed();
    fail(error == boost::asio::error::eof ? "it closed the connection before a whole reply"
                                          : error.message());
  }

  void succeed() {
    was_quick_ = loops_.now() - sent_at_ < quick_reply;
    if (!parser_->keep_alive() || !unread_.empty()) hang_up();
    answer({parser_->get().result_int(), std::move(parser_->get().body())});
  }

  void time_out() {
    const auto keep_alive = shared_from_this();
    fail("no reply in time");
  }

  void fail(std::string failure) {
    const bool connected = link_ && link_->connected;
    hang_up();
    answer({.failure = std::move(failure), .connected = connected});
  }

  void hang_up() {
    if (link_) std::exchange(link_, nullptr)->transport.close();
  }

  void answer(HttpReply reply) {
    deadline_->cancel();
    waiting_.reset();
    std::exchange(done_, nullptr)(std::move(reply));
  }

  EventLoops& loops_;
  const Limits& limits_;
  WebAddress address_;
  std::weak_ptr<char> all_waiting_;
  std::shared_ptr<char> waiting_;
  std::unique_ptr<Alarm> deadline_;
  std::shared_ptr<Link> link_;
  std::shared_ptr<std::string> request_;
  OnReply done_;
  std::optional<http::response_parser<http::string_body>> parser_;
  std::string unread_;
  long received_ = 0;
  bool may_be_stale_ = false;
  TimePoint sent_at_;
  bool was_quick_ = false;
};

}  // namespace

std::shared_ptr<HttpClient> HttpClients::open(WebAddress address) {
  return std::make_shared<KeptConnection>(loops_, limits_, std::move(address), waiting_);
}

}  // namespace snakepit
