#include "snakepit/server/tournament/rating_history.hpp"

#include "snakepit/server/store/ladder.hpp"
#include "snakepit/server/tournament/ladder_ratings.hpp"

namespace snakepit {

RatingHistory::RatingHistory(TournamentServices services)
    : services_(services), alarm_(services.runtime.clock.make_alarm([this] { write_down(); })) {}

void RatingHistory::match_played(const Ruleset& ruleset) {
  changed_.insert(&ruleset);
  if (next_write_ != TimePoint::max()) alarm_->set(next_write_);
}

void RatingHistory::write_down() {
  const TimePoint began = services_.runtime.clock.now();
  next_write_ = TimePoint::max();
  const auto ratings = std::make_shared<std::vector<std::pair<std::string, PastRating>>>();
  const auto rate = [ratings, rulesets = std::exchange(changed_, {})](Database& database) {
    for (const Ruleset* ruleset : rulesets) {
      for (const LadderPlayer& player : rate_ladder(database, *ruleset)) {
        if (player.version == planner_version) continue;
        ratings->emplace_back(player.name, PastRating{std::string(ruleset->name), player.version,
                                                      player.record.games(), player.rating.elo,
                                                      player.rating.margin});
      }
    }
  };
  const auto add = [ratings](Database& database) {
    for (const auto& [name, rating] : *ratings) add_past_rating(database, name, rating);
  };
  // A failure costs one point of a chart, so it is passed over.
  services_.store->read(rate, [this, add, began](const std::optional<Failure>& /*failure*/) {
    services_.store->write(add, [](const std::optional<Failure>& /*failure*/) {});
    // This takes a twentieth of one core at most.
    const TimePoint now = services_.runtime.clock.now();
    next_write_ = now + std::max<Duration>(std::chrono::seconds(2), 20 * (now - began));
    if (!changed_.empty()) alarm_->set(next_write_);
  });
}

}  // namespace snakepit
