#pragma once

#include <stdexcept>

namespace snakepit {

// What a bot or its author got wrong. It costs that bot a move or a match, and stops nothing else.
// The message goes on from the bot's name, as in "exited with code 1".
class BotFault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace snakepit
