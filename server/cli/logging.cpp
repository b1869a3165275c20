#include "snakepit/server/cli/logging.hpp"

#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

namespace snakepit {

void start_logging(const LogSettings& settings) {
  const auto logger = spdlog::stderr_color_mt("snakepit");
  logger->set_pattern("%Y-%m-%d %T %^%l%$ %v");
  logger->set_level(spdlog::level::from_str(settings.level));
  spdlog::set_default_logger(logger);
}

}  // namespace snakepit
