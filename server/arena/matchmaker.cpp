#include "snakepit/server/arena/matchmaker.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/players/planner_player.hpp"
#include "snakepit/server/referee/archive.hpp"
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
  if (!play.room.empty()) {
    join_room(session, play);
  } else if (play.seats == 0) {
    launch(session, {}, play);
  } else if (play.seats.value_or(1) != 1) {
    throw InputError("bad_play", R"("seats" needs a "room" for the others to name)");
  } else {
    launch(session, {session}, play);
  }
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
    try {
      PlannerChoice(opponent).check_plays(play.rules);
    } catch (const InputError& error) {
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

  MatchSetup setup{.rules = play.rules,
                   .timing = play.timing,
                   .seed = play.seed.value_or(random_seed()),
                   .replay_bytes = static_cast<std::size_t>(limits_.max_replay_bytes)};
  for (const auto& session : party) setup.players.push_back(session->make_player(session->name()));
  for (const std::string& opponent : play.opponents) seat_planner(setup, PlannerChoice(opponent));

  const std::string address = host->address();
  if (party.empty()) setup.audience_wait = std::chrono::seconds(10);
  const int cells = cells_of(play.rules, setup.players.size());
  setup.on_planner_time = [this, address, party, told = false](Match& match,
                                                               Duration cpu_time) mutable {
    if (quotas_.spend_planner_time(address, cpu_time) || match.over()) return;
    if (!std::exchange(told, true)) {
      tell_party(party, encode(ErrorMessage{"limit", quotas_.planner_time_error().what()}));
    }
    match.abort();
  };
  const auto match =
      matches_.create(std::move(setup), archive_in(store_, limits_.keep_guest_matches),
                      [this, address, cells](const Match& ended) {
                        quotas_.match_ended(address, cells);
                        spdlog::debug("match {} ended at tick {}", ended.id(), ended.tick());
                      });
  quotas_.match_started(address, cells);
  spdlog::info("match {} started: {}, {}", match->id(), play.rules.ruleset->name,
               fmt::join(match->header().players, ", "));
  if (party.empty()) host->send(share(encode_created(match->id())));
  match->start();
}

}  // namespace snakepit
