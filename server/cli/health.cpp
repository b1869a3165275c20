#include <iostream>

#include <fmt/format.h>

#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/one_request.hpp"

namespace snakepit {
namespace {

// A server that listens on every address is asked on loopback.
std::string url_of(const WebSettings& web) {
  std::string host = web.host == "0.0.0.0" ? "127.0.0.1" : (web.host == "::" ? "::1" : web.host);
  if (host.find(':') != std::string::npos) host = '[' + host + ']';
  return fmt::format("http://{}:{}", host, web.port);
}

}  // namespace

int run_health(const WebSettings& web) {
  const std::string url = url_of(web);
  const HttpReply reply =
      request_and_wait(parse_web_address(url + "/healthz"), "", std::chrono::seconds(3));
  if (reply.status != 200 || !reply.failure.empty()) {
    throw std::runtime_error(fmt::format(
        "no healthy server at {}: {}", url,
        reply.failure.empty() ? fmt::format("status {}", reply.status) : reply.failure));
  }
  std::cout << "ok\n";
  return exit_done;
}

}  // namespace snakepit
