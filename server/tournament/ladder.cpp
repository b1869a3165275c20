#include "snakepit/server/tournament/ladder.hpp"

#include <nlohmann/json.hpp>
#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/referee/archive.hpp"
#include "snakepit/server/runtime/secrets.hpp"
#include "snakepit/server/store/ladder.hpp"
#include "snakepit/server/tournament/scoreboard.hpp"

namespace snakepit {
namespace {

// Pairing in rounds mixes the opponents, and keeps quick bots from filling the disk.
constexpr std::chrono::milliseconds pairing_interval{500};

void rate_ladder_match(Database& database, const MatchRecord& match) {
  if (match.aborted) return;
  const auto& results = match.results;
  for (const int seat : {0, 1}) {
    const HeadToHead game = outcome_against(results[seat], results[1 - seat]);
    add_to_ladder(database, {std::string(match.header.rules.ruleset->name), results[seat].name,
                             results[1 - seat].name, game.wins, game.draws, game.losses});
  }
}

}  // namespace

Ladder::Ladder(Runtime runtime, Runner& runner, Store* store)
    : runtime_(runtime),
      runner_(runner),
      store_(store),
      alarm_(runtime.clock.make_alarm([this] { pair_climbers(); })) {}

void Ladder::join(const std::shared_ptr<Session>& session, const Ruleset& ruleset) {
  if (climbers_.empty()) alarm_->set(runtime_.clock.now() + pairing_interval);
  climbers_.remove_if(
      [&](const Climber& other) { return other.session == session && other.ruleset == &ruleset; });
  climbers_.push_back({session, &ruleset});
}

bool Ladder::leave(const Session& session) {
  if (!session.is_entrant()) return false;
  return climbers_.remove_if(
             [&](const Climber& other) { return other.session.get() == &session; }) > 0;
}

void Ladder::pair_climbers() {
  climbers_.remove_if([](const Climber& climber) { return !climber.session->connected(); });
  if (climbers_.empty()) return;
  alarm_->set(runtime_.clock.now() + pairing_interval);
  Dice dice(random_seed(), 0);
  std::list<Climber> paired;
  for (auto first = climbers_.begin(); first != climbers_.end();) {
    std::vector<decltype(first)> rivals;
    for (auto other = std::next(first); other != climbers_.end() && !first->session->seated();
         ++other) {
      if (other->ruleset == first->ruleset && !other->session->seated()) rivals.push_back(other);
    }
    if (rivals.empty()) {
      ++first;
      continue;
    }
    const auto second = rivals[dice.below(static_cast<int>(rivals.size()))];
    start_match(*first, *second);
    paired.splice(paired.end(), climbers_, second);
    paired.splice(paired.end(), climbers_, first++);
  }
  climbers_.splice(climbers_.end(), paired);
}

void Ladder::start_match(const Climber& first, const Climber& second) {
  Job job{.rules = make_rules({.name = std::string(first.ruleset->name)}),
          .timing = make_timing(Pace::lockstep, std::nullopt),
          .seed = random_seed(),
          .kind = "ladder"};
  for (const auto& session : {first.session, second.session}) {
    job.seats.push_back(entry_for_client(session->name(), session->resume_key()));
  }
  try {
    runner_.start(job,
                  {archive_in(store_, runtime_.limits.keep_ladder_matches, rate_ladder_match)});
  } catch (const InputError& error) {
    spdlog::debug("no ladder match: {}", error.what());
  }
}

Json ladder_ratings(Database& database, const Ruleset& ruleset) {
  std::map<std::string, int> numbers;
  std::vector<std::string> names;
  const auto number_of = [&](const std::string& name) {
    const auto [entry, is_new] = numbers.try_emplace(lowercase(name), names.size());
    if (is_new) names.push_back(name);
    return entry->second;
  };
  Meetings meetings;
  for (const LadderRow& row : ladder_rows(database, std::string(ruleset.name))) {
    const int player = number_of(row.name);
    const int rival = number_of(row.rival);
    meetings.resize(names.size());
    meetings[player][rival] = {row.wins, row.draws, row.losses};
  }
  const std::vector<Rating> ratings = rate_players(meetings);

  std::vector<Json> rows;
  for (std::size_t player = 0; player < names.size(); ++player) {
    HeadToHead all;
    for (const auto& meeting : meetings[player]) all += meeting.second;
    rows.push_back({{"name", names[player]},
                    {"rules", ruleset.name},
                    {"rating", ratings[player].elo},
                    {"margin_rating", ratings[player].margin},
                    {"games", all.games()},
                    {"wins", all.wins},
                    {"draws", all.draws},
                    {"losses", all.losses}});
  }
  std::ranges::stable_sort(rows, std::greater{},
                           [](const Json& row) { return row["rating"].get<double>(); });
  for (std::size_t place = 0; place < rows.size(); ++place) {
    const bool tied = place > 0 && rows[place]["rating"] == rows[place - 1]["rating"];
    rows[place]["rank"] = tied ? rows[place - 1]["rank"] : Json(place + 1);
  }
  return rows;
}

}  // namespace snakepit
