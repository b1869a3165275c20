#pragma once

#include "snakepit/server/match/player.hpp"
#include "snakepit/server/runtime/metrics.hpp"

namespace snakepit {

// The far end of a WebSocket. No method blocks or calls back.
class Peer : public std::enable_shared_from_this<Peer> {
 public:
  virtual ~Peer() = default;

  virtual void send(SharedText message) = 0;
  // The same, in order with the rest, but after what others are waiting for.
  virtual void send_unhurried(SharedText message) = 0;
  // Closes once what was sent has gone out.
  virtual void close() = 0;

  void send_error(const std::string& code, const std::string& message) {
    metrics::refused(code);
    send(share(encode(ErrorMessage{code, message})));
  }
};

}  // namespace snakepit
