#pragma once

#include "snakepit/server/tournament/amendment.hpp"
#include "snakepit/server/tournament/tournament.hpp"

namespace snakepit {

// The tournaments that this process is running, and the cores that they share.
class Tournaments {
 public:
  // Gets why it could not be done, or else the tournament if that is now running here.
  using Done =
      std::function<void(const std::shared_ptr<Tournament>&, const std::optional<Failure>&)>;

  Tournaments(TournamentServices services, int concurrency);

  // `file` is empty for one that came through the API.
  void create(const Definition& definition, const std::string& file, Done done);
  // Those that are marked running, and that no other process has.
  void resume_unfinished(Database& database);
  void close();

  // Each of these is one transaction, and fails with `conflict` if another process is running it.
  void resume(const std::string& id, Done done);
  void pause(const std::string& id, Done done);
  void stop(const std::string& id, Done done, const std::string& problem = "");
  void remove(const std::string& id, Done done);
  // `file` is what its file says now, if that is why.
  void amend(const std::string& id, Changes changes, std::optional<Definition> file, Done done);

  // Null unless it is running here.
  std::shared_ptr<Tournament> find(const std::string& id) const;
  bool has_run(const std::string& id) const { return claims_.contains(id); }

  // Called after each step of any of them.
  Task on_progress;

 private:
  struct Change;

  void enqueue(const std::string& id, Change change);
  void check(const std::shared_ptr<Change>& change);
  void write(const std::shared_ptr<Change>& change);
  void load(const std::shared_ptr<Change>& change, const std::optional<Failure>& refusal);
  void finish(Change& change, const std::optional<Failure>& failure);
  void take_claim(Database& database, const Change& change) const;
  void deal_fixtures();

  TournamentServices services_;
  int concurrency_;
  std::deque<std::shared_ptr<Tournament>> running_;
  // Of those that have run here. A claim outlives its tournament until the last report is stored.
  std::map<std::string, std::weak_ptr<Descriptor>> claims_;
  // Changes to one tournament take turns. The first of each is under way.
  std::map<std::string, std::deque<std::shared_ptr<Change>>> changes_;
  std::unique_ptr<Alarm> dealer_;
  bool closed_ = false;
};

}  // namespace snakepit
