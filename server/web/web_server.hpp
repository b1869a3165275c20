#pragma once

#include <memory>
#include <string>

#include "snakepit/server/arena/arena.hpp"
#include "snakepit/server/runtime/event_loops.hpp"
#include "snakepit/server/web/web_settings.hpp"

namespace snakepit {

// Serves the page, the HTTP API and WebSockets on one port.
class WebServer {
 public:
  // Throws std::runtime_error if it cannot listen.
  WebServer(const WebSettings& settings, Arena& arena, EventLoops& loops);
  ~WebServer();

  // http://host:port
  std::string url() const;
  // Stops accepting, and closes every WebSocket after telling it why.
  void close();
  bool has_websockets() const;

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
};

}  // namespace snakepit
