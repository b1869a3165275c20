#pragma once

#include <string>

#include "snakepit/server/store/tournaments.hpp"
#include "snakepit/server/tournament/contest.hpp"

namespace snakepit {

// Sets the record's summary and report, for the state that it has.
void write_report(TournamentRecord& record, const Contest& contest);

// These take a report.
std::string standings_csv(const std::string& report);
std::string standings_text(const std::string& report);

}  // namespace snakepit
