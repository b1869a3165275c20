#pragma once

#include <string>

// A tournament's report, for terminals and spreadsheets.
namespace snakepit {

std::string standings_text(const std::string& report);
std::string standings_csv(const std::string& report);
// A few whole numbers and the problem, for each entrant.
std::string grade_sheet(const std::string& report);

}  // namespace snakepit
