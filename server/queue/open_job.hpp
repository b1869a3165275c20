#pragma once

#include "snakepit/server/queue/job_message.hpp"
#include "snakepit/server/queue/known_workers.hpp"
#include "snakepit/server/queue/remote_match.hpp"
#include "snakepit/server/referee/runner.hpp"

namespace snakepit {

// A job that an arena has sent out, until its record has been announced.
struct OpenJob {
  enum class State : std::uint8_t { packing, out, checking, over };

  Job job;
  Runner::Listener listener;
  std::string ticket;
  TimePoint opened;
  State state = State::packing;
  Parcels parcels;
  LanguageNames languages;

  // The worker that took it last, unless that gave it back. No other's result is accepted.
  std::string holder;
  TimePoint heard;
  // As for JobStream::remove.
  std::string receipt;
  // What has come of the holder's result.
  std::string result;
  // Null until a worker has taken it.
  std::shared_ptr<RemoteMatch> live;

  std::multiset<std::string> failed_on;
  int holders_lost = 0;
  int stalls = 0;
};

}  // namespace snakepit
