#include <nlohmann/json.hpp>

#include "snakepit/server/api/call.hpp"
#include "snakepit/server/queue/release.hpp"
#include "snakepit/server/referee/archive.hpp"

namespace snakepit {

void get_workers(const Call& call) {
  const QueueRunner* queue = call.arena.queue.get();
  Json answer{{"queue", queue != nullptr},
              {"release", this_release()},
              {"jobs_waiting", queue != nullptr ? queue->levels().jobs_waiting : 0},
              {"waiting_for", queue != nullptr ? queue->waiting_for() : ""},
              {"workers", Json::array()}};
  if (queue == nullptr) return call.respond({.body = dump_json(answer)});
  for (const auto& [id, worker] : queue->workers().by_id()) {
    Json matches = Json::array();
    for (const HeldJob& job : worker.jobs) {
      if (const auto match = call.arena.matches.find(job.match))
        matches.push_back(live_summary(*match));
    }
    answer["workers"].push_back({{"id", id},
                                 {"name", worker.name},
                                 {"release", worker.release},
                                 {"slots", worker.slots},
                                 {"languages", worker.languages},
                                 {"matches", std::move(matches)}});
  }
  call.respond({.body = dump_json(answer)});
}

}  // namespace snakepit
