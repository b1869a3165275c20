#include "snakepit/server/code/build_folder.hpp"

#include <fstream>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/runtime/bot_fault.hpp"
#include "snakepit/server/runtime/host_error.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view build_folder_prefix = "snakepit-builds-";

// Nothing unless the folder is ours, is still there, and is not locked already.
Descriptor lock_folder(const fs::path& folder) {
  Descriptor lock(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
  struct stat status {};
  const bool locked = lock && flock(lock.get(), LOCK_EX | LOCK_NB) == 0 &&
                      lstat(folder.c_str(), &status) == 0 && status.st_uid == geteuid();
  return locked ? std::move(lock) : Descriptor();
}

fs::path temporary_folder() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

void remove_abandoned_folders(const fs::path& parent) {
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(parent, ignored)) {
    if (!entry.path().filename().string().starts_with(build_folder_prefix)) continue;
    if (const Descriptor lock = lock_folder(entry.path())) remove_folder(entry.path());
  }
}

void write_bot_file(const fs::path& home, const std::string& name, const std::string& bytes) {
  std::error_code error;
  fs::create_directories((home / name).parent_path(), error);
  if (!error) {
    std::ofstream file(home / name, std::ios::binary);
    if (file << bytes << std::flush) return;
    error.assign(errno, std::generic_category());
  }
  for (const int bad_name : {ENAMETOOLONG, ENOTDIR, EISDIR, EEXIST}) {
    if (error.value() != bad_name) continue;
    throw BotFault("has a file that cannot be stored as " + in_quotes(name) + ": " +
                   error.message());
  }
  throw host_error("store a bot's files under " + home.parent_path().string(), error.value());
}

}  // namespace

BuildFolder::BuildFolder(const fs::path& parent) {
  std::error_code ignored;
  const fs::path base =
      fs::weakly_canonical(fs::absolute(parent.empty() ? temporary_folder() : parent), ignored);
  remove_abandoned_folders(base);
  // Another process may take the new folder for an abandoned one, before it is locked.
  for (int tries = 0; !lock_; ++tries) {
    path_ = base / (std::string(build_folder_prefix) + random_word(12));
    if (tries == 10 || mkdir(path_.c_str(), S_IRWXU) != 0) {
      throw host_error("make a folder for builds in " + in_quotes(base.string()) +
                           (parent.empty() ? " (TMPDIR)" : ""),
                       errno);
    }
    lock_ = lock_folder(path_);
  }
}

BuildFolder::~BuildFolder() {
  remove_folder(path_);
}

fs::path BuildFolder::lay_out(const Recipe& recipe) const {
  // Landlock lets a bot ask whether a file is there, so a rival's folder must be hard to guess.
  fs::path home = path_ / random_word(16);
  try {
    for (const auto& [name, bytes] : recipe.files) write_bot_file(home, name, bytes);
    if (!recipe.build.empty()) write_bot_file(home, recipe.folder / scratch_folder / "empty", "");
  } catch (const std::exception&) {
    remove_folder(home);
    throw;
  }
  return home;
}

void make_runnable(const fs::path& folder) {
  std::error_code error;
  for (fs::recursive_directory_iterator entry(folder, error), end; !error && entry != end;
       entry.increment(error)) {
    std::error_code ignored;
    if (!entry->is_symlink(ignored)) fs::permissions(*entry, fs::perms::owner_all, ignored);
  }
}

void remove_folder(const fs::path& folder) {
  std::error_code error;
  fs::remove_all(folder, error);
  if (!error) return;
  // A build may have made a folder that is closed even to its owner.
  make_runnable(folder);
  fs::remove_all(folder, error);
}

}  // namespace snakepit
