#include "snakepit/server/referee/seating.hpp"

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/players/battlesnake_player.hpp"
#include "snakepit/server/players/planner_player.hpp"
#include "snakepit/server/players/process_player.hpp"
#include "snakepit/server/referee/handed_in.hpp"

namespace snakepit {

namespace {

std::string queue_key(const WebAddress& address) {
  const std::string host = lowercase(address.host);
  const bool is_here = host == "localhost" || host == "::1";
  return (is_here ? "127.0.0.1" : host) + ' ' + address.port + address.path + address.query;
}

}  // namespace

void Seating::check(const BotSpec& bot) const {
  if (const auto* code = bot.as<CodeFile>()) {
    if (access(code->path.c_str(), F_OK) != 0) {
      throw InputError("bad_bot", "cannot find " + in_quotes(bot.text) + ": " +
                                      std::generic_category().message(errno));
    }
    connections_.builds.check_sandbox();
    connections_.builds.hide(code->path);
  }
  if (bot.as<HandedIn>() != nullptr) connections_.builds.check_sandbox();
  const auto* remote = bot.as<RemoteBot>();
  if (remote != nullptr && !access_.is_entrant(remote->entrant)) {
    throw InputError("unknown_bot", "the entrant " + in_quotes(remote->entrant) +
                                        " has no token; make one with `snakepit token add NAME`");
  }
}

void Seating::seat(MatchSetup& setup, const Entry& entry, TimePoint expected_since,
                   Duration grace) {
  Builds& builds = connections_.builds;
  if (const auto* planner = entry.bot.as<PlannerChoice>()) {
    seat_planner(setup, *planner, entry.name);
  } else if (const auto* program = entry.bot.as<Program>()) {
    setup.players.push_back(make_process_player(entry.name, *program, connections_.processes));
  } else if (const auto code = code_of(entry.bot, connections_.store, builds.limits())) {
    if (const auto* file = entry.bot.as<CodeFile>()) builds.hide(file->path);
    setup.players.push_back(make_code_player(entry.name, *code, builds, connections_.processes));
    if (const auto* version = entry.bot.as<HandedIn>())
      setup.players.back()->author = version->entrant;
  } else if (const auto* address = entry.bot.as<WebAddress>()) {
    seat_battlesnake(setup, entry.name, *address, connections_.http,
                     connections_.queues.place_for(queue_key(*address), entry.parallel));
  } else if (const auto* client = entry.bot.as<ConnectedClient>()) {
    const auto session = sessions_.resume(client->resume_key);
    setup.players.push_back(session->make_player(entry.name));
    if (session->is_entrant()) setup.players.back()->author = session->name();
  } else if (const auto* remote = entry.bot.as<RemoteBot>()) {
    const auto session = sessions_.entrant(remote->entrant);
    if (std::ranges::any_of(setup.players,
                            [&](const auto& other) { return other->session() == session.get(); })) {
      throw InputError("bad_bot", in_quotes(entry.bot.text) + " can take only one seat in a match");
    }
    const TimePoint until = std::max(expected_since, session->last_seen()) + grace;
    setup.players.push_back(session->make_player(
        entry.name, until,
        connections_.queues.place_for(lowercase(entry.bot.text), entry.parallel)));
    setup.players.back()->author = remote->entrant;
  }
}

bool Seating::is_busy(const Entry& entry) const {
  const auto* remote = entry.bot.as<RemoteBot>();
  return remote != nullptr && sessions_.entrant(remote->entrant)->seat_count() >= entry.parallel;
}

}  // namespace snakepit
