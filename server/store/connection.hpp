#pragma once

#include <map>
#include <optional>
#include <string>

#include <SQLiteCpp/SQLiteCpp.h>

#include "snakepit/server/store/database.hpp"
#include "snakepit/server/store/writer_queue.hpp"

// For this folder alone: nothing else may write SQL.
namespace snakepit {

[[noreturn]] void throw_storage_error(const std::filesystem::path& file,
                                      const SQLite::Exception& error);

struct Database::Connection {
  using Row = SQLite::Statement;

  // Calls `visit` with each row. Values are always bound, never pasted into the text.
  template <typename Visit, typename... Values>
  void each(const std::string& query, Visit visit, const Values&... values) {
    try {
      Row& statement = statements.try_emplace(query, handle, query).first->second;
      // A statement that is left in the middle would hold the reader's view of the file.
      const std::unique_ptr<Row, void (*)(Row*)> reset(&statement,
                                                       [](Row* row) { row->tryReset(); });
      [[maybe_unused]] int index = 0;
      (bind(statement, ++index, values), ...);
      while (statement.executeStep()) visit(statement);
    } catch (const SQLite::Exception& error) {
      throw_storage_error(file, error);
    }
  }

  template <typename... Values>
  void run(const std::string& query, const Values&... values) {
    each(
        query, [](Row& /*row*/) {}, values...);
  }

  // The first column of the last row.
  template <typename... Values>
  std::optional<std::string> text(const std::string& query, const Values&... values) {
    std::optional<std::string> found;
    each(
        query, [&](Row& row) { found = row.getColumn(0).getString(); }, values...);
    return found;
  }

  struct Blob {
    std::string bytes;
  };
  static void bind(Row& row, int index, const Blob& blob) {
    row.bind(index, blob.bytes.data(), static_cast<int>(blob.bytes.size()));
  }
  template <typename Value>
  static void bind(Row& row, int index, const Value& value) {
    row.bind(index, value);
  }

  std::filesystem::path file;
  SQLite::Database handle;
  std::map<std::string, Row> statements;
  WriterQueue writers{file.parent_path()};
};

}  // namespace snakepit
