#pragma once

#include <functional>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "snakepit/server/runtime/failure.hpp"

namespace snakepit {

// A request as routes see it, already percent-decoded.
struct HttpRequest {
  std::string method;
  // From the address if that is absolute, and else from the Host header.
  std::string host;
  std::vector<std::string> path;
  std::map<std::string, std::string> query;
  std::string authorization;
  std::string accept;
  std::string accept_encoding;
  std::string if_match;
  std::string if_none_match;
  std::string body;
  // The client's, as limits count it.
  std::string address;
};

struct HttpResponse {
  unsigned status = 200;
  std::string content_type = "application/json";
  std::string body;
  std::vector<std::pair<std::string, std::string>> headers;
};

// Call it once, from any thread.
using Respond = std::function<void(HttpResponse)>;

// The body has the form of the protocol's `error` message; the status follows from the code.
HttpResponse error_response(const std::string& code, const std::string& message);
HttpResponse error_response(const InputError& error);
HttpResponse error_response(const Failure& failure);

}  // namespace snakepit
