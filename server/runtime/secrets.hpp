#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "snakepit/protocol/game/dice.hpp"

// Values that nobody can guess, from the system's random source.
namespace snakepit {

Seed random_seed();

// Lower-case letters and digits, five bits each.
std::string random_word(std::size_t length);

std::string sha256_hex(std::string_view text);

// One of many seeds from a secret. Knowing some of them tells nothing about the others.
Seed derived_seed(Seed secret, long number);

}  // namespace snakepit
