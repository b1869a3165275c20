#include "snakepit/server/web/cors.hpp"

#include "snakepit/server/web/site_guard.hpp"

namespace snakepit {

namespace http = boost::beast::http;

bool is_preflight(const RawRequest& request) {
  return request.method() == http::verb::options && request.count(http::field::origin) > 0 &&
         request.count(http::field::access_control_request_method) > 0;
}

void add_cors_headers(RawResponse& response, const RawRequest& request,
                      const WebSettings& settings) {
  append_header(response, http::field::vary, "Origin");
  const std::string_view origin = request[http::field::origin];
  if (origin.empty() || !is_allowed_origin(settings, origin)) return;
  response.set(http::field::access_control_allow_origin, origin);
  if (!is_preflight(request)) {
    response.set(http::field::access_control_expose_headers,
                 "Allow, Content-Disposition, Date, ETag, Location, WWW-Authenticate");
    return;
  }
  // Whatever it asks for: if the request itself is refused, the page can read why.
  const auto grant = [&](std::string_view asked, std::string_view granted) {
    if (request.count(asked) > 0) response.set(granted, request[asked]);
  };
  grant("Access-Control-Request-Method", "Access-Control-Allow-Methods");
  grant("Access-Control-Request-Headers", "Access-Control-Allow-Headers");
  grant("Access-Control-Request-Private-Network", "Access-Control-Allow-Private-Network");
  response.set(http::field::access_control_max_age, "600");
}

}  // namespace snakepit
