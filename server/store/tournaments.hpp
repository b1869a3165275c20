#pragma once

#include "snakepit/server/store/matches.hpp"

namespace snakepit {

struct TournamentRecord {
  std::string id;
  std::string file;
  // What its file or request said.
  std::string definition;
  std::string secret;
  // running, paused, stopped or finished.
  std::string state;
  // As they are read, these two have the current state, name, date and amendments.
  std::string summary;
  std::string report;
  // JSON, from a player's name to the version or fingerprint of the bot that plays for it.
  std::string versions = "{}";
  // Empty unless it has been amended.
  std::string roster;
};

void add_tournament(Database& database, const TournamentRecord& record);
// Its summary and report, and its state if that is finished.
void update_report(Database& database, const TournamentRecord& record);
// Does nothing to one that has finished.
void set_tournament_state(Database& database, const std::string& id, const std::string& state,
                          const std::string& problem = "");
void rename_tournament(Database& database, const std::string& id, const std::string& name);
// Its definition and roster. A definition with another name also renames it.
void redefine_tournament(Database& database, const TournamentRecord& record);
// Redefines it, and stores its versions and state. `amendment` is a JSON object.
void add_amendment(Database& database, const TournamentRecord& record,
                   const std::string& amendment);
// The player's results no longer count. Nor do its rivals', if they played `in_pairs`. The matches
// can still be found by their ids.
void retire_results(Database& database, const std::string& id, const std::string& player,
                    bool in_pairs);
// With its matches.
void remove_tournament(Database& database, const std::string& id);

// These throw InputError if there is no such tournament.
TournamentRecord stored_tournament(Database& database, const std::string& id);
// Its row, which no other tournament has.
std::int64_t tournament_number(Database& database, const std::string& id);
// `fresh` may be ahead of the stored report, and is used if it is not empty.
std::string current_report(Database& database, const std::string& id,
                           const std::string& fresh = "");

// These give the id of the newest that came from a file.
std::optional<std::string> tournament_defined_as(Database& database, const std::string& definition);
std::optional<std::string> tournament_from_file(Database& database, const std::string& file);
// Makes this one its file's newest. The later ones are stopped, and kept.
void part_later_ones_from_file(Database& database, const std::string& id);
// The ids and files of those that are marked running.
std::vector<std::pair<std::string, std::string>> unfinished_tournaments(Database& database);
Page list_tournaments(Database& database, Paging paging);
// The summaries of the newest that the player is in, each with the player's `standing`. An
// entrant's bot may be in one under another name, and more than once.
std::vector<std::string> tournaments_of_player(Database& database, const std::string& player,
                                               int limit);

// Gives the fixture and summary of each match that counts, in the order of the schedule.
void each_tournament_match(Database& database, const std::string& id,
                           const std::function<void(std::int64_t, const std::string&)>& visit);

}  // namespace snakepit
