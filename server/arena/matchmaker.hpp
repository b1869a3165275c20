#pragma once

#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "snakepit/server/arena/guest_quotas.hpp"
#include "snakepit/server/players/session.hpp"
#include "snakepit/server/referee/runner.hpp"
#include "snakepit/server/store/store.hpp"

namespace snakepit {

// Turns `play` requests into unrated matches: at once, or when a room has filled.
class Matchmaker {
 public:
  Matchmaker(Runtime runtime, Runner& runner, Store* store)
      : limits_(runtime.limits),
        runner_(runner),
        store_(store),
        quotas_(runtime.limits, runtime.clock) {}

  // Throws InputError.
  void play(const std::shared_ptr<Session>& session, const PlayMessage& play);
  // Returns whether the session was in a room.
  bool leave_room(const Session& session);

 private:
  using Party = std::vector<std::shared_ptr<Session>>;

  struct Room {
    PlayMessage settings;
    int seats = 0;
    Party party;
  };

  void check(const Session& host, const PlayMessage& play, int seats);
  void join_room(const std::shared_ptr<Session>& session, const PlayMessage& play);
  void launch(const std::shared_ptr<Session>& host, const Party& party, const PlayMessage& play);

  const Limits& limits_;
  Runner& runner_;
  Store* store_;
  GuestQuotas quotas_;
  std::map<std::string, Room> rooms_;
  std::unordered_map<const Session*, std::string> room_of_;
};

}  // namespace snakepit
