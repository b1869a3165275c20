#include "snakepit/server/cli/logging.hpp"

#include <poll.h>
#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/dist_sink.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>
#include <unistd.h>

#include "snakepit/protocol/messages/json.hpp"

namespace snakepit {
namespace {

class MessageAsJson final : public spdlog::custom_flag_formatter {
 public:
  void format(const spdlog::details::log_msg& message, const std::tm& /*time*/,
              spdlog::memory_buf_t& out) override {
    out.append(json_string({message.payload.data(), message.payload.size()}));
  }

  std::unique_ptr<custom_flag_formatter> clone() const override {
    return std::make_unique<MessageAsJson>();
  }
};

// A pipe that nobody reads would otherwise stop every match once it is full.
class ImpatientSink final : public spdlog::sinks::dist_sink_mt {
 protected:
  void sink_it_(const spdlog::details::log_msg& message) override {
    pollfd errors{.fd = STDERR_FILENO, .events = POLLOUT};
    if (poll(&errors, 1, 0) != 1) return;
    // A pipe that is ready is only sure to take this much.
    spdlog::details::log_msg cut = message;
    cut.payload = {message.payload.data(), std::min<std::size_t>(message.payload.size(), 1500)};
    dist_sink::sink_it_(cut);
  }
};

}  // namespace

void start_logging(const LogSettings& settings) {
  const auto sink = std::make_shared<ImpatientSink>();
  sink->add_sink(std::make_shared<spdlog::sinks::stderr_color_sink_mt>());
  auto formatter = std::make_unique<spdlog::pattern_formatter>();
  formatter->add_flag<MessageAsJson>('j').set_pattern(
      settings.format == "json" ? R"({"time":"%Y-%m-%dT%T.%e%z","level":"%l","message":%j})"
                                : "%Y-%m-%d %T %^%l%$ %v");
  const auto logger = std::make_shared<spdlog::logger>("snakepit", sink);
  logger->set_formatter(std::move(formatter));
  logger->set_level(spdlog::level::from_str(settings.level));
  spdlog::set_default_logger(logger);
}

}  // namespace snakepit
