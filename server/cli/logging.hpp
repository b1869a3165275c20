#pragma once

#include <string>

namespace snakepit {

struct LogSettings {
  std::string level = "info";
  std::string format = "text";
};

// Logs go to standard error. A line is dropped if that would have to wait.
void start_logging(const LogSettings& settings);

}  // namespace snakepit
