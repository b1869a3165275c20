// Every flag is declared here, so that the parser's large header is compiled once.
#include "snakepit/server/cli/command_line.hpp"

#include <iostream>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/logging.hpp"

namespace snakepit {
namespace {

using Action = std::function<int()>;

CLI::Range at_least(int least) {
  return {least, std::numeric_limits<int>::max(), fmt::format("{} or more", least)};
}

// Makes the flags of a subcommand, and `action` runs it if it is the one chosen.
template <typename Flags, typename Run>
std::pair<CLI::App&, Flags&> add_command(CLI::App& app, Action& action, const char* name,
                                         const char* help, Run run) {
  CLI::App* command = app.add_subcommand(name, help);
  const auto flags = std::make_shared<Flags>();
  command->callback([&action, flags, run] { action = [flags, run] { return run(*flags); }; });
  return {*command, *flags};
}

void add_game_flags(CLI::App& command, GameFlags& flags) {
  command.add_option("--rules", flags.request.name, "snek or classic")->capture_default_str();
  command.add_option("--size", flags.size, "The board, as 10 or 12x8");
  command.add_option("--seed", flags.seed, "The seed of the dice");
  command.add_option("--timeout", flags.request.timeout, "moves_left starts one above this");
  command.add_option("--solid-tail", flags.request.solid_tail,
                     "true or false: whether the cell that the tail is leaving is fatal");
}

void add_timing_flags(CLI::App& command, TimingFlags& flags) {
  command.add_option("--pace", flags.pace, "fixed or lockstep");
  command.add_option("--tick-ms", flags.tick_ms, "Time for a move: 100 if fixed, 500 in lockstep");
}

void add_web_flags(CLI::App& command, WebSettings& web) {
  command.add_option("--host", web.host, "The address to listen on")->capture_default_str();
  command.add_option("--port", web.port, "The port; 0 picks a free one")
      ->capture_default_str()
      ->check(CLI::Range(0, 65535));
  command.add_option("--allow-host", web.allowed_hosts, "A name by which the server is reached")
      ->delimiter(',')
      ->allow_extra_args(false);
}

// --max-board is also SNAKEPIT_MAX_BOARD.
void take_from_environment(CLI::App& command) {
  for (CLI::Option* option : command.get_options()) {
    if (option == command.get_help_ptr()) continue;
    std::string name = "SNAKEPIT_" + option->get_lnames().front();
    for (char& letter : name)
      letter = letter == '-' ? '_' : static_cast<char>(std::toupper(letter));
    option->envname(name);
  }
}

void add_serve(CLI::App& app, Action& action, LogSettings& log) {
  auto [command, flags] =
      add_command<ServiceSettings>(app, action, "serve", "Run the arena", run_serve);
  add_web_flags(command, flags.web);
  command.add_option("--allow-origin", flags.web.allowed_origins, "A site whose pages may connect")
      ->delimiter(',');
  command.add_option("--proxy-header", flags.web.proxy_header,
                     "The header in which a reverse proxy gives the client's address");
  command.add_flag("--no-guests", flags.arena.no_guests, "Let only entrants play");
  command.add_flag("--no-exhibitions", flags.arena.no_exhibitions,
                   "Do not race planners on an empty front page");
  command.add_option("--network-threads", flags.network_threads, "Threads for connections")
      ->capture_default_str()
      ->check(CLI::Range(1, 256));
  command
      .add_option("--planner-threads", flags.planner_threads,
                  "Threads for quick planners, and as many for slow ones [twice the cores]")
      ->check(CLI::Range(1, 1024));
  command.add_option("--log-level", log.level, "The least that is logged")
      ->capture_default_str()
      ->transform(CLI::IsMember({"debug", "info", "warn", "error"}, CLI::ignore_case));
  for (const LimitRow& row : limit_table()) {
    command
        .add_option(fmt::format("--{}", row.flag), flags.arena.limits.*row.limit,
                    std::string(row.meaning))
        ->capture_default_str()
        ->check(at_least(1).description(""))
        ->group("Limits");
  }
  take_from_environment(command);
}

void add_play(CLI::App& app, Action& action) {
  auto [command, flags] = add_command<PlayFlags>(app, action, "play", "Play one match", run_play);
  command.add_option("BOT", flags.bots, "The players; see `snakepit bots`")->required();
  add_game_flags(command, flags.game);
  add_timing_flags(command, flags.timing);
  command.add_flag("--json", flags.json, "Play at full speed and print the end message");
  command.add_flag("--watch", flags.watch, "Show the match in a browser");
  flags.service.web.port = 0;
  add_web_flags(command, flags.service.web);
}

void add_bench(CLI::App& app, Action& action) {
  auto [command, flags] =
      add_command<BenchFlags>(app, action, "bench", "Measure bots on the same seeds", run_bench);
  command.add_option("BOT", flags.bots, "The bots; each is compared with the first")->required();
  add_game_flags(command, flags.game);
  command.get_option("--size")->description("The board, as 10 or 12x8, or a sweep such as 4..14");
  command.get_option("--seed")->description("The seed of the first game [1]");
  command.add_option("--games", flags.games, "Games for each bot")
      ->capture_default_str()
      ->check(at_least(1));
  command.add_option("--threads", flags.threads, "Games at once [the cores]")
      ->check(CLI::Range(1, 1024));
  command.add_flag("--csv", flags.csv, "Print CSV")
      ->excludes(command.add_flag("--json", flags.json, "Print JSON"));
}

void add_bot(CLI::App& app, Action& action) {
  auto [command, flags] =
      add_command<BotFlags>(app, action, "bot", "Run a planner as an outside bot", run_bot);
  command.add_option("NAME", flags.planner, "The planner; see `snakepit bots`")->required();
  command.add_option("--connect", flags.connect, "The server to dial; without it, plays on stdio");
  command.add_option("--name", flags.name, "The name to play under");
  command.add_option("--token", flags.token, "An entrant's token")->envname("SNAKEPIT_TOKEN");
  command.add_option("--opponent", flags.opponents, "A built-in planner to play; may be repeated")
      ->allow_extra_args(false);
  command.add_option("--room", flags.room, "A room to wait in for other players");
  command.add_option("--seats", flags.seats, "How many players the room waits for [2]");
  command
      .add_option("--matches", flags.matches, "Stop after this many; 0 plays on [1 for a guest]")
      ->check(at_least(0));
  command.add_flag("--show-thinking", flags.show_thinking,
                   "Send the path and stage with each move");
  add_game_flags(command, flags.game);
  add_timing_flags(command, flags.timing);
}

void add_bots(CLI::App& app, Action& action) {
  auto [command, json] = add_command<bool>(app, action, "bots", "List the planners", run_bots);
  command.add_flag("--json", json, "Print JSON");
}

// The parser's own message for a misspelt word offers no way out.
void check_spelling(const CLI::App& app) {
  const CLI::App* command = &app;
  while (!command->get_subcommands().empty()) command = command->get_subcommands().front();
  const std::vector<std::string> extras = app.remaining(true);
  if (extras.empty()) return;

  const bool is_flag = extras.front().starts_with('-');
  std::vector<std::string> known;
  if (is_flag) {
    for (const CLI::Option* option : command->get_options()) {
      if (option->nonpositional()) known.push_back(option->get_name());
    }
  } else {
    for (const CLI::App* other : command->get_subcommands({})) known.push_back(other->get_name());
  }
  if (known.empty()) return;
  throw InputError("usage",
                   unknown_word(is_flag ? "flag" : "command", split(extras.front(), '=').front(),
                                {known.begin(), known.end()}));
}

}  // namespace

int run_command_line(int count, const char* const* arguments) {
  CLI::App app("Snakepit runs matches and tournaments between Snake bots.", "snakepit");
  app.set_version_flag(
      "--version", fmt::format("snakepit {} (protocol {})", SNAKEPIT_VERSION, protocol_version));
  app.require_subcommand(0, 1);
  Action action = [&app] {
    std::cerr << app.help();
    return exit_bad_input;
  };
  LogSettings log;
  add_serve(app, action, log);
  add_play(app, action);
  add_bench(app, action);
  add_bot(app, action);
  add_bots(app, action);

  try {
    app.parse(count, arguments);
  } catch (const CLI::Success& success) {
    return app.exit(success);
  } catch (const CLI::ParseError& error) {
    check_spelling(app);
    throw InputError("usage", std::string(error.what()) + "; see --help");
  }
  start_logging(log);
  return action();
}

}  // namespace snakepit
