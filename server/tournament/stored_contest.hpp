#pragma once

#include "snakepit/server/store/tournaments.hpp"
#include "snakepit/server/tournament/amendment.hpp"
#include "snakepit/server/tournament/contest.hpp"

// Between a tournament's rows and its contest. None of this is for the referee's thread.
namespace snakepit {

// With its amendments, and with each BOT as the host wrote it.
Definition definition_of(const TournamentRecord& record);
// From a match's summary, without those that an amendment has replaced.
std::vector<PlayerResult> results_that_count(const std::string& summary);

// Throws HostError.
std::unique_ptr<Contest> restored_contest(Database& database, const TournamentRecord& record);

// What makes the tournament agree with its changed file and bots. Throws InputError.
Changes changes_for_file(Database& database, const TournamentRecord& record, Definition wanted,
                         const Limits& limits);

// For a file that differs only in its name or order, so that it finds the tournament again.
void follow_file(Database& database, TournamentRecord record, const Definition& file);

// An amendment that has been checked, and can be stored in one transaction.
class PlannedAmendment {
 public:
  // `file` is what the tournament's file says now, if that is why. Throws InputError.
  PlannedAmendment(Database& database, const std::string& id, const Changes& changes,
                   const std::optional<Definition>& file, const Limits& limits);

  void store(Database& database) const;
  const Amendment& amendment() const { return amendment_; }

 private:
  TournamentRecord record_;
  Amendment amendment_;
  bool in_pairs_ = false;
};

}  // namespace snakepit
