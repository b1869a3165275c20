#include "snakepit/server/web/http_connection.hpp"

#include <optional>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/redirect_error.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/beast/core/basic_stream.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http.hpp>
#include <boost/beast/websocket/rfc6455.hpp>
#include <boost/url/parse.hpp>
#include <boost/url/url_view.hpp>
#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/api/routes.hpp"
#include "snakepit/server/web/site_guard.hpp"
#include "snakepit/server/web/websocket_connection.hpp"

namespace snakepit {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;

using RawRequest = http::request<http::string_body>;
using RequestParser = http::request_parser<http::string_body>;

// One IPv6 subscriber has a whole /64.
std::string quota_address(const asio::ip::address& address) {
  if (address.is_v4()) return address.to_string();
  if (address.to_v6().is_v4_mapped()) {
    return asio::ip::make_address_v4(asio::ip::v4_mapped, address.to_v6()).to_string();
  }
  auto bytes = address.to_v6().to_bytes();
  std::fill(bytes.begin() + 8, bytes.end(), 0);
  return asio::ip::address_v6(bytes).to_string();
}

// Without its body.
HttpRequest plain_request(const RawRequest& raw) {
  const auto url = boost::urls::parse_origin_form(raw.target());
  if (!url) throw InputError("bad_request", "the address is not valid: " + in_quotes(raw.target()));
  HttpRequest request{
      .method = raw.method() == http::verb::head ? "GET" : std::string(raw.method_string()),
      .authorization = raw[http::field::authorization],
      .accept = raw[http::field::accept]};
  for (const std::string& segment : url->segments()) {
    if (!segment.empty()) request.path.push_back(segment);
  }
  for (const auto& parameter : url->params()) request.query[parameter.key] = parameter.value;
  return request;
}

http::response<http::string_body> raw_response(HttpResponse plain, const RawRequest& request,
                                               bool keep_alive) {
  http::response<http::string_body> response;
  response.result(plain.status);
  response.set(http::field::content_type, plain.content_type);
  response.set(http::field::cache_control, "no-cache");
  response.set("X-Content-Type-Options", "nosniff");
  response.set("Referrer-Policy", "no-referrer");
  response.set("Content-Security-Policy",
               "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
               "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'");
  for (const auto& [name, value] : plain.headers) response.set(name, value);
  response.keep_alive(keep_alive);
  response.content_length(plain.body.size());
  if (request.method() != http::verb::head) response.body() = std::move(plain.body);
  return response;
}

class HttpConnection {
 public:
  HttpConnection(Site& site, Socket socket) : site_(site), stream_(std::move(socket)) {}

  // Network errors and timeouts end the connection by throwing.
  asio::awaitable<void> run() {
    stream_.socket().set_option(asio::ip::tcp::no_delay(true));
    address_ = quota_address(stream_.socket().remote_endpoint().address());
    for (bool keep_alive = true; keep_alive;) {
      RequestParser parser;
      HttpResponse response;
      try {
        if (!ticket_) ticket_ = site_.connections->admit(behind_proxy() ? "" : address_);
        co_await read(parser);
        HttpRequest request = plain_request(parser.get());
        request.body = std::move(parser.get().body());
        if (boost::beast::websocket::is_upgrade(parser.get()) && request.path.size() == 1 &&
            request.path.front() == "ws") {
          upgrade(parser);
          co_return;
        }
        response = co_await ask_referee(std::move(request));
        keep_alive = parser.keep_alive();
      } catch (const InputError& error) {
        response = error_response(error);
        keep_alive = false;
      }
      const auto message = raw_response(std::move(response), parser.get(), keep_alive);
      stream_.expires_after(std::chrono::seconds(site_.limits.request_seconds));
      co_await http::async_write(stream_, message, asio::use_awaitable);
    }
    co_await linger();
  }

 private:
  bool behind_proxy() const { return !site_.settings.proxy_header.empty(); }

