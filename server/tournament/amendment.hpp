#pragma once

#include "snakepit/server/tournament/definition.hpp"

namespace snakepit {

// What a host wants to change about a tournament's players.
struct Changes {
  // Late entrants, and other bots for those who are in it.
  std::vector<Entry> entering;
  // These keep their BOT, and play their games again with what it is now.
  std::vector<std::string> corrected;
  std::vector<std::string> withdrawn;

  bool empty() const { return entering.empty() && corrected.empty() && withdrawn.empty(); }
};

// What was done, by name.
struct Amendment {
  std::vector<std::string> added;
  std::vector<std::string> corrected;
  std::vector<std::string> withdrawn;

  Json json() const;
  // "added "ada"; withdrew "bob""
  std::string text() const;
};

// Throws InputError, which says why this tournament cannot take these changes.
Amendment amend(Definition& definition, const Changes& changes, const Limits& limits);

InputError cannot_amend(const std::string& why);

// A download is sorted, and its namesakes are numbered, so a late entrant may displace others. This
// gives them back their names, and the first of them its place.
void keep_names_and_lead(const Definition& played, Definition& wanted);

// The players that `wanted` has more, less or otherwise, going by their BOTs alone. Throws
// InputError if it differs in more than its players and name.
Changes changes_between(const Definition& played, const Definition& wanted);

// A definition's players, with their roster.
std::string stored_roster(const Definition& definition);
void load_roster(Definition& definition, const std::string& stored);

}  // namespace snakepit
