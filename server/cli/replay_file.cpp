#include "snakepit/server/cli/replay_file.hpp"

#include "snakepit/protocol/replay/playback.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/server/runtime/files.hpp"

namespace snakepit {

Replay read_sound_replay(const std::string& file) {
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
  return replay;
}

}  // namespace snakepit
