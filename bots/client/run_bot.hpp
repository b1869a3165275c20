#pragma once

#include <functional>
#include <string>
#include <vector>

#include "snakepit/bots/client/bot_driver.hpp"

namespace snakepit {

using ChooseMove = std::function<Direction(const Board& board, const Snake& me)>;

// What a bot asks for when it dials a server as a guest.
struct GuestSettings {
  std::string name = "guest";
  // Where it dials if it is started on a terminal without an address.
  std::string url = "ws://127.0.0.1:8080/ws";
  std::string rules = "snek";
  std::vector<std::string> opponents = {};
};

// A bot's whole main(), which returns the exit code. Given an address as its argument it dials it,
// and plays one match, or with SNAKEPIT_TOKEN set waits for matches as an entrant, who may add
// `--ladder RULES` to be paired with others. Without arguments it plays on stdin and stdout.
int run_bot(int argc, const char* const* argv, ChooseMove choose, const GuestSettings& guest = {});
// The same for a bot that remembers: each match gets a planner of its own.
int run_bot(int argc, const char* const* argv, PlannerFactory factory,
            const GuestSettings& guest = {});

}  // namespace snakepit