  asio::awaitable<void> read(RequestParser& parser) {
    boost::system::error_code error;
    auto noting_error = asio::redirect_error(asio::use_awaitable, error);
    parser.body_limit(std::numeric_limits<std::uint64_t>::max());
    // One deadline for the whole request, so that trickling it in gains nothing.
    stream_.expires_after(std::chrono::seconds(site_.limits.request_seconds));
    co_await http::async_read_header(stream_, buffer_, parser, noting_error);
    check_read(error, &Limits::max_message_bytes);
    const Limit limit = body_limit_of(plain_request(parser.get()));

    const RawRequest& request = parser.get();
    check_site(site_.settings, site_.listens_on_loopback, request[http::field::host],
               request[http::field::origin]);
    const auto most_bytes = static_cast<std::uint64_t>(site_.limits.*limit);
    if (parser.content_length().value_or(0) > most_bytes)
      check_read(http::error::body_limit, limit);
    parser.body_limit(most_bytes);
    const std::uint64_t bytes = parser.chunked() ? most_bytes : parser.content_length().value_or(0);
    const auto upload = std::cmp_greater(bytes, site_.limits.max_message_bytes)
                            ? site_.connections->admit_upload(bytes)
                            : nullptr;
    if (boost::beast::iequals(request[http::field::expect], "100-continue")) {
      constexpr std::string_view go_on = "HTTP/1.1 100 Continue\r\n\r\n";
      co_await asio::async_write(stream_, asio::buffer(go_on), asio::use_awaitable);
    }
    if (!parser.is_done()) co_await http::async_read(stream_, buffer_, parser, noting_error);
    check_read(error, limit);
  }

  void check_read(boost::system::error_code error, Limit body_limit) const {
    if (!error) return;
    if (error == http::error::body_limit) {
      throw InputError(
          "too_large",
          limit_passed(site_.limits, body_limit, "the body has too many bytes").what());
    }
    if (error != http::error::end_of_stream &&
        error.category() == make_error_code(http::error::bad_method).category()) {
      throw InputError("bad_request", "not a valid HTTP request: " + error.message());
    }
    throw boost::system::system_error(error);
  }

  asio::awaitable<HttpResponse> ask_referee(HttpRequest request) {
    const auto begin = [this, &request]<typename Handler>(Handler handler) {
      auto resume = std::make_shared<Handler>(std::move(handler));
      Respond respond = [resume, home = stream_.get_executor()](HttpResponse response) {
        asio::post(home, [resume, response = std::move(response)]() mutable {
          (*resume)(std::move(response));
        });
      };
      asio::post(site_.referee, [&arena = site_.arena, request = std::move(request),
                                 respond = std::move(respond)] { route(arena, request, respond); });
    };
    co_return co_await asio::async_initiate<decltype(asio::use_awaitable), void(HttpResponse)>(
        begin, asio::use_awaitable);
  }

  void upgrade(RequestParser& parser) {
    if (behind_proxy()) {
      // The proxy adds its own entry last. Any before it came from the client.
      std::string_view forwarded;
      for (const auto& field : parser.get()) {
        if (boost::beast::iequals(field.name_string(), site_.settings.proxy_header)) {
          forwarded = split(field.value(), ',').back();
        }
      }
      boost::system::error_code error;
      const auto address = asio::ip::make_address(trim(forwarded), error);
      if (!error) address_ = quota_address(address);
      ticket_.reset();
      ticket_ = site_.connections->admit(address_);
    }
    serve_websocket(site_, stream_.release_socket(), parser.release(), address_,
                    std::move(ticket_));
  }

  // Closing with data unread would reset the connection, and lose the response on its way.
  asio::awaitable<void> linger() {
    stream_.socket().shutdown(Socket::shutdown_send);
    stream_.expires_after(std::chrono::seconds(1));
    buffer_.clear();
    for (;;) co_await stream_.async_read_some(buffer_.prepare(4096), asio::use_awaitable);
  }

  Site& site_;
  boost::beast::basic_stream<asio::ip::tcp, LoopExecutor> stream_;
  boost::beast::flat_buffer buffer_;
  std::string address_;
  ConnectionCounter::Ticket ticket_;
};

asio::awaitable<void> run_http_connection(Site& site, Socket socket) {
  try {
    HttpConnection connection(site, std::move(socket));
    co_await connection.run();
  } catch (const boost::system::system_error& error) {
    spdlog::trace("HTTP connection ended: {}", error.code().message());
  }
}

}  // namespace

void serve_http(Site& site, Socket socket) {
  const auto executor = socket.get_executor();
  asio::co_spawn(executor, run_http_connection(site, std::move(socket)),
                 [](const std::exception_ptr& error) {
                   if (error) std::rethrow_exception(error);
                 });
}

}  // namespace snakepit
