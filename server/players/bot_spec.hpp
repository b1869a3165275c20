#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "snakepit/bots/net/web_address.hpp"
#include "snakepit/bots/planners/planner_kind.hpp"
#include "snakepit/server/code/builds.hpp"

namespace snakepit {

// A source file, a folder or an archive, to be built and played in the sandbox.
struct CodeFile {
  std::string path;
  // If that is a class download, which of its entries this is.
  std::string member;
  // What it held when its tournament last looked, so that a correction is built afresh.
  std::string fingerprint;
};

// A version that an entrant has handed in. 0 stands for the newest good one, until it is pinned.
struct HandedIn {
  std::string entrant;
  int version = 0;
};

struct RemoteBot {
  std::string entrant;
};

// A person or bot that has asked for a match itself.
struct ConnectedClient {
  std::string resume_key;
};

// A BOT, as the command line, tournament files and the API write it.
struct BotSpec {
  // It may hold a password, and so is only for storing.
  std::string text;
  // Safe to show. What to call it when nobody has given it a name.
  std::string name;
  // No BOT can name the last two.
  std::variant<PlannerChoice, Program, CodeFile, HandedIn, RemoteBot, WebAddress, ConnectedClient,
               Code>
      kind;

  template <typename Kind>
  const Kind* as() const {
    return std::get_if<Kind>(&kind);
  }
  // It names this machine's files, which no request may do.
  bool is_local() const { return as<Program>() != nullptr || as<CodeFile>() != nullptr; }
};

// Throws InputError, also for a planner that does not play these rules.
BotSpec parse_bot(std::string_view text, const Rules& rules, const std::string& folder = "");

}  // namespace snakepit
