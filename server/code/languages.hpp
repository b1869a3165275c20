#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace snakepit {

struct Recipe;

struct Language {
  std::string name;
  // In lower case, with the dot.
  std::vector<std::string> extensions;
  // In a command, {main} is the main file and {sources} are all of them. `build` may be empty.
  std::vector<std::string> build;
  std::vector<std::string> run;
  // What it may read beyond the system's programs and libraries. A * fits any name.
  std::vector<std::string> reads;
  // What to install if a command is missing.
  std::string package;
  // As in Sandbox.
  bool socket_pairs = false;
  // What a built-in language does that a row cannot say.
  void (*adapt)(Recipe&) = nullptr;
};

// Of two that have the same extension, the first counts.
using Languages = std::vector<Language>;

Languages built_in_languages();

// The rows of a TOML file, and then the built-in ones. A mistake throws InputError, which begins
// "<file>:<line>: ".
Languages read_languages(const std::filesystem::path& file);

}  // namespace snakepit
