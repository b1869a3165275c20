#include "snakepit/server/tournament/ladder.hpp"

#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

// Pairing in rounds mixes the opponents, and keeps quick bots from filling the disk.
constexpr std::chrono::milliseconds pairing_interval{500};

}  // namespace

Ladder::Ladder(TournamentServices services, const std::vector<const Ruleset*>& for_handed_in)
    : services_(services),
      history_(services),
      alarm_(services.runtime.clock.make_alarm([this] { pair_members(); })) {
  for (const Ruleset* ruleset : for_handed_in)
    handed_in_.try_emplace(ruleset, services, *ruleset, history_);
}

void Ladder::versions_changed() {
  for (auto& [ruleset, ladder] : handed_in_) ladder.wake();
}

void Ladder::join(const std::shared_ptr<Session>& session, const Ruleset& ruleset) {
  if (members_.empty()) alarm_->set(services_.runtime.clock.now() + pairing_interval);
  members_.remove_if(
      [&](const Member& other) { return other.session == session && other.ruleset == &ruleset; });
  members_.push_back({session, &ruleset});
}

bool Ladder::leave(const Session& session) {
  if (!session.is_entrant()) return false;
  return members_.remove_if([&](const Member& other) { return other.session.get() == &session; }) >
         0;
}

void Ladder::pair_members() {
  members_.remove_if([](const Member& member) { return !member.session->connected(); });
  if (members_.empty()) return;
  alarm_->set(services_.runtime.clock.now() + pairing_interval);
  Dice dice(random_seed(), 0);
  std::list<Member> paired;
  for (auto first = members_.begin(); first != members_.end();) {
    std::vector<decltype(first)> rivals;
    for (auto other = std::next(first); other != members_.end() && !first->session->seated();
         ++other) {
      if (other->ruleset == first->ruleset && !other->session->seated()) rivals.push_back(other);
    }
    if (rivals.empty()) {
      const auto absent = handed_in_.find(first->ruleset);
      if (absent != handed_in_.end() && !first->session->seated())
        absent->second.challenge(first->seat());
      ++first;
      continue;
    }
    const auto second = rivals[dice.below(static_cast<int>(rivals.size()))];
    start_ladder_match(
        services_, *first->ruleset, {first->seat(), second->seat()},
        [this](const MatchRecord& record) { history_.match_played(*record.header.rules.ruleset); });
    paired.splice(paired.end(), members_, second);
    paired.splice(paired.end(), members_, first++);
  }
  members_.splice(members_.end(), paired);
}

}  // namespace snakepit
