#pragma once

#include <map>
#include <string>
#include <string_view>

namespace snakepit::test {

// Takes any bytes. Refusing them with InputError or BotFault is fine, but no other exception.
using FuzzTarget = void (*)(std::string_view);

// By the name of their folder in inputs/.
const std::map<std::string, FuzzTarget>& fuzz_targets();

// Returns whether the input was accepted.
bool feed(FuzzTarget target, std::string_view input);

}  // namespace snakepit::test
