#include "snakepit/server/queue/queue_runner.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/server/queue/release.hpp"
#include "snakepit/server/queue/result_message.hpp"
#include "snakepit/server/queue/subjects.hpp"
#include "snakepit/server/referee/handed_in.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {

QueueRunner::QueueRunner(Runtime runtime, Nats& nats, Runner& local, LiveMatches& matches,
                         Builds& builds, const Store* store)
    : runtime_(runtime),
      nats_(nats),
      local_(local),
      matches_(matches),
      builds_(builds),
      store_(store),
      id_(random_word(12)),
      stream_(runtime.clock, nats, id_),
      shelf_(runtime, builds.languages()),
      alarm_(runtime.clock.make_alarm([this] { look_around(); })) {
  listen();
  nats_.on_connect = [this] {
    stream_.check();
    call_the_roll();
  };
  call_the_roll();
  alarm_->set(runtime_.clock.now() + heartbeat);
}

bool QueueRunner::can_send_away(const Entry& entry) const {
  const BotSpec& bot = entry.bot;
  return bot.as<PlannerChoice>() != nullptr || bot.as<CodeFile>() != nullptr ||
         bot.as<HandedIn>() != nullptr || bot.as<Code>() != nullptr;
}

// A slot that comes free finds a job waiting. The rest of a schedule costs no memory until then.
int QueueRunner::jobs_for_workers() const {
  constexpr int spare = 16;
  constexpr int most = 20'000;
  return std::min(most, 2 * workers_.slots() + spare);
}

void QueueRunner::check_room(std::span<const Job> jobs) const {
  std::vector<Job> staying;
  for (const Job& job : jobs) {
    check_match_limits(runtime_.limits, job.rules, job.timing, static_cast<int>(job.seats.size()));
    if (!sends_away(job)) staying.push_back(job);
  }
  staying.empty() ? matches_.check_open() : local_.check_room(staying);
}

std::string QueueRunner::start(const Job& job, Listener listener) {
  if (!sends_away(job)) return local_.start(job, std::move(listener));
  check_room({&job, 1});
  const auto open = std::make_shared<OpenJob>(
      OpenJob{job, std::move(listener), random_word(20), runtime_.clock.now()});
  open->job.match = new_match_id();
  open->parcels.resize(job.seats.size());
  open_[open->job.match] = open;
  pack(open, 0);
  return open->job.match;
}

void QueueRunner::pack(const JobPtr& open, std::size_t seat) {
  for (; seat < open->job.seats.size(); ++seat) {
    const BotSpec& bot = open->job.seats[seat].bot;
    const auto code = code_of(bot, store_, runtime_.limits);
    if (!code) continue;
    if (const auto* file = bot.as<CodeFile>()) builds_.hide(file->path);
    return shelf_.get(*code, [this, open, seat](const auto& parcel, const std::string& trouble) {
      if (open->state != OpenJob::State::packing) return;
      if (!parcel) return give_up(open, HostError(trouble));
      open->parcels[seat] = parcel;
      if (parcel->fault.empty()) open->languages.insert(parcel->language);
      pack(open, seat + 1);
    });
  }
  send(open);
}

// A worker takes only from the queues of its own release and languages. It takes from each in
// turn, so a check does not wait behind a tournament's jobs.
void QueueRunner::send(const JobPtr& open) {
  constexpr std::size_t name_length = 16;
  const std::string queue = sha256_hex(this_release() + open->job.kind + dump_json(open->languages))
                                .substr(0, name_length);
  open->state = OpenJob::State::out;
  stream_.add(
      open->job.match, queue,
      encode_job({id_, open->job.match, open->ticket}, open->job, open->parcels, runtime_.limits));
  if (queues_.emplace(queue, open->languages).second) call_the_roll();
}

void QueueRunner::abort(const std::string& match) {
  const auto found = open_.find(match);
  if (found == open_.end()) return local_.abort(match);
  if (found->second->state != OpenJob::State::over)
    conclude(found->second, aborted_record(found->second->job));
}

void QueueRunner::close() {
  for (const auto& [match, open] : open_) abort(match);
}

void QueueRunner::give_up(const JobPtr& open, const HostError& trouble) {
  MatchRecord record = aborted_record(open->job);
  record.host_trouble = trouble;
  conclude(open, std::move(record));
}

void QueueRunner::conclude(const JobPtr& open, MatchRecord record, std::optional<Game> last) {
  open->state = OpenJob::State::over;
  if (record.aborted && !open->holder.empty()) send_orders(open->holder, {open->job.match});
  if (open->live) record.started = open->live->started();
  const auto shared = std::make_shared<const MatchRecord>(std::move(record));
  if (open->live) open->live->finish(shared, std::move(last));
  // The job leaves JetStream only now, when its result is stored.
  deliver(runtime_.clock, open->listener, shared, [this, open](Verdict verdict) {
    stream_.remove(open->job.match, open->receipt);
    open_.erase(open->job.match);
    if (open->live) matches_.retire(*open->live, verdict);
  });
}

bool QueueRunner::is_held(const OpenJob& open) const {
  // Well within the lease, so that a job whose lease has run out is never thought to be held.
  return !open.holder.empty() && runtime_.clock.now() - open.heard < job_lease - 2 * heartbeat;
}

bool QueueRunner::is_queued(const std::string& match) const {
  const auto found = open_.find(match);
  return found != open_.end() && found->second->state <= OpenJob::State::out &&
         !is_held(*found->second);
}

metrics::QueueLevels QueueRunner::levels() const {
  metrics::QueueLevels levels{static_cast<int>(workers_.able_to_play({}).size()), workers_.slots()};
  for (const auto& [match, open] : open_) {
    if (open->state <= OpenJob::State::out)
      ++(is_held(*open) ? levels.jobs_playing : levels.jobs_waiting);
  }
  return levels;
}

std::string QueueRunner::waiting_for(const std::string& tournament) const {
  std::set<LanguageNames> needs;
  for (const auto& [match, open] : open_) {
    if ((tournament.empty() || open->job.tournament == tournament) && is_queued(match))
      needs.insert(open->languages);
  }
  if (needs.empty()) return "";
  if (!nats_.connected()) return "NATS, which cannot be reached";
  if (!stream_.problem().empty()) return "JetStream: " + stream_.problem();
  for (const LanguageNames& needed : needs) {
    if (std::string missing = workers_.missing_for(needed); !missing.empty()) return missing;
  }
  return "";
}

void QueueRunner::look_around() {
  const TimePoint now = runtime_.clock.now();
  alarm_->set(now + heartbeat);
  workers_.forget_the_silent(now);
  const std::string awaited = waiting_for();
  if (std::exchange(logged_waiting_for_, awaited) != awaited && !awaited.empty()) {
    const std::string advice = "; start one with `snakepit worker --queue " + nats_.address() +
                               "`, and the workers' credentials if NATS wants any";
    spdlog::warn("waiting for {}{}", awaited, awaited.starts_with("a worker") ? advice : "");
  }
  // A check that nobody can play would keep its author guessing, and other checks waiting.
  for (const auto& [match, open] : open_) {
    if (open->job.kind != check_kind || now - open->opened < heartbeat || !is_queued(match))
      continue;
    if (const std::string missing = workers_.missing_for(open->languages); !missing.empty())
      give_up(open, HostError("the server is waiting for " + missing));
  }
}

void QueueRunner::call_the_roll() {
  nats_.publish(worker_subject(everyone, "roll_call"), "");
}

}  // namespace snakepit
