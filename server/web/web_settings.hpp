#pragma once

#include <string>
#include <vector>

namespace snakepit {

struct WebSettings {
  std::string host = "127.0.0.1";
  int port = 8080;
  std::vector<std::string> allowed_hosts;
  std::vector<std::string> allowed_origins;
  // The header in which a reverse proxy gives the client's address. Empty without one.
  std::string proxy_header;
};

}  // namespace snakepit
