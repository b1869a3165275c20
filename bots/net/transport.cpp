#include "snakepit/bots/net/transport.hpp"

#include <optional>

#include <boost/asio/connect.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl.hpp>

namespace snakepit {
namespace {

namespace ssl = boost::asio::ssl;
using boost::asio::ip::tcp;
using boost::system::error_code;

ssl::context& trusted_context() {
  static ssl::context context = [] {
    ssl::context made(ssl::context::tls_client);
    made.set_default_verify_paths();
    made.set_verify_mode(ssl::verify_peer);
    return made;
  }();
  return context;
}

}  // namespace

// Pending operations share it, so that a transport may be destroyed at any time.
struct Transport::State {
  explicit State(const executor_type& executor) : resolver(executor), socket(executor) {}

  void secure(const std::string& host, OnConnect done) {
    tls.emplace(socket, trusted_context());
    tls->set_verify_callback(ssl::host_name_verification(host));
    // RFC 6066 allows only a name here.
    error_code not_numeric;
    boost::asio::ip::make_address(host, not_numeric);
    if (not_numeric) SSL_set_tlsext_host_name(tls->native_handle(), host.c_str());
    tls->async_handshake(ssl::stream_base::client, std::move(done));
  }

  boost::asio::ip::basic_resolver<tcp, executor_type> resolver;
  boost::asio::basic_stream_socket<tcp, executor_type> socket;
  std::optional<ssl::stream<decltype(socket)&>> tls;
  bool closed = false;
};

Transport::Transport(const executor_type& executor)
    : executor_(executor), state_(std::make_shared<State>(executor)) {}

Transport::~Transport() {
  close();
}

void Transport::connect(const WebAddress& address, OnConnect done) {
  auto on_socket = [state = state_, address, done = std::move(done)](error_code error,
                                                                     const tcp::endpoint&) {
    if (!error) state->socket.set_option(tcp::no_delay(true), error);
    if (error || !address.secure) {
      done(error);
    } else {
      state->secure(address.host, [state, done](error_code failure) { done(failure); });
    }
  };
  // Looking a name up takes a trip to another thread, which one slow lookup would hold for all.
  error_code not_numeric;
  const auto number = boost::asio::ip::make_address(address.host, not_numeric);
  if (!not_numeric) {
    const tcp::endpoint endpoint(number, std::stoi(address.port));
    state_->socket.async_connect(
        endpoint, [on_socket, endpoint](error_code error) { on_socket(error, endpoint); });
    return;
  }
  state_->resolver.async_resolve(
      address.host, address.port,
      [state = state_, on_socket = std::move(on_socket)](error_code error, const auto& endpoints) {
        if (error || state->closed) {
          on_socket(error ? error : boost::asio::error::operation_aborted, {});
        } else {
          boost::asio::async_connect(state->socket, endpoints, on_socket);
        }
      });
}

void Transport::close() {
  error_code ignored;
  state_->closed = true;
  state_->resolver.cancel();
  state_->socket.close(ignored);
}

void Transport::acknowledge_at_once() {
  const int on = 1;
  setsockopt(state_->socket.native_handle(), IPPROTO_TCP, TCP_QUICKACK, &on, sizeof on);
}

void Transport::prepare_tls() {
  trusted_context();
}

void Transport::read(const Pieces<boost::asio::mutable_buffer>& pieces, OnBytes done) {
  if (!state_->tls) {
    state_->socket.async_read_some(pieces, std::move(done));
    return;
  }
  state_->tls->async_read_some(
      pieces, [state = state_, done = std::move(done)](error_code error, std::size_t bytes) {
        // Many servers hang up without ending TLS first.
        done(error == ssl::error::stream_truncated ? boost::asio::error::eof : error, bytes);
      });
}

void Transport::write(const Pieces<boost::asio::const_buffer>& pieces, OnBytes done) {
  if (!state_->tls) {
    state_->socket.async_write_some(pieces, std::move(done));
    return;
  }
  state_->tls->async_write_some(
      pieces, [state = state_, done = std::move(done)](error_code error, std::size_t bytes) {
        done(error, bytes);
      });
}

}  // namespace snakepit
