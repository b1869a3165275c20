#pragma once

#include <filesystem>
#include <functional>
#include <memory>

namespace snakepit {

// The number of the last migration.
int data_version();

std::filesystem::path database_file(const std::filesystem::path& folder);
// Whether the folder holds a database yet.
bool has_database(const std::filesystem::path& folder);

// One connection to the SQLite file in a data folder, for one thread at a time. It and the
// functions that take it throw HostError, with a message that names the cause.
class Database {
 public:
  // Creates the folder and the file if need be, and migrates them. Does not touch a newer file.
  explicit Database(const std::filesystem::path& folder);
  ~Database();

  // All of `work` is on disk when this returns, or none of it if it throws.
  void transact(const std::function<void()>& work);

  struct Connection;
  Connection& sql() { return *connection_; }

 private:
  void migrate();

  std::unique_ptr<Connection> connection_;
};

}  // namespace snakepit
