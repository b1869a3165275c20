#pragma once

#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "snakepit/bots/client/web_address.hpp"
#include "snakepit/bots/planners/planner_kind.hpp"

namespace snakepit {

struct ProcessBot {
  std::vector<std::string> command;
  // Where it runs. Empty for the current folder.
  std::string folder;
};

struct RemoteBot {
  std::string entrant;
};

// A BOT, as the command line, tournament files and the API write it.
struct BotSpec {
  std::string text;
  // What to call it when nobody has given it a name.
  std::string name;
  std::variant<PlannerChoice, ProcessBot, RemoteBot, WebAddress> kind;

  template <typename Kind>
  const Kind* as() const {
    return std::get_if<Kind>(&kind);
  }
};

// Throws InputError, also for a planner that does not play these rules.
BotSpec parse_bot(std::string_view text, const Rules& rules, const std::string& folder = "");

}  // namespace snakepit
