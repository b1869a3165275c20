#pragma once

#include <span>
#include <string>

#include "snakepit/server/bench/tally.hpp"

// A bench's results, with a tally for each size of board.
namespace snakepit {

std::string bench_json(std::span<const Tally> tallies);
// The same fields as the JSON, one row for each of its objects.
std::string bench_csv(std::span<const Tally> tallies);
std::string bench_text(std::span<const Tally> tallies);

}  // namespace snakepit
