#pragma once

#include "snakepit/server/code/languages.hpp"
#include "snakepit/server/code/source.hpp"

namespace snakepit {

// Beside the main file, for what Snakepit adds and what a build makes.
inline constexpr std::string_view own_folder = ".snakepit";

// How one bot is built and run. Paths are those of `files`.
struct Recipe {
  Source files;
  std::string main;
  // The main file comes first.
  std::vector<std::string> sources;
  // Where the commands run.
  std::filesystem::path folder;
  std::vector<std::string> build;
  std::vector<std::string> run;
  std::vector<std::string> readable;
  bool socket_pairs = false;
};

// Throws BotFault if it is unclear.
const Language& find_language(const Source& source, const Languages& languages);

// Finds the language and the main file. Throws BotFault if either is unclear, and HostError if this
// machine lacks the language.
Recipe make_recipe(Source source, const Languages& languages);

// Equal for two recipes only if they give the same bot.
std::string fingerprint_of(const Recipe& recipe);

}  // namespace snakepit
