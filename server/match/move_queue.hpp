#pragma once

#include <deque>
#include <optional>

#include "snakepit/protocol/messages/client_messages.hpp"
#include "snakepit/protocol/messages/server_messages.hpp"
#include "snakepit/server/runtime/limits.hpp"

namespace snakepit {

// One seat's moves for the current tick and those after it. Decides which tick a move is for.
class MoveQueue {
 public:
  struct Entry {
    Direction move;
    MoveSource source;
  };

  // Returns whether the message gave the move for the current tick, `tick`. A stale or repeated
  // one is dropped. Throws InputError for a future tick or too many moves, and changes nothing.
  bool offer(const MoveMessage& message, int tick, Pace pace, const Limits& limits);

  bool has_move() const { return !entries_.empty(); }
  // Ends the current tick.
  std::optional<Entry> take();

 private:
  std::deque<Entry> entries_;
};

}  // namespace snakepit
