#include <iostream>

#include "snakepit/protocol/replay/playback.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/results.hpp"
#include "snakepit/server/runtime/files.hpp"

namespace snakepit {

int run_verify(const std::string& file) {
  constexpr std::size_t gibibyte = 1U << 30U;
  const std::string text = read_text_file(file, gibibyte);
  Replay replay;
  try {
    replay = decode_replay(text);
  } catch (const InputError& error) {
    throw InputError(error.code(), file + ": " + error.what());
  }
  if (const auto disagreement = first_disagreement(replay)) {
    throw std::runtime_error(file + " does not agree with the rules at " + *disagreement);
  }
  std::cout << "OK: all " << replay.ticks << " ticks agree.\n" << format_results(replay.results);
  return exit_done;
}

}  // namespace snakepit
