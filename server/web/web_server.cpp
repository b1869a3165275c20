#include "snakepit/server/web/web_server.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/web/http_connection.hpp"

namespace snakepit {

using boost::asio::ip::tcp;

class WebServer::Listener {
 public:
  Listener(const WebSettings& settings, Arena& arena, EventLoops& loops)
      : site{.arena = arena,
             .settings = settings,
             .limits = arena.settings.limits,
             .referee = loops.referee_context().get_executor(),
             .connections = std::make_shared<ConnectionCounter>(arena.settings.limits)},
        acceptor(loops.referee_context()),
        loops_(loops),
        retry_(loops.make_alarm([this] { accept(); })) {
    try {
      listen(settings);
    } catch (const boost::system::system_error& error) {
      const bool taken = error.code() == boost::asio::error::address_in_use;
      throw std::runtime_error(fmt::format(
          "cannot listen on {}:{}: {}; choose another with --{}", printable(settings.host),
          settings.port, error.code().message(), taken ? "port" : "host or --port"));
    }
    accept();
  }

  Site site;
  tcp::acceptor acceptor;
  tcp::endpoint endpoint;

 private:
  void listen(const WebSettings& settings) {
    const auto found = tcp::resolver(acceptor.get_executor())
                           .resolve(settings.host, std::to_string(settings.port));
    endpoint = found.begin()->endpoint();
    acceptor.open(endpoint.protocol());
    acceptor.set_option(tcp::acceptor::reuse_address(true));
    acceptor.bind(endpoint);
    acceptor.listen();
    endpoint = acceptor.local_endpoint();
    site.listens_on_loopback = endpoint.address().is_loopback();
  }

  void accept() {
    acceptor.async_accept(loops_.next_context().get_executor(),
                          [this](boost::system::error_code error, Socket socket) {
                            if (!acceptor.is_open()) return;
                            if (error) {
                              back_off(error);
                              return;
                            }
                            failing_ = false;
                            accept();
                            serve_http(site, std::move(socket));
                          });
  }

  // Out of descriptors, accept fails at once, however often it is tried.
  void back_off(boost::system::error_code error) {
    if (!std::exchange(failing_, true)) {
      spdlog::warn("cannot accept connections: {}", error.message());
    }
    retry_->set(loops_.now() + std::chrono::milliseconds(100));
  }

  EventLoops& loops_;
  std::unique_ptr<Alarm> retry_;
  bool failing_ = false;
};

WebServer::WebServer(const WebSettings& settings, Arena& arena, EventLoops& loops)
    : listener_(std::make_unique<Listener>(settings, arena, loops)) {}

WebServer::~WebServer() = default;

std::string WebServer::url() const {
  const auto address = listener_->endpoint.address();
  const std::string host = address.is_v6() ? "[" + address.to_string() + "]" : address.to_string();
  return fmt::format("http://{}:{}", host, listener_->endpoint.port());
}

void WebServer::close() {
  listener_->acceptor.close();
  for (const auto& [key, weak] : listener_->site.peers) {
    if (const auto peer = weak.lock()) {
      peer->send_error("shutting_down", "the server is shutting down");
      peer->close();
    }
  }
}

bool WebServer::has_websockets() const {
  return !listener_->site.peers.empty();
}

}  // namespace snakepit
