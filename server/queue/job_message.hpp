#pragma once

#include "snakepit/server/queue/code_shelf.hpp"
#include "snakepit/server/queue/packet.hpp"
#include "snakepit/server/referee/job.hpp"

namespace snakepit {

// Where a job comes from.
struct JobOrigin {
  std::string arena;
  std::string match;
  // Only a worker that got the job knows it. Anybody may know the match's id.
  std::string ticket;

  // Throws InputError.
  static JobOrigin read(const Packet& job);
};

// One for each seat, and null for a planner.
using Parcels = std::vector<std::shared_ptr<const Parcel>>;

std::string encode_job(const JobOrigin& origin, const Job& job, const Parcels& parcels,
                       const Limits& limits);

using FetchCode = std::function<Source(const std::string& hash, std::size_t bytes)>;

// Its seats can only be planners, and code for the sandbox. Throws InputError.
Job decode_job(const Packet& job, const FetchCode& fetch);

}  // namespace snakepit
