#pragma once

#include <optional>

#include "snakepit/server/runtime/clock.hpp"
#include "snakepit/server/runtime/descriptor.hpp"
#include "snakepit/server/runtime/failure.hpp"
#include "snakepit/server/store/database.hpp"

namespace snakepit {

// The database as the referee uses it: work goes to a thread that writes or one that reads, and
// `done` comes back. Whatever must be destroyed on the referee's thread belongs in `done`.
class Store {
 public:
  using Work = std::function<void(Database&)>;
  using Done = std::function<void(const std::optional<Failure>&)>;

  // Throws HostError.
  Store(const std::filesystem::path& folder, Clock& referee);
  ~Store();

  // `done` is called once the work is on disk. Writes that wait together share a transaction, and
  // are tried again singly if one of them is refused.
  void write(Work work, Done done);
  void read(Work work, Done done);
  // For a quick read, which no slow one holds up.
  void look_up(Work work, Done done);
  // For the pool, or for a command before its matches begin. The referee must never wait for the
  // disk.
  Database open_directly() const { return Database(folder_); }
  bool idle() const { return pending_ == 0; }
  // Only one process at a time may run a tournament, which `number` is the row of. Gives nothing if
  // another does. Else the claim lasts until the descriptor is closed.
  Descriptor claim(std::int64_t number) const;

 private:
  class DatabaseThread;

  std::filesystem::path folder_;
  int pending_ = 0;
  std::unique_ptr<DatabaseThread> writer_;
  std::unique_ptr<DatabaseThread> reader_;
  std::unique_ptr<DatabaseThread> quick_reader_;
};

}  // namespace snakepit
