#include <csignal>
#include <iostream>

#include <openssl/crypto.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/cli/command_line.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/process/launcher.hpp"

int main(int argc, char** argv) {
  using namespace snakepit;
  if (run_if_launcher({argv, argv + argc})) return exit_done;
  // A file that cannot grow is then an error that can be reported.
  std::signal(SIGXFSZ, SIG_IGN);
  // At exit, the NATS client frees one of OpenSSL's lists, which OpenSSL would free again.
  OPENSSL_init_crypto(OPENSSL_INIT_NO_ATEXIT, nullptr);
  try {
    const int code = run_command_line(argc, argv);
    if (!std::cout.flush()) throw std::runtime_error("cannot write to standard output");
    return code;
  } catch (const std::exception& error) {
    std::cerr << "snakepit: " << printable(error.what()) << '\n';
    return dynamic_cast<const InputError*>(&error) != nullptr ? exit_bad_input : exit_failed;
  }
}
