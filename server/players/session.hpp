#pragma once

#include <deque>
#include <map>
#include <memory>
#include <string>
#include <utility>

#include "snakepit/server/match/match.hpp"
#include "snakepit/server/players/peer.hpp"

namespace snakepit {

// Someone who has said hello, with their seats. It outlives the connection, so that they can come
// back.
class Session : public std::enable_shared_from_this<Session> {
 public:
  Session(std::string name, std::string resume_key, const Clock& clock)
      : name_(std::move(name)), resume_key_(std::move(resume_key)), clock_(clock) {}

  // Sends the welcome, then whatever the player needs to carry on. An older connection is closed.
  void attach(const std::shared_ptr<Peer>& peer, std::string address);
  void detach();

  // A player that fills one seat on this session's behalf.
  std::shared_ptr<Player> make_player();

  // These throw InputError.
  void move(const MoveMessage& move);
  void leave(const std::string& match);

  void send(SharedText message) const;

  const std::string& name() const { return name_; }
  const std::string& resume_key() const { return resume_key_; }
  const std::string& address() const { return address_; }
  bool is_attached_to(const Peer& peer) const { return peer_.lock().get() == &peer; }
  bool connected() const { return connected_; }
  bool seated() const { return !seats_.empty(); }
  // When it last lost a connection or ended a match.
  TimePoint idle_since() const { return idle_since_; }
  // The turns sent since the last call. Each earns the client one message.
  int take_turn_count() { return std::exchange(turns_sent_, 0); }

 private:
  class SeatedPlayer;

  struct Seat {
    std::weak_ptr<Match> match;
    int number = 0;
    bool left = false;
    SharedText out;
  };

  struct Ended {
    std::string match;
    // Kept while the client may have missed it.
    SharedText end;
  };

  Seat* find_seat(const std::string& match, const char* error_code);
  void seat_ended(const std::string& match, const SharedText& end);

  std::string name_;
  std::string resume_key_;
  const Clock& clock_;
  std::weak_ptr<Peer> peer_;
  bool connected_ = false;
  std::string address_;
  std::map<std::string, Seat> seats_;
  std::deque<Ended> ended_;
  TimePoint idle_since_;
  TimePoint last_end_at_;
  int turns_sent_ = 0;
};

}  // namespace snakepit
