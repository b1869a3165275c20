#include "snakepit/server/web/routes.hpp"

#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"
#include "web_client_assets.hpp"

namespace snakepit {

void route(Arena& /*arena*/, const HttpRequest& request, const Respond& respond) {
  const std::string path = fmt::format("/{}", fmt::join(request.path, "/"));
  if (request.method != "GET") {
    respond(error_response("bad_method", "use GET"));
  } else if (path == "/healthz") {
    respond({.body = R"({"status":"ok"})"});
  } else if (path == "/ws") {
    respond(error_response("use_websocket", "/ws takes WebSocket connections"));
  } else if (const auto* asset = find_web_asset(path == "/" ? "/index.html" : path)) {
    respond({.content_type = std::string(asset->content_type), .body = std::string(asset->bytes)});
  } else {
    respond(error_response("not_found", "there is nothing at " + in_quotes(path)));
  }
}

}  // namespace snakepit
