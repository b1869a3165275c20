#pragma once

#include "snakepit/server/code/source.hpp"

namespace snakepit {

// A zip from which read_source() gives these files back. Throws HostError.
std::string as_zip(const Source& source);

}  // namespace snakepit
