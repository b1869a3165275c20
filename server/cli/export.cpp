#include "snakepit/server/export/export.hpp"

#include <iostream>

#include <fmt/chrono.h>
#include <sys/stat.h>

#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/replay_file.hpp"
#include "snakepit/server/runtime/files.hpp"

namespace snakepit {
namespace {

// A replay holds no date, so its file's stands in.
std::string name_for(const Replay& replay, const std::string& file) {
  struct stat status {};
  stat(file.c_str(), &status);
  std::vector<std::string> players(replay.players.size());
  std::ranges::transform(replay.players, players.begin(), &ReplayPlayer::name);
  return file_stem_for(players, fmt::format("{:%F}", fmt::localtime(status.st_mtime)));
}

}  // namespace

int run_export(const ExportFlags& flags) {
  std::filesystem::path output = flags.output;
  const std::string name = output.filename();
  const std::string ending = name.substr(name.rfind('.') + 1);
  const ExportFormat& format = find_export_format(ending);
  const Replay replay = read_sound_replay(flags.replay);
  if (name == '.' + ending || name == ending)
    output.replace_filename(name_for(replay, flags.replay) + '.' + ending);
  check_writable(output);
  write_file(output, export_replay(replay, format, {flags.from, flags.to}));
  std::cout << "Wrote " << output.string() << '\n';
  return exit_done;
}

}  // namespace snakepit
