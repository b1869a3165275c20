#include "snakepit/server/web/http_connection.hpp"

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/asio/write.hpp>
#include <boost/beast/http/write.hpp>
#include <boost/beast/websocket/rfc6455.hpp>
#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/api/routes.hpp"
#include "snakepit/server/web/cors.hpp"
#include "snakepit/server/web/request_reader.hpp"
#include "snakepit/server/web/site_guard.hpp"
#include "snakepit/server/web/websocket_connection.hpp"

namespace snakepit {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;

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

class HttpConnection {
 public:
  HttpConnection(Site& site, Socket socket) : site_(site), stream_(std::move(socket)) {}

  // Network errors and timeouts end the connection by throwing.
  asio::awaitable<void> run() {
    stream_.socket().set_option(asio::ip::tcp::no_delay(true));
    address_ = quota_address(stream_.socket().remote_endpoint().address());
    for (bool keep_alive = true; keep_alive;) {
      RequestReader reader(stream_, buffer_, site_.limits);
      HttpResponse response;
      try {
        if (!ticket_) co_await admit(reader);
        HttpRequest request = co_await read(reader);
        if (boost::beast::websocket::is_upgrade(reader.head()) && request.path.size() == 1 &&
            request.path.front() == "ws") {
          upgrade(reader.head());
          co_return;
        }
        if (is_preflight(reader.head())) {
          response.status = 204;
        } else {
          response = co_await ask_referee(std::move(request));
        }
        keep_alive = reader.keeps_alive();
      } catch (const InputError& error) {
        response = error_response(error);
        keep_alive = false;
      }
      RawResponse message = raw_response(std::move(response), reader.head(), keep_alive);
      add_cors_headers(message, reader.head(), site_.settings);
      stream_.expires_after(std::chrono::seconds(site_.limits.request_seconds));
      co_await http::async_write(stream_, message, asio::use_awaitable);
    }
    co_await linger();
  }

 private:
  bool behind_proxy() const { return !site_.settings.proxy_header.empty(); }

  asio::awaitable<void> admit(RequestReader& reader) {
    std::exception_ptr refusal;
    try {
      ticket_ = site_.connections->admit(behind_proxy() ? "" : address_);
      co_return;
    } catch (const InputError&) {
      refusal = std::current_exception();
    }
    // Another site's page can read the refusal only if that names its Origin.
    if (!site_.settings.allowed_origins.empty()) {
      stream_.expires_after(std::chrono::seconds(1));
      co_await reader.read_head();
    }
    std::rethrow_exception(refusal);
  }

  asio::awaitable<HttpRequest> read(RequestReader& reader) {
    // One deadline for the whole request, so that trickling it in gains nothing.
    stream_.expires_after(std::chrono::seconds(site_.limits.request_seconds));
    co_await reader.read_head();
    const RawRequest& head = reader.head();
    check_transfer_coding(head);
    HttpRequest request = plain_request(head, behind_proxy());
    request.address = client_address(head);
    const std::uint64_t bytes = reader.limit_body(body_limit_of(request));
    const auto upload = std::cmp_greater(bytes, site_.limits.max_message_bytes)
                            ? site_.connections->admit_upload(bytes)
                            : nullptr;
    check_host_syntax(head);
    check_site(site_.settings, site_.listens_on_loopback, request.host, head[http::field::origin]);
    if (expects_continue(head)) {
      constexpr std::string_view go_on = "HTTP/1.1 100 Continue\r\n\r\n";
      co_await asio::async_write(stream_, asio::buffer(go_on), asio::use_awaitable);
    }
    request.body = co_await reader.read_body();
    // Last, so that a request that is also too large, or must wait, is told that.
    check_host_is_given(head);
    co_return request;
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
                                 respond = std::move(respond)]() mutable {
        route(arena, std::move(request), respond);
      });
    };
    co_return co_await asio::async_initiate<decltype(asio::use_awaitable), void(HttpResponse)>(
        begin, asio::use_awaitable);
  }

  std::string client_address(const RawRequest& request) const {
    if (!behind_proxy()) return address_;
    // The proxy adds its own entry last. Any before it came from the client.
    std::string_view forwarded;
    for (const auto& field : request) {
      if (boost::beast::iequals(field.name_string(), site_.settings.proxy_header)) {
        forwarded = split(field.value(), ',').back();
      }
    }
    boost::system::error_code error;
    const auto address = asio::ip::make_address(trim(forwarded), error);
    return error ? address_ : quota_address(address);
  }

  void upgrade(const RawRequest& request) {
    if (behind_proxy()) {
      address_ = client_address(request);
      ticket_.reset();
      ticket_ = site_.connections->admit(address_);
    }
    serve_websocket(site_, stream_.release_socket(), request, address_, std::move(ticket_));
  }

  // Closing with data unread would reset the connection, and lose the response on its way.
  asio::awaitable<void> linger() {
    stream_.socket().shutdown(Socket::shutdown_send);
    stream_.expires_after(std::chrono::seconds(1));
    buffer_.clear();
    for (;;) co_await stream_.async_read_some(buffer_.prepare(4096), asio::use_awaitable);
  }

  Site& site_;
  HttpStream stream_;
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
