#pragma once

#include "snakepit/server/store/matches.hpp"

namespace snakepit {

struct TournamentRecord {
  std::string id;
  std::string file;
  std::string definition;
  std::string secret;
  // running, finished or stopped.
  std::string state;
  std::string summary;
  std::string report;
};

void add_tournament(Database& database, const TournamentRecord& record);
// Its state, summary and report. One that has been stopped stays so, unless it has now finished.
void update_tournament(Database& database, const TournamentRecord& record);
// Does nothing unless its state is `from`.
void set_tournament_state(Database& database, const std::string& id, const std::string& from,
                          const std::string& to);

std::optional<TournamentRecord> find_tournament(Database& database, const std::string& id);
// JSON, from a player's name to the handed-in version that plays for it.
void set_pinned_versions(Database& database, const std::string& id, const std::string& versions);
std::string pinned_versions(Database& database, const std::string& id);
// Its row, which no other tournament has.
std::int64_t tournament_number(Database& database, const std::string& id);
// The id of the newest with this definition that came from a file.
std::optional<std::string> tournament_defined_as(Database& database, const std::string& definition);
// The ids and files of those that are marked running.
std::vector<std::pair<std::string, std::string>> unfinished_tournaments(Database& database);
Page list_tournaments(Database& database, Paging paging);

// Gives each stored match's fixture and summary, in the order of the schedule.
void each_tournament_match(Database& database, const std::string& id,
                           const std::function<void(std::int64_t, const std::string&)>& visit);

}  // namespace snakepit
