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

struct PastRating {
  std::string rules;
  int version = connected_version;
  long games = 0;
  double rating = 0;
  double margin = 0;
  std::string at;
};

// Stamps it with the time. Does nothing unless that version has played since its last one.
void add_past_rating(Database& database, const std::string& name, const PastRating& rating);
// The newest `limit` of them, the oldest first.
std::vector<PastRating> past_ratings(Database& database, const std::string& name, int limit);

}  // namespace snakepit
