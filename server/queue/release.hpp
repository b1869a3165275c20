#pragma once

namespace snakepit {

// The version and a hash of the sources. A worker plays only for an arena with the same.
const char* this_release();

}  // namespace snakepit
