#pragma once

#include <map>
#include <set>

#include "snakepit/server/queue/nats.hpp"
#include "snakepit/server/queue/packet.hpp"

namespace snakepit {

// One arena's jobs in JetStream, which leases them to workers. Each queue is a consumer of one
// stream. Whatever NATS has lost, from a job to the stream itself, is put back.
class JobStream {
 public:
  JobStream(Clock& clock, Nats& nats, std::string arena);

  void add(const std::string& match, const std::string& queue, std::string text);
  // `receipt` is the subject that acknowledges its latest delivery, if a worker has passed that on.
  void remove(const std::string& match, const std::string& receipt);
  // Has the job delivered again.
  void release(const std::string& receipt) { nats_.publish(receipt, "-NAK"); }
  // Also happens by itself, every few seconds.
  void check();

  // What JetStream last refused, unless that has passed.
  const std::string& problem() const { return problem_; }

  // Throws InputError unless the field is a subject on which nothing but a job is acknowledged.
  static std::string read_receipt(const Field& field);

 private:
  struct Stored {
    std::string queue;
    std::string text;
    // Its place in the stream, or 0 if that is not known.
    std::uint64_t sequence = 0;
    bool sending = false;
  };

  void send(const std::string& match);
  void erase(std::uint64_t sequence);
  void put_back_what_is_missing(const std::vector<std::string>& expected, const Field& subjects);
  void create_stream();
  void check_consumer(const std::string& queue);
  // Whether the reply is an error, which it then notes.
  bool is_refusal(const Packet& reply);

  Clock& clock_;
  Nats& nats_;
  std::string arena_;
  std::map<std::string, Stored> jobs_;
  std::set<std::string> queues_;
  std::unique_ptr<Alarm> alarm_;
  std::string problem_;
  // Lowered if NATS has fewer nodes.
  int replicas_ = 3;
  bool stream_exists_ = false;
  bool checking_ = false;
};

}  // namespace snakepit
