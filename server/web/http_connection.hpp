#pragma once

#include "snakepit/server/web/site.hpp"

namespace snakepit {

// Answers requests on the socket's own thread, until it closes or becomes a WebSocket.
void serve_http(Site& site, Socket socket);

}  // namespace snakepit
