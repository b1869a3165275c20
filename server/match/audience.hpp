#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "snakepit/server/match/player.hpp"

namespace snakepit {

enum class Update : std::uint8_t { snapshot, frame, plan, end };

class Audience;

class Spectator {
 public:
  virtual ~Spectator() = default;

  // A snapshot, then frames and plans, then the end. Must not call the match's non-const methods.
  virtual void show(const Audience& audience, Update update, const SharedText& message) = 0;
  virtual bool wants_plans() const { return false; }
};

// Those who watch one match.
class Audience {
 public:
  explicit Audience(std::function<std::string()> encode_snapshot)
      : encode_snapshot_(std::move(encode_snapshot)) {}

  // It sees nothing until admit_newcomers(), which needs the game to be at hand.
  void add(Spectator& spectator);
  void admit_newcomers();
  void remove(Spectator& spectator);

  void show(Update update, const SharedText& message);
  // All who ask for one while they are shown the same update share it.
  SharedText snapshot() const;

  long size() const { return std::ssize(spectators_); }
  bool has_newcomers() const { return !newcomers_.empty(); }
  bool wants_plans() const;

 private:
  std::function<std::string()> encode_snapshot_;
  std::vector<Spectator*> spectators_;
  std::vector<Spectator*> newcomers_;
  bool showing_ = false;
  mutable SharedText shared_snapshot_;
};

}  // namespace snakepit
