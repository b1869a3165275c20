#include "snakepit/server/tournament/handed_in_ladder.hpp"

#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

// After a match that found no room, or that this machine could not play.
constexpr std::chrono::seconds pause_after_trouble{5};

// For the first entrant, who has nobody else to play.
LadderSeat stand_in(const Ruleset& ruleset) {
  const Rules rules = make_rules({.name = std::string(ruleset.name)});
  return {parse_entries({{ruleset.shared_board ? "cautious" : "shortcut"}}, rules).front(),
          planner_version};
}

}  // namespace

HandedInLadder::HandedInLadder(TournamentServices services, const Ruleset& ruleset,
                               RatingHistory& history)
    : services_(services),
      ruleset_(ruleset),
      history_(history),
      read_alarm_(services.runtime.clock.make_alarm([this] { read_ratings(); })) {
  wake();
}

void HandedInLadder::wake() {
  stale_ = true;
  if (!reading_) read_alarm_->set(std::max(next_read_, paused_until_));
}

void HandedInLadder::read_ratings() {
  reading_ = true;
  stale_ = false;
  const auto fresh = std::make_shared<std::vector<LadderPlayer>>();
  services_.store->read(
      [fresh, &ruleset = ruleset_](Database& database) { *fresh = rate_ladder(database, ruleset); },
      [this, fresh, began = services_.runtime.clock.now()](const std::optional<Failure>& failure) {
        const TimePoint now = services_.runtime.clock.now();
        reading_ = false;
        // Rating takes a fifth of one core at most.
        next_read_ = now + 4 * (now - began);
        if (failure) {
          paused_until_ = now + pause_after_trouble;
        } else {
          players_ = std::move(*fresh);
        }
        if (stale_) wake();
        deal();
      });
}

void HandedInLadder::deal() {
  const Limits& limits = services_.runtime.limits;
  if (services_.runtime.clock.now() < paused_until_) return wake();
  while (const auto first = least_known(players_, busy_, limits.ladder_games)) {
    // One more, so that a first rating never waits for the long games of slow bots.
    const bool is_new = players_[*first].record.games() == 0;
    if (matches_ >= limits.ladder_matches_at_once + (is_new ? 1 : 0)) return;
    const auto rival = best_rival(players_, players_[*first], busy_, Dice(random_seed(), 0));
    const bool is_alone = std::ranges::count_if(players_, &LadderPlayer::is_current) == 1;
    if (!rival && !is_alone && !is_new) return;
    if (!start({seat_of(*first), rival ? seat_of(*rival) : stand_in(ruleset_)})) return;
  }
}

bool HandedInLadder::challenge(const LadderSeat& connected) {
  if (matches_ >= services_.runtime.limits.ladder_matches_at_once) return false;
  const auto known = std::ranges::find_if(players_, [&](const LadderPlayer& player) {
    return player.version == connected_version && player.name == connected.entry.name;
  });
  const LadderPlayer newcomer{.name = connected.entry.name, .rating = {1500}};
  const auto rival = best_rival(players_, known == players_.end() ? newcomer : *known, busy_,
                                Dice(random_seed(), 0));
  return rival && start({connected, seat_of(*rival)});
}

bool HandedInLadder::start(const std::array<LadderSeat, 2>& seats) {
  std::vector<std::string> taken;
  for (const LadderSeat& seat : seats) {
    if (seat.version > connected_version) taken.push_back(seat.entry.name);
  }
  const auto on_end = [this, taken](const MatchRecord& record) {
    --matches_;
    for (const std::string& name : taken) busy_.erase(name);
    history_.match_played(ruleset_);
    count(record);
  };
  if (!start_ladder_match(services_, ruleset_, seats, on_end)) {
    paused_until_ = services_.runtime.clock.now() + pause_after_trouble;
    wake();
    return false;
  }
  ++matches_;
  busy_.insert(taken.begin(), taken.end());
  return true;
}

// Until the ratings have been read again, it is enough to know who has played.
void HandedInLadder::count(const MatchRecord& record) {
  if (record.aborted) paused_until_ = services_.runtime.clock.now() + pause_after_trouble;
  for (LadderPlayer& player : players_) {
    if (player.is_current && std::ranges::count(record.header.players, player.name) > 0) {
      ++player.record.draws;
    }
  }
  wake();
  deal();
}

LadderSeat HandedInLadder::seat_of(int place) const {
  const LadderPlayer& player = players_[place];
  return {entry_for_version(player.name, player.version), player.version};
}

}  // namespace snakepit
