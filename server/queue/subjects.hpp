#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include <fmt/format.h>

namespace snakepit {

// Who may use which subject is set out in server/package/nats.conf.

inline constexpr const char* job_stream = "SNAKEPIT_JOBS";
// JetStream gives a job to another worker if its holder has been silent for this long.
inline constexpr std::chrono::seconds job_lease{5};
// How often a worker renews its leases, and tells the arenas what it holds.
inline constexpr std::chrono::seconds heartbeat{1};

// The address of every arena, or of every worker.
inline constexpr const char* everyone = "all";

inline std::string job_subject(std::string_view queue, std::string_view arena,
                               std::string_view match) {
  return fmt::format("snakepit.jobs.{}.{}.{}", queue, arena, match);
}

inline std::string arena_subject(std::string_view arena, std::string_view topic) {
  return fmt::format("snakepit.arena.{}.{}", arena, topic);
}

inline std::string worker_subject(std::string_view worker, std::string_view topic) {
  return fmt::format("snakepit.worker.{}.{}", worker, topic);
}

// A request to JetStream's API about the stream of jobs, or about one of its consumers.
inline std::string jetstream_subject(std::string_view verb, std::string_view consumer = "") {
  return fmt::format("$JS.API.{}.{}{}{}", verb, job_stream, consumer.empty() ? "" : ".", consumer);
}

}  // namespace snakepit
