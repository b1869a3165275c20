#pragma once

#include <memory>
#include <string>

#include "snakepit/bots/planners/planner.hpp"
#include "snakepit/protocol/messages/server_messages.hpp"
#include "snakepit/server/runtime/clock.hpp"

namespace snakepit {

class Match;
class Seat;
class Session;

// A message, encoded once however many connections it goes to.
using SharedText = std::shared_ptr<const std::string>;

inline SharedText share(std::string text) {
  return std::make_shared<const std::string>(std::move(text));
}

// A built-in planner, which a match may also call directly.
class BuiltInPlanner {
 public:
  virtual ~BuiltInPlanner() = default;

  // While it is busy on a thread of the pool, the other methods must not be called.
  virtual bool busy() const = 0;
  // As a BOT is written.
  virtual std::string planner_name() const = 0;
  virtual Direction think(const Board& board, int player, Deadline deadline) = 0;
};

// Whoever fills one seat of one match. A player answers through its Seat, but never from
// inside one of these calls.
class Player {
 public:
  virtual ~Player() = default;

  virtual std::string name() const = 0;
  // As #rrggbb, if it has chosen one.
  virtual std::string_view colour() const { return {}; }
  // The seat owns the player.
  virtual void start(Seat& seat) = 0;
  // Called before each turn. One that cannot be asked yet returns false, and calls Seat::ready()
  // when it can. Its time starts then.
  virtual bool get_ready() { return true; }
  virtual void turn(const TurnMessage& turn) = 0;
  // For a turn whose time is up: how much longer to wait, because this machine is keeping it from
  // running. It is then asked again.
  virtual Duration overtime() { return {}; }
  // It is no longer waited for in this tick.
  virtual void turn_over(bool /*in_time*/) {}
  virtual void out(const OutMessage& /*out*/) {}
  // The last chance to write to the match's log.
  virtual void flush_log() {}
  virtual void end(const SharedText& /*end*/) {}
  virtual void tell(const ErrorMessage& /*error*/) {}
  // Null unless it plays over a connection, and so can come and go.
  virtual const Session* session() const { return nullptr; }
  // A person sends a move only to change direction, and so is never too slow.
  virtual bool may_be_a_person() const { return false; }
  // Why its moves did not come, if that is known.
  virtual std::string cause_of_silence() const { return {}; }
  // One more guess at that, which ends with a comma and a space.
  virtual std::string_view usual_mistake() const { return {}; }
  // Null for an outside player.
  virtual BuiltInPlanner* built_in_planner() { return nullptr; }

  // The entrant who may read its log, if there is one.
  std::string author;
};

}  // namespace snakepit
