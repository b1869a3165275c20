#pragma once

#include <ostream>
#include <string>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "snakepit/protocol/game/snake.hpp"
#include "snakepit/protocol/text/input_error.hpp"

namespace snakepit {

// For GoogleTest's failure messages.
inline void PrintTo(Cell cell, std::ostream* out) {
  *out << '[' << cell.x << ',' << cell.y << ']';
}
inline void PrintTo(Direction direction, std::ostream* out) {
  *out << name_of(direction);
}
inline void PrintTo(EndReason reason, std::ostream* out) {
  *out << name_of(reason);
}

namespace test {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::StartsWith;

// "code: message" of the InputError that the action throws, or "accepted".
template <typename Action>
std::string refusal(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.code() + ": " + error.what();
  }
  return "accepted";
}

}  // namespace test
}  // namespace snakepit
