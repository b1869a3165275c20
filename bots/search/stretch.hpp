#pragma once

#include "snakepit/bots/search/path_finder.hpp"

namespace snakepit {

// Makes a long path out of a short one (Chuyang Liu): wherever a step has two open cells beside it,
// the path goes round through them. The result has the same end, and at most `most` moves.
Path stretch(Obstacles obstacles, Cell from, const Path& path, int most);

}  // namespace snakepit
