#pragma once

#include <deque>
#include <memory>
#include <string>
#include <unordered_map>

#include "snakepit/server/players/session.hpp"

namespace snakepit {

// Everybody who is connected, or may still come back.
class Sessions {
 public:
  explicit Sessions(const Clock& clock) : clock_(clock) {}

  std::shared_ptr<Session> open(std::string name);
  // Throws InputError if the key is unknown or has expired.
  std::shared_ptr<Session> resume(const std::string& key);
  // An entrant has one session, connected or not, for as long as the server runs.
  std::shared_ptr<Session> entrant(const std::string& name);
  std::vector<std::shared_ptr<Session>> connected_entrants() const;
  // For an entrant whose token is gone: closes its connection and voids its resume key.
  void expel(const std::shared_ptr<Session>& session);
  // Keeps a session whose connection is gone for as long as it has a seat, and a while after.
  void park(Session& session);

 private:
  struct Entry {
    std::shared_ptr<Session> session;
    bool parked = false;
  };

  void forget_old();

  const Clock& clock_;
  std::unordered_map<std::string, Entry> by_key_;
  std::deque<std::pair<TimePoint, std::string>> parked_;
  // By name in lower case.
  std::unordered_map<std::string, std::shared_ptr<Session>> entrants_;
};

}  // namespace snakepit
