#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "snakepit/server/store/database.hpp"

namespace snakepit {

struct StoredSeatLog {
  int player = 0;
  std::string author;
  std::string log;
};

struct StoredMatch {
  std::string id;
  std::string kind;
  // A tournament's match is stored once at most for each fixture and place.
  std::string tournament;
  std::int64_t fixture = 0;
  int place_in_fixture = 0;
  std::vector<std::string> players;
  std::string summary;
  // Empty if it was too long to keep.
  std::string replay;
  std::string log;
  std::vector<StoredSeatLog> seat_logs;
};

// The newest first. Rows that are added meanwhile do not shift the pages.
struct Paging {
  std::int64_t before = std::numeric_limits<std::int64_t>::max();
  int limit = 50;
};

struct Page {
  std::vector<std::string> summaries;
  // The `before` of the next page, if there is one.
  std::optional<std::int64_t> next;

  // Takes the rows of a query that asked for one more than the limit.
  void add(Paging paging, std::int64_t number, std::string summary) {
    if (std::ssize(summaries) < paging.limit) {
      summaries.push_back(std::move(summary));
    } else {
      next = number + 1;
    }
  }
};

// An empty field lets every match through.
struct MatchFilter {
  std::string kind;
  std::string tournament;
  std::string player;
  std::string rival;
  // A JSON list of ids that are left out.
  std::string except = "[]";
};

void add_match(Database& database, const StoredMatch& record);
void keep_newest_matches(Database& database, const std::string& kind, int count);

std::optional<std::string> stored_summary(Database& database, const std::string& match);
std::optional<std::string> stored_replay(Database& database, const std::string& match);
std::optional<std::string> stored_log(Database& database, const std::string& match);
std::optional<StoredSeatLog> stored_seat_log(Database& database, const std::string& match,
                                             int player);
Page list_matches(Database& database, const MatchFilter& filter, Paging paging);

}  // namespace snakepit
