#include "snakepit/server/web/response_head.hpp"

#include <ctime>

#include <fmt/chrono.h>

namespace snakepit {

namespace http = boost::beast::http;

RawResponse raw_response(HttpResponse plain, const RawRequest& request, bool keep_alive) {
  RawResponse response;
  response.result(plain.status);
  response.set(http::field::cache_control, "no-cache");
  response.set("X-Content-Type-Options", "nosniff");
  response.set("Referrer-Policy", "no-referrer");
  response.set(
      "Content-Security-Policy",
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; "
      "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'");
  for (const auto& [name, value] : plain.headers) response.set(name, value);
  response.keep_alive(keep_alive);
  if (keep_alive && request.version() < 11) response.set(http::field::connection, "keep-alive");
  add_required_headers(response);
  if (response.result() == http::status::no_content ||
      response.result() == http::status::not_modified) {
    return response;
  }
  response.set(http::field::content_type, plain.content_type);
  response.content_length(plain.body.size());
  if (request.method() != http::verb::head) response.body() = std::move(plain.body);
  return response;
}

void add_required_headers(RawResponse& response) {
  response.set(http::field::date,
               fmt::format("{:%a, %d %b %Y %H:%M:%S} GMT", fmt::gmtime(std::time(nullptr))));
  if (response.result() == http::status::upgrade_required) {
    response.set(http::field::upgrade, "websocket");
    append_header(response, http::field::connection, "upgrade");
  }
}

void append_header(RawResponse& response, http::field name, std::string_view item) {
  const std::string_view before = response[name];
  response.set(name, fmt::format("{}{}{}", before, before.empty() ? "" : ", ", item));
}

}  // namespace snakepit
