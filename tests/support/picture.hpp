#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "snakepit/protocol/game/board.hpp"

// Positions as text. Rows are separated by spaces or line ends.
//   .         free
//   H         a head; players are numbered in reading order
//   > < ^ v   the body, each cell pointing to the next one toward the head
//   * M P     an apple, a Moogle and a Hurry Pooter
//   # %       a hazard, and one with an apple
//   ?         a body cell whose next one is across the edge
namespace snakepit::test {

// Food in the picture starts the clock. A snake of length 1 heads down.
Board board_from(std::string_view picture, RulesRequest request = {});
// Food under the snake is not shown.
std::string picture_of(const Board& board);

// Reads "RRDL".
std::vector<Direction> moves_from(std::string_view letters);

bool is_closed_tour(const std::vector<Cell>& cells, Size size);

// Rules on a map whose rows have spaces between them.
Rules on_map(std::string_view rows, RulesRequest request = {.name = "classic"});

Rules rules_for(const std::string& name, Size size);

}  // namespace snakepit::test
