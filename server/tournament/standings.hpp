#pragma once

#include <map>
#include <string>

#include "snakepit/server/store/tournaments.hpp"
#include "snakepit/server/tournament/contest.hpp"

namespace snakepit {

// What a report says, copied from a contest quickly enough for the referee's thread.
struct ReportDraft {
  TournamentRecord record;
  Scoreboard board;
  bool rated = false;
  std::vector<std::string> names;
  // Those who have not withdrawn.
  std::vector<int> playing;
  std::map<int, HandedIn> versions;
  std::vector<RankKey> keys;
  std::vector<double> bye_points;
  // What only its format has.
  std::shared_ptr<const Json> extras;
};

// The report is for the state that the record has.
ReportDraft draft_report(const TournamentRecord& record, const Contest& contest);
// Gives the record with a new summary and report. For a large field it takes seconds, on any
// thread.
TournamentRecord finish_report(const ReportDraft& draft);
// For a stop, which cannot wait that long: a large field keeps its earlier ratings.
TournamentRecord finish_report_in_haste(const ReportDraft& draft, const TournamentRecord& earlier);

}  // namespace snakepit
