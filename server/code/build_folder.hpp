#pragma once

#include <filesystem>
#include <mutex>
#include <optional>

#include "snakepit/server/code/recipe.hpp"
#include "snakepit/server/runtime/descriptor.hpp"

namespace snakepit {

// This process's private folder, which holds a folder for each bot. It is removed with
// this object or, after a crash, when the next one is made.
class BuildFolder {
 public:
  // Makes it under `parent`, or under TMPDIR if that is empty. Throws HostError.
  explicit BuildFolder(const std::filesystem::path& parent);
  ~BuildFolder();

  const std::filesystem::path& path() const { return path_; }
  // Writes the bot's files into a new folder, and returns that. Throws BotFault or HostError.
  std::filesystem::path lay_out(const Recipe& recipe) const;

 private:
  std::filesystem::path path_;
  // Its lock tells other processes that the folder is in use.
  Descriptor lock_;
};

// Made by the first thread that needs it, so that an arena without code: bots writes nothing.
class LazyBuildFolder {
 public:
  explicit LazyBuildFolder(std::filesystem::path parent = {}) : parent_(std::move(parent)) {}

  const BuildFolder& get() {
    const std::lock_guard lock(mutex_);
    if (!made_) made_.emplace(parent_);
    return *made_;
  }

 private:
  std::filesystem::path parent_;
  std::mutex mutex_;
  std::optional<BuildFolder> made_;
};

// Where a build's TMPDIR lies, from the folder in which it runs.
inline constexpr const char* scratch_folder = ".snakepit/tmp";

// The sandbox refuses chmod, so what a build has made cannot be run until this is called.
void make_runnable(const std::filesystem::path& folder);
void remove_folder(const std::filesystem::path& folder);

}  // namespace snakepit
