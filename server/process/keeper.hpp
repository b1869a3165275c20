#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "snakepit/server/process/sandbox.hpp"
#include "snakepit/server/runtime/descriptor.hpp"

// A keeper is a small process that stands between the arena and one bot. Whatever the bot starts
// stays its descendant, so it can all be measured, and the keeper kills it all when the bot ends or
// the arena hangs up. An arena that is killed hangs up too.
namespace snakepit {

struct Program {
  std::vector<std::string> command;
  // Where it runs. Empty for the current folder.
  std::string folder;
  // Without one, it may do whatever the arena may.
  std::optional<Sandbox> sandbox;
  // Keeps its files on the disk for as long as a copy of this exists.
  std::shared_ptr<const void> files;
};

// The bot's stdin, stdout and stderr, then the socket between its keeper and the arena.
using Streams = std::array<Descriptor, 4>;
inline constexpr int keeper_socket = 3;

// The first byte of each packet from a keeper. Text follows it.
enum class KeeperNews : char {
  // The numbers of the keeper's process and the bot's.
  started = 'S',
  // What looks wrong with the command, before `ended`.
  advice = 'A',
  // What became of the bot, such as "exited with code 1".
  ended = 'E',
  host_trouble = 'H',
};

void tell_arena(const Streams& streams, KeeperNews news, std::string_view text);

// Makes this process, which has one thread, the keeper. Returns when nothing of the bot is left.
void keep(const Program& program, Streams streams, int memory_mb);

}  // namespace snakepit
