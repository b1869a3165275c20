#include "snakepit/server/store/backup.hpp"

#include <fstream>

#include <fcntl.h>
#include <fmt/format.h>

#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/server/runtime/descriptor.hpp"
#include "snakepit/server/runtime/host_error.hpp"
#include "snakepit/server/store/connection.hpp"

namespace snakepit {
namespace {

namespace fs = std::filesystem;

void check_replaceable(const fs::path& database, const fs::path& copy) {
  const auto refuse = [&](const char* why) {
    throw InputError("bad_file", fmt::format("{} {}; choose another name", copy.string(), why));
  };
  const std::string place = weakly_canonical(copy);
  const std::string original = canonical(database);
  for (const char* ending : {"", "-wal", "-shm", "-journal"}) {
    if (place == original + ending) refuse("is the database itself");
  }
  if (!exists(copy)) return;
  if (!is_regular_file(copy)) refuse("is not a plain file");
  // The journal would be played into the new file.
  if (exists(fs::path(place + "-wal"))) refuse("is a database in use");
  std::string beginning(6, '\0');
  std::ifstream(copy).read(beginning.data(), std::ssize(beginning));
  if (!is_empty(copy) && beginning != "SQLite") refuse("is not an earlier backup");
}

}  // namespace

void back_up(const fs::path& folder, const fs::path& copy) {
  const fs::path database = database_file(folder);
  if (!has_database(folder)) {
    throw InputError("bad_file", fmt::format("there is no {}; name the server's folder with --data",
                                             database.string()));
  }
  check_replaceable(database, copy);
  const fs::path place = weakly_canonical(absolute(copy));
  std::string draft = place.string() + ".XXXXXX";
  const Descriptor file(mkostemp(draft.data(), O_CLOEXEC));
  const auto check = [&](bool done) {
    if (done) return;
    throw storage_error(
        fmt::format("cannot write {}: {}", copy.string(), std::generic_category().message(errno)));
  };
  check(static_cast<bool>(file));
  try {
    constexpr int lock_wait_ms = 10'000;
    const SQLite::Database source(database.string(), SQLite::OPEN_READONLY, lock_wait_ms);
    SQLite::Statement vacuum(source, "VACUUM INTO ?");
    vacuum.bind(1, draft);
    vacuum.exec();
    check(fsync(file.get()) == 0 && rename(draft.c_str(), place.c_str()) == 0);
  } catch (const std::exception& error) {
    unlink(draft.c_str());
    throw storage_error(
        fmt::format("cannot copy {} to {}: {}", database.string(), copy.string(), error.what()));
  }
  fsync(Descriptor(open(place.parent_path().c_str(), O_RDONLY | O_CLOEXEC)).get());
}

}  // namespace snakepit
