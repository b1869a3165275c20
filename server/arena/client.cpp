#include "snakepit/server/arena/client.hpp"

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {

Client::Client(Arena& arena, Peer& peer, std::string address)
    : arena_(arena),
      peer_(peer),
      address_(std::move(address)),
      messages_(arena.settings.limits.max_message_rate, arena.settings.limits.max_message_rate,
                arena.runtime.clock.now()) {}

void Client::receive(const Incoming& incoming) {
  if (refused_ || (session_ && !session_->is_attached_to(peer_))) return;
  const int earned = session_ ? session_->take_turn_count() : 0;
  if (messages_.spend(1 - earned, arena_.runtime.clock.now()) < 0) {
    const auto error = limit_passed(arena_.settings.limits, &Limits::max_message_rate,
                                    "too many messages a second");
    metrics::connection_dropped("message_rate");
    refuse(error.code(), error.what());
  } else {
    act_on(incoming);
  }
}

void Client::act_on(const Incoming& incoming) {
  if (refused_) return;
  if (held_) {
    held_->push_back(incoming);
  } else if (const auto* fault = std::get_if<ErrorMessage>(&incoming)) {
    if (!session_ && (fault->code == "bad_protocol" || fault->code == "bad_hello")) {
      refuse(fault->code, fault->message);
    } else {
      peer_.send_error(fault->code, fault->message);
      if (session_) session_->note_bad_message(*fault);
    }
  } else {
    try {
      std::visit([this](const auto& message) { handle(message); },
                 std::get<ClientMessage>(incoming));
    } catch (const InputError& error) {
      peer_.send_error(error.code(), error.what());
    }
  }
}

void Client::disconnect() {
  for (auto& [id, viewing] : watched_) viewing.stop();
  arena_.lobby.leave(peer_);
  if (session_ && session_->is_attached_to(peer_)) {
    arena_.ladder.leave(*session_);
    arena_.matchmaker.leave_room(*session_);
    arena_.sessions.park(*session_);
  }
}

void Client::refuse(const std::string& code, const std::string& message) {
  refused_ = true;
  peer_.send_error(code, message);
  peer_.close();
}

Session& Client::greeted_session(const char* error_code) const {
  if (!session_) throw InputError(error_code, "send \"hello\" first");
  return *session_;
}

std::shared_ptr<Session> Client::identify(const HelloMessage& hello) {
  if (!hello.token.empty()) {
    const Identity identity = arena_.access.identify(hello.token);
    if (identity.role != Role::entrant) {
      throw InputError("bad_token", "\"token\" is not that of any entrant here");
    }
    auto session = arena_.sessions.entrant(identity.name);
    // Whoever held an earlier token must not keep a way in.
    if (session->is_entrant() && session->token_hash != sha256_hex(hello.token))
      arena_.sessions.expel(session);
    session->rename(identity.name);
    session->token_hash = sha256_hex(hello.token);
    return session;
  }
  if (!hello.resume.empty()) {
    auto session = arena_.sessions.resume(hello.resume);
    if (session->is_entrant() &&
        arena_.access.identify_hash(session->token_hash).role != Role::entrant) {
      throw InputError("bad_token", "the token behind this \"resume\" key has been revoked");
    }
    return session;
  }
  if (arena_.settings.no_guests) {
    throw InputError("no_guests", "this server takes no guests; say hello with a \"token\"");
  }
  const std::string name = hello.name.empty() ? "guest" : hello.name;
  check_name(arena_.settings.limits, "name", name);
  if (arena_.access.is_entrant(std::string(trim(name)))) {
    throw InputError("bad_name", "the \"name\" " + in_quotes(name) +
                                     " is an entrant's; send its \"token\", or choose another");
  }
  return arena_.sessions.open(std::string(trim(name)));
}

void Client::handle(const HelloMessage& hello) {
  if (session_) throw InputError("bad_hello", "this connection has already said \"hello\"");
  held_.emplace();
  arena_.access.refresh([weak = weak_from_this(), hello](const std::optional<Failure>& failure) {
    const auto self = weak.lock();
    if (!self || self->refused_) return;
    self->greet(hello, failure);
    const auto held = std::exchange(self->held_, std::nullopt).value();
    for (const Incoming& incoming : held) self->act_on(incoming);
  });
}

void Client::greet(const HelloMessage& hello, const std::optional<Failure>& failure) {
  if (failure) return refuse(failure->code(), failure->what());
  try {
    session_ = identify(hello);
  } catch (const InputError& error) {
    refuse(error.code(), error.what());
    return;
  }
  // What an earlier connection asked for does not carry over.
  arena_.ladder.leave(*session_);
  arena_.matchmaker.leave_room(*session_);
  session_->attach(peer_.shared_from_this(), address_, hello.resume == session_->resume_key());
}

void Client::handle(const PlayMessage& play) {
  arena_.matchmaker.play(greeted_session("hello_first").shared_from_this(), play);
}

void Client::handle(const MoveMessage& move) {
  Session& session = greeted_session("no_match");
  try {
    session.move(move);
  } catch (const InputError& error) {
    session.note_bad_message({"bad_move", error.what()});
    throw;
  }
}

void Client::handle(const LeaveMessage& leave) {
  Session& session = greeted_session("no_match");
  if (leave.match.empty()) {
    const bool was_on_ladder = arena_.ladder.leave(session);
    if (arena_.matchmaker.leave_room(session) || (was_on_ladder && !session.seated())) return;
  }
  session.leave(leave.match);
}

void Client::handle(const LadderMessage& ladder) {
  Session& session = greeted_session("hello_first");
  if (!session.is_entrant()) {
    throw InputError("forbidden", "the ladder is for entrants; say hello with a \"token\"");
  }
  arena_.ladder.join(session.shared_from_this(), *ladder.ruleset);
}

void Client::handle(const WatchMessage& watch) {
  if (const auto match = arena_.matches.find(watch.match)) {
    handle(UnwatchMessage{watch.match});
    std::erase_if(watched_, [](const auto& entry) { return entry.second.ended(); });
    check_at_most(arena_.settings.limits, &Limits::max_watched, std::ssize(watched_) + 1,
                  "the matches that you watch");
    match->watch(
        watched_.try_emplace(watch.match, match, arena_.runtime.clock, peer_, watch).first->second);
  } else if (const SharedText end = arena_.matches.recent_end(watch.match)) {
    peer_.send(end);
  } else {
    throw InputError("no_match", "\"match\" is " + in_quotes(watch.match) + ", which is not live");
  }
}

void Client::handle(const UnwatchMessage& unwatch) {
  if (const auto entry = watched_.extract(unwatch.match)) entry.mapped().stop();
}

void Client::handle(const BrowseMessage& /*browse*/) {
  arena_.lobby.enter(peer_.shared_from_this());
}

}  // namespace snakepit
