#include "snakepit/server/players/session.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

constexpr std::size_t ended_matches_kept = 16;
// A move without `match` this soon after an end was meant for the match that ended.
constexpr std::chrono::seconds late_move_window{5};

}  // namespace

class Session::SeatedPlayer final : public Player {
 public:
  SeatedPlayer(std::shared_ptr<Session> session, std::string name,
               std::optional<TimePoint> awaited_until, std::unique_ptr<QueuePlace> place)
      : session_(std::move(session)),
        name_(std::move(name)),
        awaited_until_(awaited_until),
        queue_place_(std::move(place)) {}

  std::string name() const override { return name_; }
  const Session* session() const override { return session_.get(); }
  void tell(const ErrorMessage& error) override { session_->send(share(encode(error))); }

  bool may_be_a_person() const override {
    return !session_->is_entrant() && !session_->sends_ticks_;
  }

  void start(Seat& seat) override {
    seat_ = &seat;
    session_->places_[seat.match().id()] = {
        .seat = seat.shared(), .player = this, .seen = session_->connected_};
    if (!session_->connected_) {
      seat.drop();
      if (awaited_until_) seat.await(*awaited_until_);
      return;
    }
    // A client that goes on to another match has heard how the earlier ones ended.
    for (Ended& ended : session_->ended_) ended.end.reset();
    session_->send(share(encode(seat.start_message())));
  }

  bool get_ready() override {
    return !queue_place_ || !session_->connected_ ||
           queue_place_->enter([this] { seat_->ready(); });
  }

  void turn(const TurnMessage& turn) override {
    if (!session_->connected_) return;
    had_turn_ = true;
    ++session_->turns_sent_;
    session_->send(share(encode(turn)));
  }

  void turn_over(bool in_time) override {
    if (queue_place_)
      in_time ? queue_place_->leave()
              : queue_place_->leave_late(seat_->match().header().timing.tick);
    if (in_time || session_->connected_ || may_be_a_person() || std::exchange(was_away_, true))
      return;
    seat_->blame(BotFault(had_turn_
                              ? fmt::format("lost its connection at tick {}", seat_->match().tick())
                              : "was not connected"));
  }

  void answered() {
    if (queue_place_) queue_place_->answered();
  }

  void out(const OutMessage& out) override {
    session_->send(session_->places_[seat_->match().id()].out = share(encode(out)));
  }

  void end(const SharedText& end) override { session_->seat_ended(seat_->match().id(), end); }

 private:
  std::shared_ptr<Session> session_;
  std::string name_;
  std::optional<TimePoint> awaited_until_;
  std::unique_ptr<QueuePlace> queue_place_;
  Seat* seat_ = nullptr;
  bool had_turn_ = false;
  bool was_away_ = false;
};

std::shared_ptr<Player> Session::make_player(std::string name,
                                             std::optional<TimePoint> awaited_until,
                                             std::unique_ptr<QueuePlace> place) {
  return std::make_shared<SeatedPlayer>(shared_from_this(), std::move(name), awaited_until,
                                        std::move(place));
}

void Session::attach(const std::shared_ptr<Peer>& peer, std::string address, bool carrying_on) {
  if (const auto older = peer_.lock()) {
    older->send_error("replaced", "another connection has taken over as " + in_quotes(name_));
    older->close();
  }
  peer_ = peer;
  connected_ = true;
  address_ = std::move(address);
  send(share(encode(WelcomeMessage{name_, resume_key_})));
  // An end that was written to a connection that had silently died was missed too.
  for (Ended& ended : ended_) {
    const SharedText end = std::exchange(ended.end, nullptr);
    if (end && (carrying_on || !ended.sent)) send(end);
  }
  for (auto& [id, place] : places_) {
    const auto seat = place.seat.lock();
    if (!seat || place.left || (place.out && !place.seen)) continue;
    place.seen = true;
    send(share(encode(seat->start_message())));
    if (place.out) send(place.out);
    seat->rejoin();
  }
}

void Session::expel(const ErrorMessage& error, std::string new_resume_key) {
  if (const auto peer = peer_.lock()) {
    peer->send_error(error.code, error.message);
    peer->close();
  }
  resume_key_ = std::move(new_resume_key);
  detach();
}

void Session::detach() {
  peer_.reset();
  connected_ = false;
  last_seen_ = idle_since_ = clock_.now();
  for (const auto& [id, place] : places_) {
    if (const auto seat = place.seat.lock()) seat->drop();
  }
}

void Session::send(SharedText message) const {
  if (const auto peer = peer_.lock()) peer->send(std::move(message));
}

void Session::seat_ended(const std::string& match, const SharedText& end) {
  if (!places_.extract(match).mapped().seen) return;
  idle_since_ = last_end_at_ = clock_.now();
  ended_.push_back({match, end, connected_});
  if (ended_.size() > ended_matches_kept) ended_.pop_front();
  send(end);
}

Session::Place* Session::find_place(const std::string& match, const char* error_code) {
  if (!match.empty()) {
    const auto found = places_.find(match);
    return found == places_.end() ? nullptr : &found->second;
  }
  // A seat that is still in play comes before one that only waits for the end.
  Place* found = nullptr;
  for (auto& [id, place] : places_) {
    if (place.left || (found != nullptr && place.out)) continue;
    if (found != nullptr && !found->out) {
      throw InputError(error_code, "\"match\" is missing, and you are in more than one match");
    }
    found = &place;
  }
  return found;
}

void Session::note_bad_message(const ErrorMessage& error) {
  const bool is_move = error.code == "bad_move";
  if (!is_move && !is_entrant() && !sends_ticks_) return;
  const BotFault fault(
      fmt::format("sent a bad {}: {}", is_move ? "move" : "message", error.message));
  for (const auto& [id, place] : places_) {
    if (const auto seat = place.seat.lock()) seat->blame(fault);
  }
}

void Session::move(const MoveMessage& move) {
  sends_ticks_ = sends_ticks_ || move.tick;
  if (const Place* place = find_place(move.match, "bad_move")) {
    if (const auto seat = place->seat.lock()) {
      place->player->answered();
      seat->submit(move);
    }
    return;
  }
  const bool just_ended =
      move.match.empty()
          ? seated() || (!ended_.empty() && clock_.now() < last_end_at_ + late_move_window)
          : std::ranges::find(ended_, move.match, &Ended::match) != ended_.end();
  if (just_ended) return;
  throw InputError("no_match", move.match.empty() ? "you are not in a match; send \"play\" first"
                                                  : "\"match\" is " + in_quotes(move.match) +
                                                        ", which you are not in");
}

void Session::leave(const std::string& match) {
  Place* place = find_place(match, "bad_message");
  if (place == nullptr) throw InputError("no_match", "you have no such \"match\" or room to leave");
  place->left = true;
  if (const auto seat = place->seat.lock()) seat->leave();
}

}  // namespace snakepit
