#include "snakepit/server/store/database.hpp"

#include <thread>

#include <fmt/format.h>
#include <sqlite3.h>

#include "snakepit/server/runtime/host_error.hpp"
#include "snakepit/server/store/connection.hpp"
#include "snakepit/server/store/migrations.hpp"

namespace snakepit {
namespace {

// "SPIT"
constexpr int application_id = 0x53504954;
constexpr int lock_wait_ms = 3000;

int checked_version(Database::Connection& sql) {
  int version = 0;
  bool foreign = false;
  sql.each(
      "SELECT user_version, application_id, (SELECT count(*) FROM sqlite_schema) "
      "FROM pragma_user_version, pragma_application_id",
      [&](auto& row) {
        version = row.getColumn(0).getInt();
        foreign = row.getColumn(1).getInt() != application_id && row.getColumn(2).getInt() > 0;
      });
  if (version > data_version()) {
    throw storage_error(
        fmt::format("{} is from a newer release: it has data version {}, and this one "
                    "reads up to {}. Upgrade Snakepit, or choose another --data",
                    sql.file.string(), version, data_version()));
  }
  if (foreign || version < 0) {
    throw storage_error(sql.file.string() + " is not Snakepit's; choose another --data");
  }
  return version;
}

}  // namespace

int data_version() {
  return static_cast<int>(migrations.size());
}

std::filesystem::path database_file(const std::filesystem::path& folder) {
  return absolute(folder) / "snakepit.db";
}

bool has_database(const std::filesystem::path& folder) {
  std::error_code ignored;
  return exists(database_file(folder), ignored);
}

void throw_storage_error(const std::filesystem::path& file, const SQLite::Exception& error) {
  static const std::map<int, const char*> advice{
      {SQLITE_FULL, "free some disk space"},
      {SQLITE_IOERR, "the disk may be full or failing"},
      {SQLITE_BUSY, "close the program that holds it"},
      {SQLITE_CANTOPEN, "check the folder's permissions, or choose another --data"},
      {SQLITE_READONLY, "check the file's permissions, or choose another --data"},
      {SQLITE_NOTADB, "restore a backup, or choose another --data"},
      {SQLITE_CORRUPT, "restore a backup, or choose another --data"},
  };
  const auto found = advice.find(error.getErrorCode());
  throw storage_error(fmt::format("cannot use {}: {}{}{}", file.string(), error.what(),
                                  found == advice.end() ? "" : "; ",
                                  found == advice.end() ? "" : found->second));
}

Database::Database(const std::filesystem::path& folder) {
  std::error_code error;
  if (create_directories(folder, error))
    permissions(folder, std::filesystem::perms::owner_all, error);
  if (error) {
    throw storage_error(fmt::format("cannot make the data folder {}: {}; choose another --data",
                                    folder.string(), error.message()));
  }
  const auto file = database_file(folder);
  try {
    const int mode = SQLite::OPEN_READWRITE | SQLite::OPEN_CREATE;
    connection_ =
        std::make_unique<Connection>(file, SQLite::Database(file.string(), mode, lock_wait_ms));
    migrate();
  } catch (const SQLite::Exception& failure) {
    throw_storage_error(file, failure);
  }
}

Database::~Database() = default;

void Database::migrate() {
  const int version = checked_version(sql());
  // Changing the journal does not wait for a lock, which two first starts at once would trip over.
  for (int tries = 0;
       tries < 50 && sql().handle.tryExec("PRAGMA journal_mode = WAL") == SQLITE_BUSY; ++tries) {
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  sql().handle.exec(
      "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
  if (version == data_version()) return;
  transact([&] {
    for (int done = checked_version(sql()); done < data_version(); ++done) {
      sql().handle.exec(migrations[done]);
    }
    sql().handle.exec(fmt::format("PRAGMA user_version = {}; PRAGMA application_id = {}",
                                  data_version(), application_id));
  });
}

void Database::transact(const std::function<void()>& work) {
  sql().writers.wait_turn(std::chrono::milliseconds(lock_wait_ms),
                          [&] { sql().run("BEGIN IMMEDIATE"); });
  try {
    work();
    sql().run("COMMIT");
  } catch (...) {
    sql().handle.tryExec("ROLLBACK");
    throw;
  }
}

}  // namespace snakepit
