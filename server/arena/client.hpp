#pragma once

#include <map>
#include <memory>
#include <string>
#include <variant>

#include "snakepit/server/arena/arena.hpp"
#include "snakepit/server/arena/viewing.hpp"
#include "snakepit/server/runtime/allowance.hpp"

namespace snakepit {

// A decoded message, or what was wrong with it.
using Incoming = std::variant<ClientMessage, ErrorMessage>;

// The protocol as one connection speaks it, on the referee's thread.
class Client : public std::enable_shared_from_this<Client> {
 public:
  // The peer owns the client.
  Client(Arena& arena, Peer& peer, std::string address);

  void receive(const Incoming& incoming);
  // Must be called, once, before the client is destroyed while matches go on.
  void disconnect();

 private:
  void act_on(const Incoming& incoming);
  void handle(const HelloMessage& hello);
  void handle(const PlayMessage& play);
  void handle(const MoveMessage& move);
  void handle(const LeaveMessage& leave);
  void handle(const LadderMessage& ladder);
  void handle(const WatchMessage& watch);
  void handle(const UnwatchMessage& unwatch);
  void handle(const BrowseMessage& browse);

  void greet(const HelloMessage& hello, const std::optional<Failure>& failure);
  std::shared_ptr<Session> identify(const HelloMessage& hello);
  Session& greeted_session(const char* error_code) const;
  void refuse(const std::string& code, const std::string& message);

  Arena& arena_;
  Peer& peer_;
  std::string address_;
  Allowance messages_;
  std::shared_ptr<Session> session_;
  std::map<std::string, Viewing> watched_;
  // What has come while a hello waits for the tokens to be read.
  std::optional<std::vector<Incoming>> held_;
  bool refused_ = false;
};

}  // namespace snakepit
