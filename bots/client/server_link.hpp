#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "snakepit/bots/client/web_address.hpp"

namespace snakepit {

class LinkError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// A blocking WebSocket to a server. Every call throws LinkError once the connection has failed or
// gone silent.
class ServerLink {
 public:
  ServerLink() = default;
  ServerLink(const ServerLink&) = delete;
  ServerLink& operator=(const ServerLink&) = delete;
  virtual ~ServerLink() = default;

  virtual void send(const std::string& message) = 0;
  virtual std::string receive() = 0;
};

// An address without a path gets /ws.
std::unique_ptr<ServerLink> open_server_link(const WebAddress& address);

}  // namespace snakepit
