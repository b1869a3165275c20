#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>

#include "snakepit/bots/client/bot_driver.hpp"
#include "snakepit/protocol/messages/client_messages.hpp"

namespace snakepit {

struct DialSettings {
  std::string url;
  HelloMessage hello;
  // What to ask for, again after each match. Without it the bot waits to be put in matches.
  std::optional<PlayMessage> play;
  // An entrant may instead ask to be paired on the ladder.
  std::optional<LadderMessage> ladder;
  // Stops after this many matches; 0 plays on.
  int matches = 0;
  // How long to keep trying after a connection is lost.
  std::chrono::seconds patience{30};
  std::function<void(const EndMessage&)> on_end;
  // For errors that the server reports during play, and lost connections.
  std::function<void(const std::string&)> on_problem;
};

// Plays over WebSocket, and takes its seat again after a drop. Throws InputError if the server
// refuses the greeting or the match, and LinkError if it cannot be reached.
void play_over_websocket(BotDriver& driver, const DialSettings& settings);

}  // namespace snakepit
