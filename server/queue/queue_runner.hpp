#pragma once

#include "snakepit/server/queue/job_stream.hpp"
#include "snakepit/server/queue/open_job.hpp"
#include "snakepit/server/referee/live_matches.hpp"
#include "snakepit/server/runtime/metrics.hpp"
#include "snakepit/server/store/store.hpp"

namespace snakepit {

// Sends jobs to workers and checks what comes back. A job with a seat that cannot travel goes to
// the local runner.
class QueueRunner final : public Runner {
 public:
  QueueRunner(Runtime runtime, Nats& nats, Runner& local, LiveMatches& matches, Builds& builds,
              const Store* store);

  void check_room(std::span<const Job> jobs) const override;
  bool is_busy(const Entry& entry) const override { return local_.is_busy(entry); }
  std::string start(const Job& job, Listener listener) override;
  void abort(const std::string& match) override;
  bool can_send_away(const Entry& entry) const override;
  int jobs_for_workers() const override;
  bool is_queued(const std::string& match) const override;

  // Withdraws every job.
  void close();

  const KnownWorkers& workers() const { return workers_; }
  metrics::QueueLevels levels() const;
  // What keeps jobs from being played, such as "a worker". It looks at all, or at one tournament's.
  std::string waiting_for(const std::string& tournament = "") const;

  Task on_new_worker;

 private:
  using JobPtr = std::shared_ptr<OpenJob>;
  using Answer = std::function<void(const Json& head, std::string_view body)>;

  // These are in queue_runner.cpp.
  void pack(const JobPtr& open, std::size_t seat);
  void send(const JobPtr& open);
  void conclude(const JobPtr& open, MatchRecord record, std::optional<Game> last = {});
  void give_up(const JobPtr& open, const HostError& trouble);
  void look_around();
  void call_the_roll();
  bool is_held(const OpenJob& open) const;

  // These answer workers, and are in worker_requests.cpp.
  void listen();
  void hear_status(const Packet& status);
  void send_orders(const std::string& worker, const std::vector<std::string>& to_drop);
  JobPtr job_named_in(const Packet& request) const;
  void hand_over(const Packet& request, const Answer& answer);
  void send_code(const Packet& request, const Answer& answer);
  void take_back(const Packet& request, const Answer& answer);
  void take_result(const Packet& request, const Answer& answer);
  void check(const JobPtr& open, const Answer& answer);
  void play_again(const JobPtr& open, const char* outcome);
  void count_failure(const JobPtr& open, const char* outcome, const std::string& cause);

  Runtime runtime_;
  Nats& nats_;
  Runner& local_;
  LiveMatches& matches_;
  Builds& builds_;
  const Store* store_;
  // New with each start, since the store says what is still to be played.
  std::string id_;
  JobStream stream_;
  CodeShelf shelf_;
  KnownWorkers workers_;
  std::map<std::string, JobPtr> open_;
  // The languages that each queue's jobs need, by its name.
  std::map<std::string, LanguageNames> queues_;
  std::unique_ptr<Alarm> alarm_;
  std::string logged_waiting_for_;
};

}  // namespace snakepit
