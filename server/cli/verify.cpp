#include <iostream>

#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/replay_file.hpp"
#include "snakepit/server/cli/results.hpp"

namespace snakepit {

int run_verify(const std::string& file) {
  const Replay replay = read_sound_replay(file);
  std::cout << "OK: all " << replay.ticks << " ticks agree.\n" << format_results(replay.results);
  return exit_done;
}

}  // namespace snakepit
