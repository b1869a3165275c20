#pragma once

#include <functional>
#include <iosfwd>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "snakepit/bots/planners/planner.hpp"
#include "snakepit/protocol/messages/server_messages.hpp"
#include "snakepit/protocol/messages/turn_reader.hpp"

namespace snakepit {

// Makes the planner for one match.
using PlannerFactory = std::function<std::unique_ptr<Planner>(const Rules&)>;

// The bot's side of the match protocol, whatever carries it. Plays any number of matches at once.
class BotDriver {
 public:
  // With `show_thinking`, each move carries the planner's path and stage.
  explicit BotDriver(PlannerFactory factory, bool show_thinking = false)
      : factory_(std::move(factory)), show_thinking_(show_thinking) {}

  // Returns the reply to a message from the server, if it needs one. Throws InputError.
  std::optional<std::string> answer(const Field& message);
  // The quick way to the reply to a turn. Any other text gets none, and is for answer().
  std::optional<std::string> answer_if_turn(std::string_view text);

 private:
  struct Seat {
    Rules rules;
    std::unique_ptr<Planner> planner;
  };

  RulesOfMatch rules_of_match() const;
  std::string answer_turn(const ReceivedTurn& turn);

  PlannerFactory factory_;
  bool show_thinking_;
  std::map<std::string, Seat> seats_;
};

// Plays as a child process: one message per line, until the input ends. A line that makes no sense
// is reported to `problems` and passed over.
void play_over_streams(BotDriver& driver, std::istream& in, std::ostream& out,
                       std::ostream& problems);
// The same on stdin, stdout and stderr. It reads much faster than std::cin does.
void play_over_stdio(BotDriver& driver);

}  // namespace snakepit
