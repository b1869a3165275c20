#pragma once

#include <deque>
#include <map>
#include <memory>
#include <string>
#include <utility>

#include "snakepit/server/match/match.hpp"
#include "snakepit/server/players/bot_queue.hpp"
#include "snakepit/server/players/peer.hpp"

namespace snakepit {

// Someone who has said hello, with their seats. It outlives the connection, so that they can come
// back.
class Session : public std::enable_shared_from_this<Session> {
 public:
  Session(std::string name, std::string resume_key, const Clock& clock)
      : name_(std::move(name)), resume_key_(std::move(resume_key)), clock_(clock) {}

  // Sends the welcome, then whatever the player needs to carry on. An older connection is closed.
  // `carrying_on` says that it is the same run of the client, which sent its resume key.
  void attach(const std::shared_ptr<Peer>& peer, std::string address, bool carrying_on);
  // Closes the connection, and gives the session a new key.
  void expel(const ErrorMessage& error, std::string new_resume_key);
  void detach();

  // A player that fills one seat on this session's behalf. If the session is not connected, the
  // match waits for it until `awaited_until`. Without a `place` it is asked whenever a tick opens.
  std::shared_ptr<Player> make_player(std::string name, std::optional<TimePoint> awaited_until = {},
                                      std::unique_ptr<QueuePlace> place = nullptr);

  // These throw InputError.
  void move(const MoveMessage& move);
  void leave(const std::string& match);

  // For a message that could not be read. It is noted in each match, since it names none.
  void note_bad_message(const ErrorMessage& error);

  void send(SharedText message) const;

  void rename(std::string name) { name_ = std::move(name); }
  const std::string& name() const { return name_; }
  const std::string& resume_key() const { return resume_key_; }
  const std::string& address() const { return address_; }
  bool is_attached_to(const Peer& peer) const { return peer_.lock().get() == &peer; }
  bool connected() const { return connected_; }
  bool seated() const { return !places_.empty(); }
  long seat_count() const { return std::ssize(places_); }
  // The token that an entrant connected with. Empty for a guest.
  std::string token_hash;
  bool is_entrant() const { return !token_hash.empty(); }
  TimePoint last_seen() const { return connected_ ? clock_.now() : last_seen_; }
  // When it last lost a connection or ended a match.
  TimePoint idle_since() const { return idle_since_; }
  // The turns sent since the last call. Each earns the client one message.
  int take_turn_count() { return std::exchange(turns_sent_, 0); }

 private:
  class SeatedPlayer;

  struct Place {
    std::weak_ptr<Seat> seat;
    // The seat owns it.
    SeatedPlayer* player = nullptr;
    // A match that came and went while the client was away is not mentioned to it.
    bool seen = false;
    bool left = false;
    SharedText out;
  };

  struct Ended {
    std::string match;
    // Kept while the client may have missed it.
    SharedText end;
    bool sent = false;
  };

  Place* find_place(const std::string& match, const char* error_code);
  void seat_ended(const std::string& match, const SharedText& end);

  std::string name_;
  std::string resume_key_;
  const Clock& clock_;
  std::weak_ptr<Peer> peer_;
  bool connected_ = false;
  std::string address_;
  std::map<std::string, Place> places_;
  std::deque<Ended> ended_;
  TimePoint last_seen_;
  TimePoint idle_since_;
  TimePoint last_end_at_;
  int turns_sent_ = 0;
  // It has shown itself to be a program.
  bool sends_ticks_ = false;
};

}  // namespace snakepit
