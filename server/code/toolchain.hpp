#pragma once

#include "snakepit/server/code/languages.hpp"

// Where this machine keeps what a language needs. These throw HostError, which names the package.
namespace snakepit {

struct Toolchain {
  // The language's commands, with the full path of each program.
  std::vector<std::string> build;
  std::vector<std::string> run;
  std::vector<std::string> readable;
};

Toolchain find_toolchain(const Language& language);

// Whether this gcc came with libbacktrace, as Debian's does.
bool has_backtrace_library(const std::filesystem::path& compiler);

struct BotLibrary {
  std::vector<std::string> flags;
  std::vector<std::string> readable;
};

// snakepit::bots, from the build tree or the installation that this binary belongs to.
BotLibrary find_bot_library();

}  // namespace snakepit
