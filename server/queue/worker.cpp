#include "snakepit/server/queue/worker.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/toolchain.hpp"
#include "snakepit/server/queue/release.hpp"
#include "snakepit/server/queue/remote_match.hpp"
#include "snakepit/server/queue/result_message.hpp"
#include "snakepit/server/queue/subjects.hpp"

namespace snakepit {
namespace {

constexpr std::chrono::milliseconds worker_tick{50};
// A longer gap between two of its ticks means that this process was frozen or starved.
constexpr std::chrono::milliseconds least_stall{200};
constexpr std::chrono::seconds longest_rest{30};
// A job is dropped once its arena has not answered so many heartbeats.
constexpr int most_unanswered = 10;
// The code of a HostError that says nothing against the job or this machine.
constexpr const char* cut_off = "cut_off";

LanguageNames installed_languages(const Languages& languages) {
  LanguageNames names;
  for (const Language& language : languages) {
    try {
      find_toolchain(language);
      names.insert(language.name);
    } catch (const HostError& missing) {
      spdlog::info("{}", missing.what());
    }
  }
  return names;
}

Source fetch_code(Nats& nats, const std::string& arena, const std::string& hash, std::size_t size) {
  std::string bytes;
  while (bytes.size() < size) {
    const auto text = nats.wait_for_reply(
        arena_subject(arena, "code"), Packet::encode({{"hash", hash}, {"offset", bytes.size()}}));
    const Packet piece(text ? std::string_view(*text) : "{}");
    if (piece["trouble"]) throw HostError(piece["trouble"].text());
    if (piece.body().empty()) throw HostError("the arena did not send a bot's files", cut_off);
    bytes += piece.body();
  }
  return unpack_parcel(bytes, hash);
}

bool blames_a_bot(const MatchRecord& record) {
  return std::ranges::any_of(record.results, [](const PlayerResult& result) {
    return result.late_moves > 0 || result.reason == EndReason::forfeit;
  });
}

}  // namespace

// It watches its own match for the arena's spectators, since that keeps the moves at hand, and has
// planners keep the match's pace.
struct Worker::Taken final : Spectator {
  enum class State : std::uint8_t { asking, playing, sending };

  void show(const Audience& /*audience*/, Update /*update*/,
            const SharedText& /*message*/) override {}

  void stop_watching() {
    if (const auto match = std::exchange(watched, {}).lock()) match->unwatch(*this);
  }

