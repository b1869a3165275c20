#include "snakepit/server/tournament/last_words.hpp"

#include <set>

#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/server/process/crash_report.hpp"
#include "snakepit/server/store/matches.hpp"

namespace snakepit {
namespace {

std::string last_words_in(const StoredSeatLog& stored) {
  const Json log = parse_json(stored.log);
  CrashReport crash;
  for (const Json& line : log["output"]) crash.add(line["text"].get<std::string>());
  return crash.last_words();
}

std::string last_words_of(Database& database, const MatchFilter& games,
                          const std::string& problem) {
  constexpr int games_searched = 500;
  for (const auto& summary : list_matches(database, games, {.limit = games_searched}).summaries) {
    const Json json = parse_json(summary);
    const Field match(json, "storage");
    for (const PlayerResult& result : read_results(match["results"])) {
      if (result.name != games.player || result.problem != problem ||
          result.reason != EndReason::forfeit) {
        continue;
      }
      const auto log = stored_seat_log(database, match["id"].text(), result.player);
      return log ? last_words_in(*log) : "";
    }
  }
  return "";
}

}  // namespace

std::string with_last_words(Database& database, const std::string& report) {
  Json json = parse_json(report);
  std::set<std::string> handed_in;
  for (const Json& row : json["standings"]) {
    if (row.contains("entrant")) handed_in.insert(row["name"].get<std::string>());
  }
  for (Json& row : json["problems"]) {
    const std::string name = row["name"];
    if (!handed_in.contains(name)) continue;
    const std::string words =
        last_words_of(database, {.tournament = json["id"], .player = name}, row["problem"]);
    if (!words.empty()) row["problem"].get_ref<std::string&>() += "; it last said: " + words;
  }
  return dump_json(json);
}

}  // namespace snakepit
