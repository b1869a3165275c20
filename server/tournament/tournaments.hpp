#pragma once

#include "snakepit/server/tournament/tournament.hpp"

namespace snakepit {

// The tournaments that this process is running, and the cores that they share.
class Tournaments {
 public:
  // Gets the tournament, or why it could not be started.
  using OnStart =
      std::function<void(const std::shared_ptr<Tournament>&, const std::optional<Failure>&)>;

  Tournaments(TournamentServices services, int concurrency);

  // `file` is empty for one that came through the API.
  void create(const Definition& definition, const std::string& file, OnStart on_start);
  void resume(const std::string& id, OnStart on_start);
  // Those that are marked running, and that no other process has.
  void resume_unfinished(Database& database);
  // Fails with `conflict` if another process is running it.
  void stop(const std::string& id, Store::Done done);
  void close();

  // Null unless it is running here.
  std::shared_ptr<Tournament> find(const std::string& id) const;

  // Called after each step of any of them.
  Task on_progress;

 private:
  Descriptor claim(Database& database, const std::string& id) const;
  void deal_fixtures();

  TournamentServices services_;
  int concurrency_;
  std::deque<std::shared_ptr<Tournament>> running_;
  std::unique_ptr<Alarm> dealer_;
  bool closed_ = false;
};

}  // namespace snakepit
