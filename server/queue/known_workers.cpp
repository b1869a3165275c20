#include "snakepit/server/queue/known_workers.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/queue/release.hpp"
#include "snakepit/server/queue/subjects.hpp"

namespace snakepit {
namespace {

constexpr std::size_t most_workers_known = 10'000;

std::string short_and_plain(const std::string& text) {
  constexpr std::size_t longest = 64;
  return printable(first_characters(text, longest));
}

int usable_slots(const WorkerStatus& worker) {
  return worker.can_play({}) ? worker.slots : 0;
}

}  // namespace

std::string WorkerStatus::encode() const {
  Json held = Json::array();
  for (const HeldJob& job : jobs)
    held.push_back({{"arena", job.arena}, {"match", job.match}, {"tick", job.tick}});
  return Packet::encode({{"id", id},
                         {"name", name},
                         {"release", release},
                         {"slots", slots},
                         {"languages", languages},
                         {"jobs", std::move(held)}});
}

WorkerStatus WorkerStatus::read(const Packet& status) {
  const std::vector<std::string> languages = read_texts(status["languages"]);
  WorkerStatus worker{read_id(status["id"]),
                      short_and_plain(status["name"].text()),
                      short_and_plain(status["release"].text()),
                      status["slots"].whole(0, most_worker_slots),
                      {languages.begin(), languages.end()}};
  status["jobs"].each([&](const Field& job) {
    worker.jobs.push_back({read_id(job["arena"]), read_id(job["match"]), job["tick"].whole(0)});
  });
  return worker;
}

bool WorkerStatus::can_play(const LanguageNames& needed) const {
  return release == this_release() && std::ranges::includes(languages, needed);
}

void KnownWorkers::hear(const WorkerStatus& status, TimePoint now) {
  const bool is_known = workers_.contains(status.id);
  if (status.slots == 0 || (!is_known && workers_.size() >= most_workers_known))
    return forget(status.id);
  if (!is_known && status.can_play({})) {
    spdlog::info("the worker {} has joined, with {} slots", in_quotes(status.name), status.slots);
  } else if (!is_known) {
    spdlog::warn("the worker {} gets no jobs: its release is {}, and this is {}",
                 in_quotes(status.name), status.release, this_release());
  }
  WorkerStatus& known = workers_[status.id];
  slots_ += usable_slots(status) - usable_slots(known);
  known = status;
  heard_[status.id] = now;
}

void KnownWorkers::forget_the_silent(TimePoint now) {
  for (const auto& [id, heard] : std::map(heard_)) {
    if (now - heard > job_lease) forget(id);
  }
}

void KnownWorkers::forget(const std::string& id) {
  const auto gone = workers_.extract(id);
  if (!gone) return;
  spdlog::info("the worker {} has gone", in_quotes(gone.mapped().name));
  slots_ -= usable_slots(gone.mapped());
  heard_.erase(id);
}

std::string KnownWorkers::name_of(const std::string& id) const {
  const auto found = workers_.find(id);
  return found == workers_.end() ? id : found->second.name;
}

std::set<std::string> KnownWorkers::able_to_play(const LanguageNames& needed) const {
  std::set<std::string> able;
  for (const auto& [id, worker] : workers_) {
    if (worker.can_play(needed)) able.insert(id);
  }
  return able;
}

std::string KnownWorkers::missing_for(const LanguageNames& needed) const {
  if (std::ranges::any_of(workers_,
                          [&](const auto& known) { return known.second.can_play(needed); }))
    return "";
  if (workers_.empty()) return "a worker";
  if (slots_ == 0) return fmt::format("a worker of release {}", this_release());
  return printable(fmt::format("a worker that has {}", fmt::join(needed, " and ")));
}

}  // namespace snakepit
