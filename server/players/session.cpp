#include "snakepit/server/players/session.hpp"

#include <algorithm>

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
               std::optional<TimePoint> awaited_until)
      : session_(std::move(session)), name_(std::move(name)), awaited_until_(awaited_until) {}

  std::string name() const override { return name_; }
  const Session* session() const override { return session_.get(); }
  void tell(const ErrorMessage& error) override { session_->send(share(encode(error))); }

  std::string problem(const PlayerResult& result) const override {
    return result.reason == EndReason::forfeit && !had_turn_ ? "was not connected" : "";
  }

  void start(const std::shared_ptr<Match>& match, int seat) override {
    match_ = match->id();
    session_->seats_[match_] = {.match = match, .number = seat, .seen = session_->connected_};
    if (!session_->connected_) {
      match->drop(seat);
      if (awaited_until_) match->await(seat, *awaited_until_);
      return;
    }
    // A client that goes on to another match has heard how the earlier ones ended.
    for (Ended& ended : session_->ended_) ended.end.reset();
    session_->send(share(encode(match->start_message(seat))));
  }

  void turn(const TurnMessage& turn) override {
    if (!session_->connected_) return;
    had_turn_ = true;
    ++session_->turns_sent_;
    session_->send(share(encode(turn)));
  }

  void out(const OutMessage& out) override {
    session_->send(session_->seats_[match_].out = share(encode(out)));
  }

  void end(const SharedText& end) override { session_->seat_ended(match_, end); }

 private:
  std::shared_ptr<Session> session_;
  std::string name_;
  std::optional<TimePoint> awaited_until_;
  std::string match_;
  bool had_turn_ = false;
};

std::shared_ptr<Player> Session::make_player(std::string name,
                                             std::optional<TimePoint> awaited_until) {
  return std::make_shared<SeatedPlayer>(shared_from_this(), std::move(name), awaited_until);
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
  for (auto& [id, seat] : seats_) {
    const auto match = seat.match.lock();
    if (!match || seat.left || (seat.out && !seat.seen)) continue;
    seat.seen = true;
    send(share(encode(match->start_message(seat.number))));
    if (seat.out) send(seat.out);
    match->rejoin(seat.number);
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
  for (const auto& [id, seat] : seats_) {
    if (const auto match = seat.match.lock()) match->drop(seat.number);
  }
}

void Session::send(SharedText message) const {
  if (const auto peer = peer_.lock()) peer->send(std::move(message));
}

void Session::seat_ended(const std::string& match, const SharedText& end) {
  if (!seats_.extract(match).mapped().seen) return;
  idle_since_ = last_end_at_ = clock_.now();
  ended_.push_back({match, end, connected_});
  if (ended_.size() > ended_matches_kept) ended_.pop_front();
  send(end);
}

Session::Seat* Session::find_seat(const std::string& match, const char* error_code) {
  if (!match.empty()) {
    const auto found = seats_.find(match);
    return found == seats_.end() ? nullptr : &found->second;
  }
  // A seat that is still in play comes before one that only waits for the end.
  Seat* found = nullptr;
  for (auto& [id, seat] : seats_) {
    if (seat.left || (found != nullptr && seat.out)) continue;
    if (found != nullptr && !found->out) {
      throw InputError(error_code, "\"match\" is missing, and you are in more than one match");
    }
    found = &seat;
  }
  return found;
}

void Session::move(const MoveMessage& move) {
  if (const Seat* seat = find_seat(move.match, "bad_move")) {
    if (const auto match = seat->match.lock()) match->submit(seat->number, move);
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
  Seat* seat = find_seat(match, "bad_message");
  if (seat == nullptr) throw InputError("no_match", "you have no such \"match\" or room to leave");
  seat->left = true;
  if (const auto live = seat->match.lock()) live->leave(seat->number);
}

}  // namespace snakepit
