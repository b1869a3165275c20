#include "snakepit/protocol/replay/game_file.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/replay_file.hpp"
#include "snakepit/server/runtime/files.hpp"

namespace snakepit {

int run_export(const ExportFlags& flags) {
  if (!lowercase(flags.output).ends_with(".jsonl"))
    throw InputError("usage", "the file's name must end in .jsonl");
  check_writable(flags.output);
  write_file(flags.output, encode_game_file(read_sound_replay(flags.replay)));
  return exit_done;
}

}  // namespace snakepit
