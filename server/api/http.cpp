#include "snakepit/server/api/http.hpp"

#include "snakepit/protocol/messages/server_messages.hpp"
#include "snakepit/server/runtime/metrics.hpp"

namespace snakepit {

HttpResponse error_response(const std::string& code, const std::string& message) {
  static const std::map<std::string, unsigned> statuses{
      {"unauthorized", 401},      {"forbidden", 403},
      {"not_found", 404},         {"bad_method", 405},
      {"conflict", 409},          {"precondition_failed", 412},
      {"too_large", 413},         {"address_too_long", 414},
      {"misdirected", 421},       {"use_websocket", 426},
      {"headers_too_large", 431}, {"internal", 500},
      {"not_implemented", 501},   {"busy", 503},
      {"storage", 503},           {"shutting_down", 503},
      {"bad_version", 505},       {"too_many", 429},
  };
  metrics::refused(code);
  const auto found = statuses.find(code);
  HttpResponse response{.status = found == statuses.end() ? 400 : found->second,
                        .body = encode(ErrorMessage{code, message})};
  if (response.status == 401) response.headers.emplace_back("WWW-Authenticate", "Bearer");
  return response;
}

HttpResponse error_response(const Failure& failure) {
  return error_response(failure.code(), failure.what());
}

HttpResponse error_response(const InputError& error) {
  return error_response(error.code(), error.what());
}

}  // namespace snakepit
