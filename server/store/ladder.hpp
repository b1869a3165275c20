#pragma once

#include <string>
#include <vector>

#include "snakepit/server/store/database.hpp"

namespace snakepit {

// In place of the number of a handed-in version.
inline constexpr int connected_version = 0;
inline constexpr int planner_version = -1;

// How one entrant has fared against another. Each pair has a row from either side.
struct LadderRow {
  std::string rules;
  std::string name;
  std::string rival;
  long wins = 0;
  long draws = 0;
  long losses = 0;
  int version = connected_version;
  int rival_version = connected_version;
};

void add_to_ladder(Database& database, const LadderRow& games);
std::vector<LadderRow> ladder_rows(Database& database, const std::string& rules);

}  // namespace snakepit
