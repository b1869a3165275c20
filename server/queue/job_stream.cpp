#include "snakepit/server/queue/job_stream.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/queue/subjects.hpp"

namespace snakepit {
namespace {

constexpr std::chrono::seconds stream_check_interval{2};

// JetStream's codes.
constexpr int no_such_consumer = 10014;
constexpr int no_such_stream = 10059;
constexpr std::array too_few_nodes{10005, 10023, 10074};

int jetstream_error(const Packet& reply) {
  return reply["error"] ? reply["error"]["err_code"].optional_whole().value_or(-1) : 0;
}

}  // namespace

JobStream::JobStream(Clock& clock, Nats& nats, std::string arena)
    : clock_(clock),
      nats_(nats),
      arena_(std::move(arena)),
      alarm_(clock.make_alarm([this] { check(); })) {
  check();
}

void JobStream::add(const std::string& match, const std::string& queue, std::string text) {
  jobs_[match] = {queue, std::move(text)};
  const bool is_new = queues_.insert(queue).second;
  if (!stream_exists_) return;
  if (is_new) check_consumer(queue);
  send(match);
}

void JobStream::remove(const std::string& match, const std::string& receipt) {
  const auto job = jobs_.extract(match);
  if (!receipt.empty()) return nats_.publish(receipt, "+ACK");
  // If it stays behind, the worker that gets it hears that it is gone.
  if (job && job.mapped().sequence != 0) erase(job.mapped().sequence);
}

void JobStream::send(const std::string& match) {
  Stored& job = jobs_.at(match);
  job.sending = true;
  const auto sent = [this, match](std::uint64_t sequence) {
    if (const auto found = jobs_.find(match); found != jobs_.end()) {
      found->second.sending = false;
      found->second.sequence = sequence;
    } else if (sequence != 0) {
      erase(sequence);
    }
  };
  nats_.request(
      job_subject(job.queue, arena_, match), job.text,
      [this, sent](const std::string& text) {
        const Packet reply(text);
        sent(is_refusal(reply) ? 0 : reply["seq"].seed());
      },
      [sent](Nats::Silence /*silence*/) { sent(0); });
}

void JobStream::erase(std::uint64_t sequence) {
  nats_.request(jetstream_subject("STREAM.MSG.DELETE"),
                dump_json({{"seq", sequence}, {"no_erase", true}}),
                [](const std::string& /*reply*/) {});
}

void JobStream::check() {
  alarm_->set(clock_.now() + stream_check_interval);
  if (!nats_.connected() || std::exchange(checking_, true)) return;
  std::vector<std::string> expected;
  for (const auto& [match, job] : jobs_) {
    if (!job.sending && stream_exists_) expected.push_back(match);
  }
  const auto on_reply = [this, expected](const std::string& text) {
    checking_ = false;
    const Packet reply(text);
    if (jetstream_error(reply) == no_such_stream) return create_stream();
    if (is_refusal(reply)) return;
    if (!std::exchange(stream_exists_, true)) return check();
    if (expected.empty()) problem_.clear();
    for (const std::string& queue : queues_) check_consumer(queue);
    put_back_what_is_missing(expected, reply["state"]["subjects"]);
  };
  nats_.request(jetstream_subject("STREAM.INFO"),
                dump_json({{"subjects_filter", job_subject("*", arena_, "*")}}), on_reply,
                [this](Nats::Silence silence) {
                  checking_ = false;
                  problem_ = silence == Nats::Silence::nobody_listens
                                 ? "it is switched off; start nats-server with -js"
                                 : "it does not answer; does this user have the arena's rights?";
                });
}

void JobStream::put_back_what_is_missing(const std::vector<std::string>& expected,
                                         const Field& subjects) {
  for (const std::string& match : expected) {
    const auto job = jobs_.find(match);
    if (job == jobs_.end()) continue;
    const bool is_there = subjects && subjects[job_subject(job->second.queue, arena_, match)];
    is_there ? problem_.clear() : send(match);
  }
}

void JobStream::create_stream() {
  stream_exists_ = false;
  // The jobs of an arena that was killed go by themselves in the end.
  const std::chrono::nanoseconds kept = std::chrono::hours(24);
  const Json settings{{"name", job_stream},       {"subjects", {job_subject("*", "*", "*")}},
                      {"retention", "workqueue"}, {"storage", "file"},
                      {"max_age", kept.count()},  {"num_replicas", replicas_}};
  nats_.request(
      jetstream_subject("STREAM.CREATE"), dump_json(settings), [this](const std::string& text) {
        const Packet reply(text);
        if (replicas_ > 1 && std::ranges::count(too_few_nodes, jetstream_error(reply)) > 0) {
          --replicas_;
          create_stream();
        } else if (!is_refusal(reply)) {
          check();
        }
      });
}

void JobStream::check_consumer(const std::string& queue) {
  nats_.request(
      jetstream_subject("CONSUMER.INFO", queue), "", [this, queue](const std::string& text) {
        if (jetstream_error(Packet(text)) != no_such_consumer) return;
        const Json settings{
            {"durable_name", queue},    {"filter_subject", job_subject(queue, "*", "*")},
            {"ack_policy", "explicit"}, {"ack_wait", std::chrono::nanoseconds(job_lease).count()},
            {"max_ack_pending", -1},    {"max_waiting", 100'000}};
        nats_.request(jetstream_subject("CONSUMER.DURABLE.CREATE", queue),
                      dump_json({{"stream_name", job_stream}, {"config", settings}}),
                      [this](const std::string& created) { is_refusal(Packet(created)); });
      });
}

bool JobStream::is_refusal(const Packet& reply) {
  if (reply["error"])
    problem_ = printable(reply["error"]["description"].text_or("it gives no reason"));
  return static_cast<bool>(reply["error"]);
}

std::string JobStream::read_receipt(const Field& field) {
  std::string subject = field.text();
  const auto is_plain = [](unsigned char letter) {
    return letter > ' ' && letter != '*' && letter != '>';
  };
  constexpr std::size_t longest = 256;
  if (!subject.starts_with(fmt::format("$JS.ACK.{}.", job_stream)) || subject.size() > longest ||
      subject.ends_with('.') || subject.find("..") != std::string::npos ||
      !std::ranges::all_of(subject, is_plain)) {
    field.reject("the subject that acknowledges a job");
  }
  return subject;
}

}  // namespace snakepit
