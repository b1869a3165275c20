#include "snakepit/server/tournament/contest.hpp"

namespace snakepit {

Contest::Contest(Definition definition)
    : definition_(std::move(definition)),
      scoreboard_(definition_.players.size()),
      format_(make_format(definition_)),
      stage_(format_->next_stage(scoreboard_)) {
  for (const Entry& player : definition_.players) {
    entrant_named_.emplace(player.name, entrant_named_.size());
  }
  if (!definition_.roster) return;
  // Only formats of one stage can be amended.
  for (long number = 0; number < stage_->fixtures; ++number)
    recorded_ += stage_->tables(number).empty() ? 1 : 0;
}

bool Contest::hold_another() {
  while (stage_ && dealt_ < stage_start_ + stage_->fixtures) {
    const long number = dealt_++;
    if (definition_.roster && stage_->tables(number).empty()) continue;
    held_.push_back({number});
    return true;
  }
  return false;
}

std::optional<Fixture> Contest::deal(const std::function<bool(const Fixture&)>& can_start) {
  // Far enough to get past a busy entrant's matches.
  constexpr std::size_t look_ahead = 64;
  for (std::size_t i = 0; i < held_.size() || (i < look_ahead && hold_another()); ++i) {
    if (held_[i].tables.empty()) held_[i].tables = stage_->tables(held_[i].number - stage_start_);
    if (!can_start(held_[i])) continue;
    Fixture fixture = std::move(held_[i]);
    held_.erase(held_.begin() + static_cast<long>(i));
    return fixture;
  }
  return std::nullopt;
}

std::optional<long> Contest::next_fixture() {
  return !held_.empty() || hold_another() ? std::optional(held_.front().number) : std::nullopt;
}

void Contest::record(const Fixture& fixture, const Results& results) {
  format_->count(scoreboard_, fixture.number, fixture.tables, results);
  matches_ += std::ssize(results);
  if (++recorded_ < stage_start_ + stage_->fixtures) return;
  stage_start_ = recorded_;
  stage_ = format_->next_stage(scoreboard_);
}

void Contest::restore(long number, const Results& results) {
  while (dealt_ <= number && hold_another()) {
  }
  Fixture stored{number};
  bool fits = !results.empty() && !held_.empty() && held_.back().number == number;
  for (const auto& match : results) {
    auto& table = stored.tables.emplace_back();
    for (const PlayerResult& result : match) {
      const auto entrant = entrant_named_.find(result.name);
      fits = fits && entrant != entrant_named_.end();
      if (fits) table.push_back(entrant->second);
    }
  }
  if (fits && stored.tables[0].size() == 2) {
    format_->recall(number - stage_start_, stored.tables[0][0], stored.tables[0][1]);
  }
  if (!fits || stored.tables != stage_->tables(number - stage_start_)) {
    throw InputError("storage",
                     "the stored matches do not fit the tournament's schedule; "
                     "start it again with --fresh");
  }
  held_.pop_back();
  record(stored, results);
}

}  // namespace snakepit
