// The arena's answers to what workers ask.
#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/queue/queue_runner.hpp"
#include "snakepit/server/queue/release.hpp"
#include "snakepit/server/queue/result_message.hpp"
#include "snakepit/server/queue/subjects.hpp"

namespace snakepit {
namespace {

// A job is given up once it has failed this often, on as many workers or on all that there are.
constexpr std::size_t most_failures = 3;
// Workers die for many reasons, but so many on one job are no accident.
constexpr int most_holders_lost = 20;
// After these, a result counts even if its worker stood still, as it would on one machine.
constexpr int most_stalls = 3;

}  // namespace

void QueueRunner::listen() {
  using Method = void (QueueRunner::*)(const Packet&, const Answer&);
  const std::map<std::string, Method> methods{
      {arena_subject(id_, "take"), &QueueRunner::hand_over},
      {arena_subject(id_, "code"), &QueueRunner::send_code},
      {arena_subject(id_, "give_back"), &QueueRunner::take_back},
      {arena_subject(id_, "result"), &QueueRunner::take_result}};
  nats_.subscribe(arena_subject(id_, "*"), [this, methods](const NatsMessage& request) {
    // An answer goes out with the arena's rights, so a worker must not choose just any subject.
    // NATS itself makes those that begin with _R_, for a request from another account.
    const bool may_answer =
        request.reply_to.starts_with("snakepit.worker.") || request.reply_to.starts_with("_R_.");
    const auto method = methods.find(request.subject);
    if (!may_answer || method == methods.end()) return;
    (this->*method->second)(Packet(request.data),
                            [this, to = request.reply_to](const Json& head, std::string_view body) {
                              nats_.publish(to, Packet::encode(head, body));
                            });
  });
  nats_.subscribe(arena_subject(everyone, "status"),
                  [this](const NatsMessage& status) { hear_status(Packet(status.data)); });
}

void QueueRunner::hear_status(const Packet& status) {
  const WorkerStatus worker = WorkerStatus::read(status);
  const bool is_new = worker.slots > 0 && !workers_.by_id().contains(worker.id);
  workers_.hear(worker, runtime_.clock.now());
  if (is_new && on_new_worker) on_new_worker();
  std::vector<std::string> to_drop;
  for (const HeldJob& job : worker.jobs) {
    if (job.arena != id_) continue;
    const auto found = open_.find(job.match);
    if (found == open_.end() || found->second->holder != worker.id) {
      to_drop.push_back(job.match);
    } else {
      found->second->heard = runtime_.clock.now();
      found->second->live->set_tick(job.tick);
    }
  }
  send_orders(worker.id, to_drop);
}

void QueueRunner::send_orders(const std::string& worker, const std::vector<std::string>& to_drop) {
  Json queues = Json::array();
  for (const auto& [name, languages] : queues_)
    queues.push_back({{"name", name}, {"languages", languages}});
  nats_.publish(worker_subject(worker, "orders"), Packet::encode({{"arena", id_},
                                                                  {"release", this_release()},
                                                                  {"queues", std::move(queues)},
                                                                  {"drop", to_drop}}));
}

QueueRunner::JobPtr QueueRunner::job_named_in(const Packet& request) const {
  const auto found = open_.find(request["match"].text());
  return found != open_.end() && found->second->ticket == request["ticket"].text() ? found->second
                                                                                   : nullptr;
}

void QueueRunner::hand_over(const Packet& request, const Answer& answer) {
  const std::string worker = read_id(request["worker"]);
  const std::string receipt = JobStream::read_receipt(request["receipt"]);
  const JobPtr open = job_named_in(request);
  if (!open) return answer({{"verdict", "gone"}}, "");
  // JetStream delivers a job again after its own restart, and while its result waits to be stored.
  if (open->state != OpenJob::State::out || (is_held(*open) && open->holder != worker))
    return answer({{"verdict", "held"}}, "");
  if (!open->holder.empty() && ++open->holders_lost == most_holders_lost) {
    give_up(open, HostError(fmt::format("{} workers were lost while they played one match",
                                        most_holders_lost),
                            workers_failed));
    return answer({{"verdict", "gone"}}, "");
  }
  open->holder = worker;
  open->heard = runtime_.clock.now();
  open->receipt = receipt;
  open->result.clear();
  if (!open->live) {
    open->live =
        std::make_shared<RemoteMatch>(runtime_.clock, nats_, header_of(open->job), open->job.seed,
                                      [this, match = open->job.match] { abort(match); });
    matches_.add(open->live);
  }
  open->live->begin_on(worker);
  answer({{"verdict", "play"}}, "");
}

void QueueRunner::send_code(const Packet& request, const Answer& answer) {
  const auto parcel = shelf_.find(request["hash"].text());
  if (!parcel) return answer(Json::object(), "");
  const auto piece = std::make_shared<std::pair<Json, std::string>>(Json::object(), "");
  const auto read = [piece, &parcel = *parcel, offset = request["offset"].whole(0),
                     bytes = nats_.piece_bytes()] {
    try {
      piece->second = read_piece(parcel, offset, bytes);
    } catch (const HostError& trouble) {
      piece->first["trouble"] = trouble.what();
    }
  };
  runtime_.pool.run(Lane::quick, read, [parcel, piece, answer](Duration /*cpu_time*/) {
    answer(piece->first, piece->second);
  });
}

void QueueRunner::take_back(const Packet& request, const Answer& answer) {
  const JobPtr open = job_named_in(request);
  if (open && open->state == OpenJob::State::out && open->holder == request["worker"].text()) {
    request["cause"] ? count_failure(open, "failed", request["cause"].text())
                     : play_again(open, "given_back");
  }
  answer(Json::object(), "");
}

void QueueRunner::take_result(const Packet& request, const Answer& answer) {
  const JobPtr open = job_named_in(request);
  const bool is_holder = open && open->holder == request["worker"].text();
  if (!is_holder || open->state != OpenJob::State::out) {
    if (!is_holder) metrics::result_came("stale");
    return answer({{"verdict", "gone"}}, "");
  }
  if (request["stood_still"].flag() && open->stalls < most_stalls) {
    ++open->stalls;
    spdlog::warn(
        "the worker {} stood still, which may have made a bot late; match {} is played again",
        in_quotes(workers_.name_of(open->holder)), open->job.match);
    play_again(open, "given_back");
    return answer({{"verdict", "gone"}}, "");
  }
  const std::size_t bytes = request["bytes"].seed();
  if (std::cmp_greater(bytes, runtime_.limits.max_result_bytes)) {
    count_failure(
        open, "refused",
        limit_passed(runtime_.limits, &Limits::max_result_bytes, "its result is too long").what());
    return answer({{"verdict", "refused"}}, "");
  }
  // A piece comes twice if the answer to it was lost.
  if (request["offset"].seed() == open->result.size()) open->result += request.body();
  open->result.size() < bytes ? answer({{"verdict", "more"}, {"offset", open->result.size()}}, "")
                              : check(open, answer);
}

void QueueRunner::check(const JobPtr& open, const Answer& answer) {
  open->state = OpenJob::State::checking;
  const auto outcome = std::make_shared<std::variant<std::string, CheckedResult>>();
  const auto work = [outcome, &job = open->job, text = std::exchange(open->result, {})] {
    try {
      *outcome = check_result(text, job);
    } catch (const std::exception& error) {
      *outcome = error.what();
    }
  };
  runtime_.pool.run(Lane::slow, work, [this, open, outcome, answer](Duration /*cpu_time*/) {
    auto* checked = std::get_if<CheckedResult>(outcome.get());
    answer({{"verdict", checked != nullptr ? "accepted" : "refused"}}, "");
    if (open->state != OpenJob::State::checking) return;
    if (checked == nullptr)
      return count_failure(open, "refused",
                           "its result was refused: " + std::get<std::string>(*outcome));
    metrics::result_came("accepted");
    conclude(open, std::move(checked->record), std::move(checked->game));
  });
}

void QueueRunner::play_again(const JobPtr& open, const char* outcome) {
  metrics::result_came(outcome);
  open->state = OpenJob::State::out;
  open->holder.clear();
  open->result = {};
  stream_.release(open->receipt);
}

void QueueRunner::count_failure(const JobPtr& open, const char* outcome, const std::string& cause) {
  constexpr std::size_t longest_cause = 500;
  const std::string report =
      fmt::format("the worker {} failed: {}", in_quotes(workers_.name_of(open->holder)),
                  printable(first_characters(cause, longest_cause)));
  spdlog::warn("match {} does not count, because {}", open->job.match, report);
  open->failed_on.insert(open->holder);
  const std::set<std::string> tried(open->failed_on.begin(), open->failed_on.end());
  const bool is_hopeless = tried.size() >= most_failures ||
                           std::ranges::includes(tried, workers_.able_to_play(open->languages));
  if (open->failed_on.size() < most_failures || !is_hopeless) return play_again(open, outcome);
  metrics::result_came(outcome);
  give_up(open, HostError(fmt::format("a match failed {} times; the last time, {}",
                                      open->failed_on.size(), report),
                          workers_failed));
}

}  // namespace snakepit
