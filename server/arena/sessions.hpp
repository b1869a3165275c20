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
};

}  // namespace snakepit