  JobOrigin origin;
  // The subject that acknowledges it to JetStream.
  std::string receipt;
  State state = State::asking;
  int unanswered = 0;
  // Its arena had not lately been heard from.
  bool is_doubtful = false;
  bool stood_still = false;
  std::weak_ptr<Match> watched;
  TimePoint watched_until;
  std::string result;
  std::unique_ptr<Alarm> retry;
};

Worker::Worker(const WorkerSettings& settings, Runtime runtime, Nats& nats, Runner& runner,
               LiveMatches& matches, Builds& builds)
    : status_{settings.id, settings.name, this_release(), settings.slots,
              installed_languages(builds.languages())},
      runtime_(runtime),
      nats_(nats),
      runner_(runner),
      matches_(matches),
      puller_(runtime.clock, nats, settings.id,
              [this](const NatsMessage& job) {
                const bool had_room = has_room();
                take(job);
                return had_room;
              }),
      alarm_(runtime.clock.make_alarm([this] { tick(); })),
      last_tick_(runtime.clock.now()),
      next_rest_(heartbeat) {
  builds.check_sandbox();
  nats_.subscribe(worker_subject(status_.id, "orders"),
                  [this](const NatsMessage& orders) { follow_orders(Packet(orders.data)); });
  nats_.subscribe(worker_subject(status_.id, "moves"),
                  [this](const NatsMessage& request) { send_moves(request); });
  nats_.subscribe(worker_subject(everyone, "roll_call"),
                  [this](const NatsMessage& /*call*/) { report(); });
  nats_.on_connect = [this] {
    puller_.start_afresh();
    beat();
  };
  spdlog::info("the worker {} of release {} takes jobs from {}, with {} slots and the languages {}",
               in_quotes(status_.name), status_.release, nats_.address(), status_.slots,
               printable(fmt::format("{}", fmt::join(status_.languages, ", "))));
  alarm_->set(last_tick_);
}

void Worker::close() {
  status_.slots = 0;
  for (const auto& [match, job] : std::map(jobs_)) {
    if (job->state == Taken::State::playing) give_back(job);
  }
  report();
}

bool Worker::is_sending() const {
  return nats_.connected() &&
         std::ranges::any_of(jobs_, [](const auto& job) { return !job.second->is_doubtful; });
}

void Worker::tick() {
  note_any_stall();
  alarm_->set(last_tick_ + worker_tick);
  if (last_tick_ >= next_beat_) beat();
  ask_for_more();
}

void Worker::note_any_stall() {
  const TimePoint now = runtime_.clock.now();
  if (now - std::exchange(last_tick_, now) < least_stall) return;
  for (const auto& [match, job] : jobs_) {
    if (job->state == Taken::State::playing) job->stood_still = true;
  }
}

void Worker::beat() {
  next_beat_ = runtime_.clock.now() + heartbeat;
  std::erase_if(arenas_heard_, [&](const auto& arena) {
    return runtime_.clock.now() - arena.second > 2 * heartbeat;
  });
  for (const auto& [match, job] : std::map(jobs_)) {
    if (runtime_.clock.now() > job->watched_until) job->stop_watching();
    if (nats_.connected() && ++job->unanswered > most_unanswered) {
      spdlog::warn("dropping match {}, since its arena is gone", match);
      drop(job);
    } else {
      nats_.publish(job->receipt, "+WPI");
    }
  }
  report();
}

void Worker::report() {
  status_.jobs.clear();
  for (const auto& [match, job] : jobs_) {
    const auto live = matches_.find(match);
    if (job->state != Taken::State::asking)
      status_.jobs.push_back({job->origin.arena, match, live ? live->tick() : 0});
  }
  nats_.publish(arena_subject(everyone, "status"), status_.encode());
}

void Worker::follow_orders(const Packet& orders) {
  if (const std::string release = orders["release"].text(); release != status_.release) {
    if (other_releases_.insert(release).second)
      spdlog::warn("an arena has release {}, and this worker has {}, so it takes none of its jobs",
                   in_quotes(release), status_.release);
    return;
  }
  const std::string arena = orders["arena"].text();
  arenas_heard_[arena] = runtime_.clock.now();
  const std::vector<std::string> to_drop = read_texts(orders["drop"]);
  for (const auto& [match, job] : std::map(jobs_)) {
    if (job->origin.arena != arena) continue;
    job->unanswered = 0;
    if (job->state == Taken::State::playing && std::ranges::count(to_drop, match) > 0) drop(job);
  }
  orders["queues"].each([&](const Field& queue) {
    const std::vector<std::string> needed = read_texts(queue["languages"]);
    if (status_.can_play({needed.begin(), needed.end()})) puller_.add_queue(read_id(queue["name"]));
  });
  ask_for_more();
}

bool Worker::has_room() const {
  const TimePoint now = runtime_.clock.now();
  int busy = 0;
  int sending = 0;
  for (const auto& [match, job] : jobs_) {
    // Results on their way take no slot, unless they pile up. Nor do the jobs of a dead arena.
    if (job->state == Taken::State::sending && ++sending <= status_.slots) continue;
    if (!job->is_doubtful) ++busy;
  }
  return busy < status_.slots && now >= rests_until_;
}

void Worker::ask_for_more() {
  if (nats_.connected() && has_room()) puller_.pull();
}

void Worker::take(const NatsMessage& delivery) {
  const auto job = std::make_shared<Taken>();
  job->receipt = delivery.reply_to;
  try {
    job->origin = JobOrigin::read(Packet(delivery.data));
  } catch (const InputError&) {
    return nats_.publish(job->receipt, "+TERM");
  }
  if (jobs_.contains(job->origin.match)) return;
  // An earlier attempt here may still be ending.
  if (!has_room() || matches_.find(job->origin.match)) return nats_.publish(job->receipt, "-NAK");
  job->is_doubtful = !arenas_heard_.contains(job->origin.arena);
  jobs_[job->origin.match] = job;

  Json request = request_about(*job);
  request["receipt"] = job->receipt;
  const auto pass = [this, job](bool is_gone) {
    // An arena that was only away for a moment puts the job back.
    if (is_gone) nats_.publish(job->receipt, "+TERM");
    drop(job);
  };
  nats_.request(
      arena_subject(job->origin.arena, "take"), Packet::encode(request),
      [this, job, pass, text = delivery.data](const std::string& reply) {
        const std::string verdict = Packet(reply)["verdict"].text();
        verdict == "play" && holds(job) ? play(job, text) : pass(verdict == "gone");
      },
      [pass](Nats::Silence /*silence*/) { pass(true); });
  ask_for_more();
}

void Worker::play(const TakenPtr& job, const std::string& text) {
  if (status_.slots == 0 || (job->is_doubtful && !has_room())) return give_back(job);
  job->state = Taken::State::playing;
  job->is_doubtful = false;
  try {
    runner_.start(
        decode_job(Packet(text), std::bind_front(fetch_code, std::ref(nats_), job->origin.arena)),
        {[this, job](const SharedRecord& record, const Runner::Announce& announce) {
          announce({});
          finish(job, record);
        }});
  } catch (const InputError& error) {
    give_back(job, error.code() == "busy" ? "" : error.what());
    rest_after_failure();
  }
}

void Worker::finish(const TakenPtr& job, const SharedRecord& record) {
  if (!holds(job)) return;
  if (record->aborted) {
    const auto& trouble = record->host_trouble;
    give_back(job, trouble && std::string_view(trouble->code()) != cut_off ? trouble->what() : "");
    return rest_after_failure();
  }
  note_any_stall();
  job->stood_still = job->stood_still && blames_a_bot(*record);
  job->state = Taken::State::sending;
  runtime_.pool.run(
      Lane::quick, [&job = *job, record] { job.result = encode_result(*record); },
      [this, job](Duration /*cpu_time*/) { send_result(job, 0); });
  ask_for_more();
}

void Worker::send_result(const TakenPtr& job, std::size_t offset) {
  if (!holds(job)) return;
  Json request = request_about(*job);
  request.update(
      {{"bytes", job->result.size()}, {"offset", offset}, {"stood_still", job->stood_still}});
  const auto on_reply = [this, job](const std::string& text) {
    const Packet reply(text);
    const std::string verdict = reply["verdict"].text();
    if (verdict == "more")
      return send_result(job, std::min(reply["offset"].seed(), job->result.size()));
    if (verdict == "accepted") next_rest_ = heartbeat;
    if (verdict == "refused") {
      spdlog::warn("the arena refused the result of match {}", job->origin.match);
      rest_after_failure();
    }
    drop(job);
  };
  nats_.request(
      arena_subject(job->origin.arena, "result"),
      Packet::encode(request, std::string_view(job->result).substr(offset, nats_.piece_bytes())),
      on_reply, [this, job, offset](Nats::Silence /*silence*/) {
        job->retry = runtime_.clock.make_alarm(
            [this, weak = std::weak_ptr(job), offset] { send_result(weak.lock(), offset); });
        job->retry->set(runtime_.clock.now() + std::chrono::milliseconds(500));
      });
}

// If the arena does not hear of it, the lease runs out instead.
void Worker::give_back(const TakenPtr& job, const std::string& cause) {
  Json request = request_about(*job);
  if (!cause.empty()) request["cause"] = cause;
  nats_.request(arena_subject(job->origin.arena, "give_back"), Packet::encode(request),
                [](const std::string& /*reply*/) {});
  drop(job);
}

void Worker::drop(const TakenPtr& job) {
  if (!holds(job)) return;
  jobs_.erase(job->origin.match);
  job->stop_watching();
  runner_.abort(job->origin.match);
  runtime_.clock.post([this] { ask_for_more(); });
}

// A broken worker fails quickly, and would otherwise take the jobs from the sound ones.
void Worker::rest_after_failure() {
  if (runtime_.clock.now() < rests_until_) return;
  rests_until_ = runtime_.clock.now() + next_rest_;
  next_rest_ = std::min<Duration>(2 * next_rest_, longest_rest);
}

bool Worker::holds(const TakenPtr& job) const {
  const auto found = jobs_.find(job->origin.match);
  return found != jobs_.end() && found->second == job;
}

Json Worker::request_about(const Taken& job) const {
  return {{"worker", status_.id}, {"match", job.origin.match}, {"ticket", job.origin.ticket}};
}

void Worker::send_moves(const NatsMessage& request) {
  const Packet asked(request.data);
  const auto job = jobs_.find(asked["match"].text());
  const auto match = job == jobs_.end() ? nullptr : matches_.find_here(job->first);
  if (match) {
    job->second->watched_until = runtime_.clock.now() + heartbeat;
    if (std::exchange(job->second->watched, match).expired()) match->watch(*job->second);
  }
  nats_.publish(request.reply_to,
                encode_moves(match ? match->recording() : nullptr, asked["from"].whole(0)));
}

}  // namespace snakepit
