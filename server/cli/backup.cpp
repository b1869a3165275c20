#include "snakepit/server/store/backup.hpp"

#include <iostream>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/runtime/files.hpp"

namespace snakepit {

int run_backup(const BackupFlags& flags) {
  check_writable(flags.file);
  back_up(flags.data, flags.file);
  std::cout << "Wrote " << printable(flags.file) << '\n';
  return exit_done;
}

}  // namespace snakepit
