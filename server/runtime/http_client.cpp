#include "snakepit/server/runtime/http_client.hpp"

#include <optional>

#include <boost/asio/write.hpp>
#include <boost/beast/http/parser.hpp>
#include <boost/beast/http/string_body.hpp>

#include "snakepit/bots/net/transport.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/runtime/http_request.hpp"

namespace snakepit {
namespace {

namespace http = boost::beast::http;
using boost::system::error_code;

class KeptConnection final : public HttpClient,
                             public std::enable_shared_from_this<KeptConnection> {
 public:
  KeptConnection(HttpClients::Shared& shared, WebAddress address, std::string token)
      : shared_(shared),
        loops_(shared.loops),
        limits_(shared.limits),
        address_(std::move(address)),
        token_(std::move(token)),
        deadline_(loops_.make_alarm([this] { time_out(); })) {}

  void request(std::string_view route, std::string body, Duration time, OnReply done) override {
    if (done_) hang_up();
    if (!std::exchange(done_, std::move(done))) ++shared_.requests_under_way;
    request_.emplace(address_, route, std::move(body));
    request_->token = token_;
    sent_at_ = loops_.now();
    deadline_->set(sent_at_ + time);
    if (was_quick_) loops_.stay_awake();
    begin_request();
  }

 private:
  struct Link {
    explicit Link(const Transport::executor_type& executor) : transport(executor) {}

    Transport transport;
    bool secure = false;
    bool connected = false;
    std::array<char, 4096> block{};
  };

  // A handler that does nothing once this connection has been given up.
  template <typename Step>
  auto on_link(Step step) {
    return [self = shared_from_this(), link = link_, bytes = request_bytes_, step](error_code error,
                                                                                   auto... more) {
      if (link == self->link_) step(error, more...);
    };
  }

  void begin_request() {
    request_bytes_ = std::make_shared<std::string>(request_->as_bytes());
    if (link_ && link_->secure != request_->address.secure) hang_up();
    may_be_stale_ = link_ != nullptr;
    link_ ? send() : connect();
  }

  void connect() {
    link_ = std::make_shared<Link>(loops_.referee_context().get_executor());
    link_->secure = request_->address.secure;
    if (link_->secure && !shared_.tls_prepared) return prepare_tls();
    link_->transport.connect(request_->address, on_link([this](error_code error) {
                               link_->connected = !error;
                               error ? fail_to_connect(error) : send();
                             }));
  }

  // Reading the certificates takes long enough to make ticks late.
  void prepare_tls() {
    const auto error = std::make_shared<error_code>();
    const auto carry_on = on_link([this](error_code failure) {
      shared_.tls_prepared = !failure;
      failure ? fail_to_connect(failure) : connect();
    });
    shared_.pool.run(
        Lane::quick,
        [error] {
          try {
            check_descriptors("read the certificates");
            Transport::prepare_tls();
          } catch (const std::exception&) {
            *error = boost::asio::error::no_descriptors;
          }
        },
        [carry_on, error](Duration /*cpu_time*/) { carry_on(*error); });
  }

  void fail_to_connect(error_code error) {
    constexpr const char* connecting = "connect to a bot";
    try {
      if (error.category() == boost::system::system_category() && is_shortage(error.value())) {
        throw host_error(connecting, error.value());
      }
      check_descriptors(connecting);
    } catch (const HostError& trouble) {
      hang_up();
      return answer({.failure = trouble.what(), .connected = false, .host_trouble = trouble});
    }
    fail(error.message());
  }

  void send() {
    unread_.clear();
    received_ = 0;
    begin_reply();
    boost::asio::async_write(
        link_->transport, boost::asio::buffer(*request_bytes_),
        on_link([this](error_code error, std::size_t /*bytes*/) { error ? lost(error) : read(); }));
  }

  void begin_reply() {
    parser_.emplace();
    parser_->eager(true);
    parser_->body_limit(limits_.max_message_bytes);
  }

  void read() {
    if (received_ > 0 || link_->secure) link_->transport.acknowledge_at_once();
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
    was_quick_ = loops_.now() - sent_at_ < EventLoops::quick_reply;
    if (!parser_->keep_alive() || !unread_.empty()) hang_up();
    auto& response = parser_->get();
    HttpReply reply{response.result_int(), std::move(response.body())};
    try {
      if (reply.status / 100 == 3 && response.count(http::field::location) > 0) {
        request_->redirect(reply.status, std::string(response[http::field::location]));
        return begin_request();
      }
      if (lowercase(std::string(response[http::field::content_encoding])).ends_with("gzip")) {
        reply.body = gunzip(reply.body, limits_.max_message_bytes);
      }
    } catch (const std::runtime_error& error) {
      reply.failure = error.what();
    }
    answer(std::move(reply));
  }

  void time_out() {
    const auto keep_alive = shared_from_this();
    fail("no reply in time", true);
  }

  void fail(std::string failure, bool timed_out = false) {
    const bool connected = link_ && link_->connected;
    hang_up();
    answer({.failure = std::move(failure), .connected = connected, .timed_out = timed_out});
  }

  void hang_up() {
    if (link_) std::exchange(link_, nullptr)->transport.close();
  }

  void answer(HttpReply reply) {
    deadline_->cancel();
    --shared_.requests_under_way;
    std::exchange(done_, nullptr)(std::move(reply));
  }

  HttpClients::Shared& shared_;
  EventLoops& loops_;
  const Limits& limits_;
  WebAddress address_;
  std::string token_;
  std::unique_ptr<Alarm> deadline_;
  std::shared_ptr<Link> link_;
  std::optional<OutgoingRequest> request_;
  std::shared_ptr<std::string> request_bytes_;
  OnReply done_;
  std::optional<http::response_parser<http::string_body>> parser_;
  std::string unread_;
  long received_ = 0;
  bool may_be_stale_ = false;
  TimePoint sent_at_;
  bool was_quick_ = false;
};

}  // namespace

std::shared_ptr<HttpClient> HttpClients::open(WebAddress address, std::string token) {
  return std::make_shared<KeptConnection>(shared_, std::move(address), std::move(token));
}

}  // namespace snakepit
