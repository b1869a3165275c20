#pragma once

#include <string>

#include "snakepit/server/report/table.hpp"

namespace snakepit {

// RFC 4180. A cell that a spreadsheet would take for a formula gets an apostrophe in front.
std::string format_csv(const Table& rows);

}  // namespace snakepit
