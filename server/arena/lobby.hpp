#pragma once

#include <memory>
#include <unordered_map>

#include "snakepit/server/players/peer.hpp"
#include "snakepit/server/referee/live_matches.hpp"

namespace snakepit {

// Tells those who look at the front page which matches are on, and has planners race for them
// when there are none.
class Lobby {
 public:
  Lobby(Clock& clock, LiveMatches& matches, Runner& runner, bool exhibitions);

  void enter(const std::shared_ptr<Peer>& peer);
  void leave(const Peer& peer);

 private:
  void refresh_soon();
  void refresh();
  void start_exhibition();
  SharedText listing() const;

  Clock& clock_;
  LiveMatches& matches_;
  Runner& runner_;
  bool exhibitions_;
  std::unordered_map<const Peer*, std::weak_ptr<Peer>> visitors_;
  std::unique_ptr<Alarm> alarm_;
  TimePoint next_refresh_;
  std::string exhibition_;
  // The result of one race stays up for a moment before the next begins.
  TimePoint next_exhibition_;
  std::size_t exhibitions_held_ = 0;
};

}  // namespace snakepit
