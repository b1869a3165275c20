#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/api/call.hpp"
#include "snakepit/server/referee/archive.hpp"
#include "snakepit/server/store/tokens.hpp"

namespace snakepit {
namespace {

// A bot that the host entered from a file is the work of the entrant whom the host gave that name.
bool may_read(Database& database, const Identity& caller, const Json& match,
              const StoredSeatLog& log) {
  if (caller.role != Role::entrant) return caller.role == Role::operator_;
  if (!log.author.empty()) return lowercase(log.author) == lowercase(caller.name);
  const std::string name = match["players"][log.player]["name"];
  return match["kind"] == "tournament" && lowercase(name) == lowercase(caller.name) &&
         was_named_by_host(database, caller.name);
}

// A match that was stored in data format 1 or 2 has one log for all its players.
SeatLog from_shared_log(std::string_view text, int player, const std::string& name) {
  const std::string label = "[" + printable(name) + ", tick ";
  SeatLog log{.player = player};
  for (std::string_view line : split(text, '\n')) {
    if (!line.starts_with(label)) continue;
    line.remove_prefix(label.size());
    const auto end = line.find("] ");
    if (const auto tick = parse_number<int>(line.substr(0, end)))
      log.output.push_back({*tick, std::string(line.substr(end + 2))});
  }
  return log;
}

HttpResponse seat_log_response(Database& database, const Identity& caller, const Json& match,
                               const StoredSeatLog& log) {
  if (may_read(database, caller, match, log)) return {.body = log.log};
  throw InputError("forbidden", "only the bot's author and the operator may read its output");
}

void check_seat(const Json& match, int player) {
  if (player >= std::ssize(match["players"])) throw not_found("player", std::to_string(player));
}

}  // namespace

void get_match_log(const Call& call) {
  constexpr const char* plain = "text/plain; charset=utf-8";
  if (const auto match = call.arena.matches.find(call.id)) {
    return call.respond({.content_type = plain, .body = match->log_text()});
  }
  call.read([id = call.id](Database& database) {
    auto log = stored_log(database, id);
    if (!log) throw not_found("match", id);
    return HttpResponse{.content_type = plain, .body = std::move(*log)};
  });
}

void get_seat_log(const Call& call) {
  const int player = call.number("player", 0, 0, 255);
  if (const auto live = call.arena.matches.find(call.id)) {
    const Json match = live_summary(*live);
    check_seat(match, player);
    return call.read(
        [match, log = live->private_log(player), caller = call.caller](Database& database) {
          return seat_log_response(database, caller, match, stored_form(log));
        });
  }
  call.read([id = call.id, player, caller = call.caller](Database& database) {
    const auto summary = stored_summary(database, id);
    if (!summary) throw not_found("match", id);
    const Json match = parse_json(*summary);
    check_seat(match, player);
    auto log = stored_seat_log(database, id, player);
    if (!log)
      log = stored_form(from_shared_log(stored_log(database, id).value_or(""), player,
                                        match["players"][player]["name"]));
    return seat_log_response(database, caller, match, *log);
  });
}

}  // namespace snakepit
