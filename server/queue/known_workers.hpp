#pragma once

#include <map>
#include <set>

#include "snakepit/server/queue/packet.hpp"
#include "snakepit/server/runtime/clock.hpp"

namespace snakepit {

using LanguageNames = std::set<std::string>;

struct HeldJob {
  std::string arena;
  std::string match;
  int tick = 0;
};

// What a worker says of itself with every heartbeat.
struct WorkerStatus {
  std::string id;
  std::string name;
  std::string release;
  // None once it is leaving.
  int slots = 0;
  LanguageNames languages;
  std::vector<HeldJob> jobs;

  std::string encode() const;
  // Throws InputError.
  static WorkerStatus read(const Packet& status);

  bool can_play(const LanguageNames& needed) const;
};

inline constexpr int most_worker_slots = 4096;

// The workers that an arena has lately heard from.
class KnownWorkers {
 public:
  void hear(const WorkerStatus& status, TimePoint now);
  void forget_the_silent(TimePoint now);

  const std::map<std::string, WorkerStatus>& by_id() const { return workers_; }
  // Of the workers of this release.
  int slots() const { return slots_; }
  std::string name_of(const std::string& id) const;
  // The ids of those who could take a job in these languages.
  std::set<std::string> able_to_play(const LanguageNames& needed) const;
  // Such as "a worker that has Java". Empty if there is one.
  std::string missing_for(const LanguageNames& needed) const;

 private:
  void forget(const std::string& id);

  std::map<std::string, WorkerStatus> workers_;
  std::map<std::string, TimePoint> heard_;
  int slots_ = 0;
};

}  // namespace snakepit
