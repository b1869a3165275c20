#include "snakepit/server/referee/sessions.hpp"

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

constexpr std::chrono::minutes session_memory{2};
constexpr std::size_t most_parked = 5000;

}  // namespace

std::shared_ptr<Session> Sessions::open(std::string name) {
  auto session = std::make_shared<Session>(std::move(name), random_word(26), clock_);
  by_key_[session->resume_key()].session = session;
  return session;
}

std::shared_ptr<Session> Sessions::resume(const std::string& key) {
  const auto found = by_key_.find(key);
  if (found == by_key_.end()) {
    throw InputError("bad_resume", "\"resume\" is unknown or has expired; say hello without it");
  }
  return found->second.session;
}

std::shared_ptr<Session> Sessions::entrant(const std::string& name) {
  auto& session = entrants_[lowercase(name)];
  if (!session) session = open(name);
  return session;
}

std::vector<std::shared_ptr<Session>> Sessions::connected_entrants() const {
  std::vector<std::shared_ptr<Session>> connected;
  for (const auto& [name, session] : entrants_) {
    if (session->connected()) connected.push_back(session);
  }
  return connected;
}

void Sessions::expel(const std::shared_ptr<Session>& session) {
  by_key_.erase(session->resume_key());
  session->expel({"bad_token", "your \"token\" has been revoked"}, random_word(26));
  by_key_[session->resume_key()].session = session;
}

void Sessions::park(Session& session) {
  session.detach();
  if (session.is_entrant()) return;
  const auto found = by_key_.find(session.resume_key());
  if (found != by_key_.end() && !std::exchange(found->second.parked, true)) {
    parked_.emplace_back(clock_.now() + session_memory, session.resume_key());
  }
  forget_old();
}

void Sessions::forget_old() {
  // Each call parks one and looks at a few, so the cost stays constant.
  for (int looks = 0; looks < 4 && !parked_.empty(); ++looks) {
    const bool crowded = parked_.size() > most_parked;
    if (!crowded && clock_.now() < parked_.front().first) return;
    const std::string key = std::move(parked_.front().second);
    parked_.pop_front();
    Entry& entry = by_key_.at(key);
    const Session& session = *entry.session;
    if (session.connected()) {
      entry.parked = false;
    } else if (session.seated() ||
               (!crowded && clock_.now() < session.idle_since() + session_memory)) {
      parked_.emplace_back(clock_.now() + session_memory, key);
    } else {
      by_key_.erase(key);
    }
  }
}

}  // namespace snakepit
