#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "snakepit/server/runtime/clock.hpp"

namespace snakepit {

struct NatsSettings {
  // With commas between the nodes of a cluster. Empty without --queue.
  std::string urls;
  // For an address that has none of its own.
  std::string user;
  std::string password;
  std::string token;
  // Files.
  std::string credentials;
  std::string authority;
  std::string certificate;
  std::string key;
};

struct NatsMessage {
  std::string subject;
  std::string reply_to;
  std::string data;
};

// A connection to NATS that mends itself, for the referee's thread. Nothing here waits unless its
// name says so, which is why JetStream is used through requests: the library's calls for it block.
// A handler may throw InputError, which drops the message.
class Nats {
 public:
  enum class Silence : std::uint8_t { nobody_listens, no_answer };
  using OnReply = std::function<void(const std::string& data)>;
  using OnSilence = std::function<void(Silence)>;

  // Replies come to subjects under `inbox`. Throws InputError for bad settings, or if NATS refuses
  // them. A server that is not there yet is no error.
  Nats(Clock& clock, const NatsSettings& settings, const std::string& inbox);
  ~Nats();

  void subscribe(const std::string& subject, std::function<void(const NatsMessage&)> handler);
  // It is dropped while there is no connection.
  void publish(std::string subject, std::string data, std::string reply_to = "");
  // One of the two is called later. A reply that cannot be read counts as none.
  void request(std::string subject, std::string data, OnReply on_reply, OnSilence on_silence = {});
  // For any other thread. Empty if no reply comes.
  std::optional<std::string> wait_for_reply(const std::string& subject, const std::string& data);
  // Throws HostError after some seconds.
  void wait_for_connection() const;

  bool connected() const;
  // Without secrets.
  const std::string& address() const;
  // How much of something long fits in one message.
  std::size_t piece_bytes() const;
  // Whether anything is still to be sent.
  bool any_waiting() const;
  void close();

  // For the first connection if that came late, and for each after a loss.
  Task on_connect;
  // NATS no longer takes the credentials, and so the connection is given up.
  Task on_refused;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace snakepit
