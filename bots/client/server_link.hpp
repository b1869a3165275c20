#pragma once

#include <memory>
#include <stdexcept>
#include <string>

#include "snakepit/bots/net/web_address.hpp"

namespace snakepit {

// Room for the largest message there is: a snapshot of 256 full boards of 100 by 100.
constexpr std::size_t max_server_message_bytes = std::size_t{32} << 20;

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
