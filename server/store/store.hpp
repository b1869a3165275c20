#pragma once

#include <optional>

#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/server/runtime/clock.hpp"
#include "snakepit/server/store/database.hpp"

namespace snakepit {

// The database as the referee uses it: work goes to a thread that writes or one that reads, and
// `done` comes back. Whatever must be destroyed on the referee's thread belongs in `done`.
class Store {
 public:
  using Work = std::function<void(Database&)>;
  using Failure = std::optional<InputError>;
  using Done = std::function<void(const Failure&)>;

  // Throws InputError.
  Store(const std::filesystem::path& folder, Clock& referee);
  ~Store();

  // `done` is called once the work is on disk. Writes that wait together share a transaction, and
  // are tried again singly if one of them is refused.
  void write(Work work, Done done);
  void read(Work work, Done done);
  // For a lookup by key on the referee's thread, which no writer can hold up.
  Database& direct() { return direct_; }

  bool idle() const { return pending_ == 0; }
  // Only one process at a time may run a tournament. Null if another does; else held until dropped.
  std::shared_ptr<void> claim(const std::string& tournament) const;

 private:
  class DatabaseThread;

  std::filesystem::path folder_;
  Database direct_;
  int pending_ = 0;
  std::unique_ptr<DatabaseThread> writer_;
  std::unique_ptr<DatabaseThread> reader_;
};

}  // namespace snakepit
