#include "snakepit/server/tournament/contest.hpp"

namespace snakepit {

Contest::Contest(Definition definition)
    : definition_(std::move(definition)),
      scoreboard_(definition_.players.size()),
      format_(make_format(definition_)),
      stage_(format_->next_stage(scoreboard_)) {}

bool Contest::hold_another() {
  if (!stage_ || dealt_ == stage_start_ + stage_->fixtures) return false;
  held_.push_back({dealt_, stage_->tables(dealt_ - stage_start_)});
  ++dealt_;
  return true;
}

std::optional<Fixture> Contest::deal(const std::function<bool(const Fixture&)>& can_start) {
  // Far enough to get past a busy entrant's matches.
  constexpr std::size_t look_ahead = 64;
  for (std::size_t i = 0; i < held_.size() || (i < look_ahead && hold_another()); ++i) {
    if (!can_start(held_[i])) continue;
    Fixture fixture = std::move(held_[i]);
    held_.erase(held_.begin() + static_cast<long>(i));
    return fixture;
  }
  return std::nullopt;
}

void Contest::record(const Fixture& fixture, const Results& results) {
  for (std::size_t i = 0; i < results.size(); ++i) {
    scoreboard_.add(fixture.number, fixture.tables[i], results[i]);
  }
  if (++recorded_ < stage_start_ + stage_->fixtures) return;
  stage_start_ = recorded_;
  stage_ = format_->next_stage(scoreboard_);
}

void Contest::restore(long number, const Results& results) {
  while (dealt_ <= number && hold_another()) {
  }
  const auto has_name = [&](int entrant, const PlayerResult& result) {
    return definition_.players[entrant].name == result.name;
  };
  const auto fits = [&](const auto& table, const auto& stored) {
    return std::ranges::equal(table, stored, has_name);
  };
  if (held_.empty() || held_.back().number != number ||
      !std::ranges::equal(held_.back().tables, results, fits)) {
    throw InputError("storage",
                     "the stored matches do not fit the tournament's schedule; "
                     "start it again with --fresh");
  }
  const Fixture fixture = std::move(held_.back());
  held_.pop_back();
  record(fixture, results);
}

}  // namespace snakepit
