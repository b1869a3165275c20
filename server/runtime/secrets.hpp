#pragma once

#include <cstddef>
#include <string>

#include "snakepit/protocol/game/dice.hpp"

// Values that nobody can guess, from the system's random source.
namespace snakepit {

Seed random_seed();

// Lower-case letters and digits, five bits each.
std::string random_word(std::size_t length);

}  // namespace snakepit
