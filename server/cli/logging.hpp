#pragma once

#include <string>

namespace snakepit {

struct LogSettings {
  std::string level = "info";
};

// Logs go to standard error.
void start_logging(const LogSettings& settings);

}  // namespace snakepit
