#pragma once

#include <filesystem>

#include "snakepit/server/code/recipe.hpp"
#include "snakepit/server/runtime/descriptor.hpp"

namespace snakepit {

// This process's private folder under TMPDIR, which holds a folder for each bot. It is removed with
// this object or, after a crash, when the next one is made.
class BuildFolder {
 public:
  // Throws HostError.
  BuildFolder();
  ~BuildFolder();

  const std::filesystem::path& path() const { return path_; }
  // Writes the bot's files into a new folder, and returns that. Throws BotFault or HostError.
  std::filesystem::path lay_out(const Recipe& recipe) const;

 private:
  std::filesystem::path path_;
  // Its lock tells other processes that the folder is in use.
  Descriptor lock_;
};

// Where a build's TMPDIR lies, from the folder in which it runs.
inline constexpr const char* scratch_folder = ".snakepit/tmp";

// The sandbox refuses chmod, so what a build has made cannot be run until this is called.
void make_runnable(const std::filesystem::path& folder);
void remove_folder(const std::filesystem::path& folder);

}  // namespace snakepit
