#include "snakepit/server/match/move_queue.hpp"

#include <fmt/format.h>

namespace snakepit {

bool MoveQueue::offer(const MoveMessage& message, int tick, Pace pace, const Limits& limits) {
  if (message.tick) {
    if (*message.tick > tick) {
      throw InputError("bad_move", fmt::format("\"tick\" is {}, but the match is at tick {}",
                                               *message.tick, tick));
    }
    const bool settled =
        has_move() && (pace == Pace::lockstep || entries_.front().source == MoveSource::sent);
    if (*message.tick < tick || settled) return false;
  }

  const auto kept = message.tick ? 0 : std::ssize(entries_);
  check_at_most(limits, &Limits::max_queued_moves, kept + std::ssize(message.then),
                "with \"then\", the queued moves");
  entries_.resize(kept);
  entries_.push_back({message.move, kept == 0 ? MoveSource::sent : MoveSource::queued});
  for (const Direction move : message.then) entries_.push_back({move, MoveSource::queued});
  return kept == 0;
}

std::optional<MoveQueue::Entry> MoveQueue::take() {
  if (entries_.empty()) return std::nullopt;
  const Entry entry = entries_.front();
  entries_.pop_front();
  return entry;
}

}  // namespace snakepit
