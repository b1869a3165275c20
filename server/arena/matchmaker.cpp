#include "snakepit/server/arena/matchmaker.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/bots/search/deadline.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/referee/archive.hpp"
#include "snakepit/server/referee/live_matches.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

using Party = std::vector<std::shared_ptr<Session>>;

void tell_party(const Party& party, const std::string& message) {
  const SharedText text = share(message);
  for (const auto& session : party) session->send(text);
}

void tell_who_waits(const Party& party, const std::string& room, int seats) {
  WaitingMessage waiting{.room = room, .seats = seats};
  for (const auto& session : party) waiting.players.push_back(session->name());
  tell_party(party, encode(waiting));
}

}  // namespace

void Matchmaker::play(const std::shared_ptr<Session>& session, const PlayMessage& play) {
  if (!play.room.empty()) return join_room(session, play);
  if (play.seats == 0) return launch(session, {}, play);
  if (play.seats.value_or(1) != 1) {
    throw InputError("bad_play", R"("seats" needs a "room" for the others to name)");
  }
  launch(session, {session}, play);
}

void Matchmaker::check(const Session& host, const PlayMessage& play, int seats) {
  if (seats < (play.room.empty() ? 0 : 1))
    throw InputError("bad_play", "\"seats\" must be at least 1");
  check_at_most(limits_, &Limits::max_players, seats + std::ssize(play.opponents),
                R"(the number of players, "seats" and "opponents",)");
  const int players = seats + static_cast<int>(play.opponents.size());
  if (!host.is_entrant()) quotas_.check_settings(play);
  quotas_.check(host.address(), play, cells_of(play.rules, players));
  check_match_limits(limits_, play.rules, play.timing, players);
  for (const std::string& opponent : play.opponents) {
    const Duration before = thread_cpu_time();
    try {
      PlannerChoice(opponent).check_plays(play.rules);
    } catch (const InputError& error) {
      // Searching a map for a cycle takes the referee's time, which is worth more than the pool's.
      constexpr int weight = 20;
      if (play.rules.map.picture)
        quotas_.spend_planner_time(host.address(), weight * (thread_cpu_time() - before));
      throw InputError(error.code(), std::string("\"opponents\": ") + error.what());
    }
  }
}

void Matchmaker::join_room(const std::shared_ptr<Session>& session, const PlayMessage& play) {
  check_name(limits_, "room", play.room);
  if (const auto current = room_of_.find(session.get()); current != room_of_.end()) {
    throw InputError("bad_play", "you already wait in the \"room\" " + in_quotes(current->second) +
                                     "; send \"leave\" first");
  }
  if (!rooms_.contains(play.room)) {
    const int seats = play.seats.value_or(2);
    check(*session, play, seats);
    rooms_[play.room] = {.settings = play, .seats = seats};
  }
  Room& room = rooms_.at(play.room);
  room.party.push_back(session);
  room_of_[session.get()] = play.room;
  if (std::ssize(room.party) < room.seats) {
    tell_who_waits(room.party, play.room, room.seats);
    return;
  }

  const Room full = std::move(rooms_.extract(play.room).mapped());
  for (const auto& member : full.party) room_of_.erase(member.get());
  try {
    launch(full.party.front(), full.party, full.settings);
  } catch (const InputError& error) {
    tell_party(full.party, encode(ErrorMessage{error.code(), error.what()}));
  }
}

bool Matchmaker::leave_room(const Session& session) {
  const auto place = room_of_.extract(&session);
  if (!place) return false;
  Room& room = rooms_.at(place.mapped());
  std::erase_if(room.party, [&](const auto& member) { return member.get() == &session; });
  tell_who_waits(room.party, place.mapped(), room.seats);
  if (room.party.empty()) rooms_.erase(place.mapped());
  return true;
}

void Matchmaker::launch(const std::shared_ptr<Session>& host, const Party& party,
                        const PlayMessage& play) {
  check(*host, play, static_cast<int>(party.size()));

  Job job{.rules = play.rules,
          .timing = play.timing,
          .seed = play.seed.value_or(random_seed()),
          .replay_bytes = static_cast<std::size_t>(limits_.max_replay_bytes),
          .audience_wait = std::chrono::seconds(party.empty() ? 10 : 0)};
  for (const auto& session : party) {
    job.seats.push_back(entry_for_client(session->name(), session->resume_key()));
  }
  for (const std::string& opponent : play.opponents) {
    const PlannerChoice planner(opponent);
    job.seats.push_back({planner.name(), {planner.name(), planner.name(), planner}});
  }

  const std::string address = host->address();
  const int cells = cells_of(play.rules, job.seats.size());
  const auto on_end = [this, address, cells](const MatchRecord& record) {
    quotas_.match_ended(address, cells);
    spdlog::debug("match {} ended at tick {}", record.header.id, record.ticks);
  };
  const auto on_planner_time = [this, address, party, told = false](Duration cpu_time) mutable {
    if (quotas_.spend_planner_time(address, cpu_time)) return true;
    if (!std::exchange(told, true)) {
      tell_party(party, encode(ErrorMessage{"limit", quotas_.planner_time_error().what()}));
    }
    return false;
  };
  const std::string id =
      runner_.start(job, {archive_in(store_, limits_.keep_guest_matches), on_end, on_planner_time});
  quotas_.match_started(address, cells);

  std::vector<std::string_view> names(job.seats.size());
  std::ranges::transform(job.seats, names.begin(), &Entry::name);
  spdlog::info("match {} started: {}, {}", id, play.rules.ruleset->name, fmt::join(names, ", "));
  if (party.empty()) host->send(share(encode_created(id)));
}

}  // namespace snakepit
