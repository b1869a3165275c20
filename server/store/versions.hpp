#pragma once

#include <optional>
#include <string>
#include <vector>

#include "snakepit/server/store/database.hpp"

// The code that entrants have handed in. Each entrant's versions count from 1.
namespace snakepit {

struct Version {
  std::string entrant;
  int number = 0;
  std::string filename;
  // checking, ok or failed.
  std::string state;
  std::string problem;
  std::string created;
};

Version add_version(Database& database, const std::string& entrant, const std::string& filename,
                    const std::string& source);
// Its state and problem.
void update_version(Database& database, const Version& version, const std::string& log);

std::optional<Version> find_version(Database& database, const std::string& entrant, int number);
std::optional<Version> newest_good_version(Database& database, const std::string& entrant);
// The newest first.
std::vector<Version> versions_of(Database& database, const std::string& entrant);
std::vector<Version> unchecked_versions(Database& database);
// The newest good one of each entrant who has a token.
std::vector<Version> current_versions(Database& database);

std::string source_of(Database& database, const Version& version);
std::string log_of(Database& database, const Version& version);

struct SpaceUsed {
  long bytes = 0;
  int versions_in_the_last_hour = 0;
};

SpaceUsed space_used_by(Database& database, const std::string& entrant);

}  // namespace snakepit
