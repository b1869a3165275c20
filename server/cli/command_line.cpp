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

// Wipes it from the environment, where a bot could read it through /proc.
std::string secret_from_environment(const std::string& name) {
  static std::map<std::string, std::string> taken;
  char* value = secure_getenv(name.c_str());
  const auto [secret, is_new] = taken.try_emplace(name, value == nullptr ? "" : trim(value));
  if (value != nullptr) std::memset(value, 0, std::strlen(value));
  return secret->second;
}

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

std::string flag_of(std::string_view key) {
  std::string flag = "--" + std::string(key);
  std::ranges::replace(flag, '_', '-');
  return flag;
}

std::string help_of(const RuleOption& option) {
  return fmt::format("Of {}: {} [{}]", option.ruleset->name, option.meaning, Rules{}.*option.value);
}

void add_game_flags(CLI::App& command, GameFlags& flags) {
  command.add_option("--rules", flags.request.name, "snek, classic or battle")
      ->capture_default_str();
  command.add_option("--size", flags.size, "The board, as 10 or 12x8");
  command.add_option("--seed", flags.seed, "The seed of the dice");
  command.add_option("--variant", flags.request.variant,
                     "Of battle: wrapped, constrictor, wrapped_constrictor or royale");
  command.add_option("--map", flags.map, "A file, or one of `snakepit maps`");
  for (const RuleOption& option : rule_options())
    command.add_option(flag_of(option.name), flags.request.*option.asked, help_of(option));
  command.add_option("--max-ticks", flags.request.max_ticks, "When a battle ends at the latest");
  command.add_option("--timeout", flags.request.timeout, "moves_left starts one above this");
  command.add_option("--solid-tail", flags.request.solid_tail,
                     "true or false: whether the cell that the tail is leaving is fatal");
}

void add_timing_flags(CLI::App& command, TimingFlags& flags) {
  command.add_option("--pace", flags.pace, "fixed or lockstep");
  command.add_option("--tick-ms", flags.tick_ms, "Time for a move: 100 if fixed, 500 in lockstep");
}

void add_address_flags(CLI::App& command, WebSettings& web) {
  command.add_option("--host", web.host, "The address to listen on")->capture_default_str();
  command.add_option("--port", web.port, "The port; 0 picks a free one")
      ->default_str(web.port < 0 ? "" : std::to_string(web.port))
      ->check(CLI::Range(0, 65535));
}

void add_web_flags(CLI::App& command, WebSettings& web) {
  add_address_flags(command, web);
  command.add_option("--allow-host", web.allowed_hosts, "A name by which the server is reached")
      ->delimiter(',')
      ->allow_extra_args(false);
}

void add_data_flag(CLI::App& command, std::string& data) {
  command.add_option("--data", data, "The folder that holds the database")
      ->capture_default_str()
      ->envname("SNAKEPIT_DATA")
      ->check([](const std::string& folder) { return folder.empty() ? "must not be empty" : ""; });
}

CLI::Option* add_limit_flag(CLI::App& command, Limits& limits, Limit limit) {
  const LimitRow& row = *std::ranges::find(limit_table(), limit, &LimitRow::limit);
  return command.add_option(fmt::format("--{}", row.flag), limits.*limit, std::string(row.meaning))
      ->default_str(limits.*limit < row.least ? "" : std::to_string(limits.*limit))
      ->check(at_least(row.least).description(""));
}

// The limits of a server work but are not listed, for a command that only plays.
enum class ServerLimits : std::uint8_t { listed, unlisted, absent };

void add_limit_flags(CLI::App& command, Limits& limits, ServerLimits server_limits) {
  for (const LimitRow& row : limit_table()) {
    const bool for_bots = row.flag.starts_with("bot-") || row.flag.starts_with("build") ||
                          row.flag.starts_with("max-source-") ||
                          row.limit == &Limits::max_unpacked_bytes ||
                          row.limit == &Limits::start_ms || row.limit == &Limits::exit_ms;
    if (!for_bots && server_limits == ServerLimits::absent) continue;
    add_limit_flag(command, limits, row.limit)
        ->group(for_bots || server_limits == ServerLimits::listed ? "Limits" : "");
  }
}

void add_languages_flag(CLI::App& command, ServiceSettings& service) {
  command.add_option("--languages", service.languages,
                     "A TOML file of more languages for code: bots");
}

void add_parallel_flag(CLI::App& command, int& parallel) {
  command.add_option("--parallel", parallel, "Moves that one web bot is asked for at once")
      ->capture_default_str()
      ->check(at_least(1));
}

void add_concurrency_flag(CLI::App& command, ArenaSettings& arena) {
  command
      .add_option("--concurrency", arena.concurrency,
                  "Tournament matches at once on this machine [the cores]")
      ->check(at_least(1));
}

void add_queue_flags(CLI::App& command, NatsSettings& queue, const char* help) {
  queue = {.urls = secret_from_environment("SNAKEPIT_QUEUE"),
           .user = secret_from_environment("NATS_USER"),
           .password = secret_from_environment("NATS_PASSWORD"),
           .token = secret_from_environment("NATS_TOKEN"),
           .credentials = secret_from_environment("NATS_CREDS"),
           .authority = secret_from_environment("NATS_CA"),
           .certificate = secret_from_environment("NATS_CERT"),
           .key = secret_from_environment("NATS_KEY")};
  const auto add = [&](const char* flag, std::string& value, const char* meaning) {
    command.add_option(flag, value, meaning)->group("NATS");
  };
  add("--queue", queue.urls, help);
  add("--queue-creds", queue.credentials, "A .creds file to sign in with");
  add("--queue-ca", queue.authority, "The certificates to trust for TLS");
  add("--queue-cert", queue.certificate, "A client certificate for TLS");
  add("--queue-key", queue.key, "Its private key");
}

void add_log_flags(CLI::App& command, LogSettings& log) {
  command.add_option("--log-level", log.level, "The least that is logged")
      ->capture_default_str()
      ->transform(CLI::IsMember({"debug", "info", "warn", "error"}, CLI::ignore_case));
  command.add_option("--log-format", log.format, "How a line is written")
      ->capture_default_str()
      ->transform(CLI::IsMember({"text", "json"}, CLI::ignore_case));
}

void add_format_flags(CLI::App& command, bool& json, bool& csv) {
  command.add_flag("--csv", csv, "Print CSV")
      ->excludes(command.add_flag("--json", json, "Print JSON"));
}

// For a command that serves only while it plays.
void add_passing_service_flags(CLI::App& command, ServiceSettings& service) {
  service.web.port = -1;
  service.arena.no_exhibitions = true;
  service.arena.operator_token = secret_from_environment("SNAKEPIT_OPERATOR_TOKEN");
  add_web_flags(command, service.web);
  add_data_flag(command, service.data);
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

// From version 2.4 the parser passes over a variable that is not valid, without a word.
void check_environment(CLI::App& command) {
  for (CLI::Option* option : command.get_options()) {
    const char* value = secure_getenv(option->get_envname().c_str());
    if (option->count() > 0 || value == nullptr || *value == '\0') continue;
    option->add_result(value);
    option->run_callback();
  }
  for (CLI::App* chosen : command.get_subcommands()) check_environment(*chosen);
}

void add_serve(CLI::App& app, Action& action, LogSettings& log) {
  auto [command, flags] =
      add_command<ServiceSettings>(app, action, "serve", "Run the arena", run_serve);
  add_web_flags(command, flags.web);
  command.add_option("--allow-origin", flags.web.allowed_origins, "A site whose pages may connect")
      ->delimiter(',');
  command.add_option("--proxy-header", flags.web.proxy_header,
                     "The header in which a reverse proxy gives the client's address");
  command.add_flag("--submissions", flags.arena.submissions, "Let entrants hand in code");
  command
      .add_option("--ladder-rules", flags.arena.ladder_rules,
                  "The ladders that handed-in bots play on [snek]")
      ->delimiter(',');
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
  add_log_flags(command, log);
  add_data_flag(command, flags.data);
  add_concurrency_flag(command, flags.arena);
  add_languages_flag(command, flags);
  add_queue_flags(command, flags.queue, "Send rated matches and checks to workers, through NATS");
  add_limit_flags(command, flags.arena.limits, ServerLimits::listed);
  flags.arena.operator_token = secret_from_environment("SNAKEPIT_OPERATOR_TOKEN");
  take_from_environment(command);
}

void add_worker(CLI::App& app, Action& action, LogSettings& log) {
  auto [command, flags] = add_command<ServiceSettings>(
      app, action, "worker", "Play matches for an arena on another machine", run_worker);
  WorkerSettings& worker = flags.worker.emplace();
  Limits& limits = flags.arena.limits;
  flags.data.clear();
  command.add_option("--concurrency", worker.slots, "Matches at once [the cores]")
      ->check(CLI::Range(1, most_worker_slots));
  command.add_option("--data", flags.data, "The folder for built bots [TMPDIR]");
  command.add_option("--name", worker.name, "What the arena calls it [this machine's name]");
  add_limit_flag(command, limits, &Limits::build_cache_mb);
  add_limit_flag(command, limits, &Limits::builds_at_once);
  add_languages_flag(command, flags);
  add_log_flags(command, log);
  add_queue_flags(command, flags.queue, "The NATS server, as nats://HOST:4222");
  take_from_environment(command);
}

void add_health(CLI::App& app, Action& action) {
  auto [command, web] =
      add_command<WebSettings>(app, action, "health", "Check that a server answers", run_health);
  add_address_flags(command, web);
  command.get_option("--host")->description("The server's address");
  command.get_option("--port")->description("Its port");
  take_from_environment(command);
}

void add_play(CLI::App& app, Action& action) {
  auto [command, flags] = add_command<PlayFlags>(app, action, "play", "Play one match", run_play);
  command.add_option("BOT", flags.bots, "The players; see `snakepit bots`")->required();
  add_game_flags(command, flags.game);
  add_timing_flags(command, flags.timing);
  command.add_flag("--json", flags.json, "Play at full speed and print the end message");
  command.add_flag("--watch", flags.watch, "Show the match in a browser");
  command.add_option("--replay", flags.replay, "Write the replay to this file");
  add_passing_service_flags(command, flags.service);
  add_parallel_flag(command, flags.parallel);
  // The author of a bot wants to see all that it printed.
  flags.service.arena.limits.bot_log_bytes = 256 << 20;
  add_languages_flag(command, flags.service);
  add_limit_flags(command, flags.service.arena.limits, ServerLimits::absent);
}

void add_bench(CLI::App& app, Action& action) {
  auto [command, flags] =
      add_command<BenchFlags>(app, action, "bench", "Measure bots on the same seeds", run_bench);
  command.add_option("BOT", flags.bots, "The bots; each is compared with the first")->required();
  add_game_flags(command, flags.game);
  command.get_option("--size")->description("The board, as 10 or 12x8, or a sweep such as 4..14");
  command.get_option("--seed")->description("The seed of the first game [1]");
  command
      .add_option("--games", flags.games, "Games for each bot [100, or at most 10000 with --sprt]")
      ->check(at_least(1));
  command.add_flag("--sprt", flags.sprt, "Stop once it is clear whether the second bot is better");
  command
      .add_option("--sprt-gain", flags.sprt_gain,
                  "The smallest gain that matters: 0.05 is 55% of the points")
      ->capture_default_str()
      ->needs("--sprt");
  command.add_option("--threads", flags.threads, "Games at once [the cores]")
      ->check(CLI::Range(1, 1024));
  command.add_option("--tick-ms", flags.tick_ms,
                     "Time for a move, if any bot is not built in [500]");
  add_format_flags(command, flags.json, flags.csv);
  add_parallel_flag(command, flags.parallel);
  add_data_flag(command, flags.service.data);
  add_languages_flag(command, flags.service);
  add_limit_flags(command, flags.service.arena.limits, ServerLimits::absent);
}

void add_tournament(CLI::App& app, Action& action) {
  auto [command, flags] = add_command<TournamentFlags>(
      app, action, "tournament", "Run or resume a tournament", run_tournament);
  command.add_option("FILE", flags.file, "A tournament file, or a folder or zip of bots")
      ->required();
  std::map<std::string, std::string> keys{
      {"rules", "snek, classic or battle [snek]"},
      {"size", "The board, as 10 or 12x8"},
      {"format", "series, round-robin, gauntlet, swiss or knockout [series]"},
      {"games", "Games in all for a series, else for each pairing"},
      {"variant", "Of battle: wrapped, constrictor, wrapped_constrictor or royale"},
      {"map", "A file, or one of `snakepit maps`"},
      {"seed", "The seed of the dice"}};
  for (const RuleOption& option : rule_options()) keys.emplace(option.name, help_of(option));
  for (const auto& [key, help] : keys) {
    command
        .add_option_function<std::string>(
            flag_of(key),
            [&chosen = flags.keys, key = key](const std::string& value) { chosen[key] = value; },
            help)
        ->group("For a folder or zip");
  }
  command.add_flag("--fresh", flags.fresh, "Start again, whatever has been played");
  command
      .add_flag("--amend", flags.amend,
                "Take in new, changed and withdrawn players, and play only their games")
      ->excludes("--fresh");
  command
      .add_option("--corrected", flags.corrected,
                  "A player whose games to play again, though its bot looks the same")
      ->allow_extra_args(false)
      ->needs("--amend");
  command.add_option("--id", flags.id, "The tournament to amend, if not the file's newest")
      ->needs("--amend");
  command.add_flag("--watch", flags.watch, "Show it in a browser");
  add_format_flags(command, flags.json, flags.csv);
  command.add_flag("--grades", flags.grades, "Print a grade sheet, as CSV")
      ->excludes("--json", "--csv");
  add_concurrency_flag(command, flags.service.arena);
  add_queue_flags(command, flags.service.queue, "Send the matches to workers, through NATS");
  add_passing_service_flags(command, flags.service);
  add_languages_flag(command, flags.service);
  add_limit_flags(command, flags.service.arena.limits, ServerLimits::unlisted);
}

void add_verify(CLI::App& app, Action& action) {
  auto [command, file] = add_command<std::string>(app, action, "verify",
                                                  "Play a replay again and check it", run_verify);
  command.add_option("FILE", file, "The replay")->required();
}

void add_export(CLI::App& app, Action& action) {
  auto [command, flags] = add_command<ExportFlags>(
      app, action, "export", "Turn a replay into a file to pass on", run_export);
  command.add_option("REPLAY", flags.replay, "The replay")->required();
  command
      .add_option("-o,--output", flags.output,
                  "A .html, .gif or .jsonl file. An ending alone names it after the match")
      ->required();
  command.add_option("--from", flags.from, "The first tick of a .gif [150 before its last]")
      ->check(at_least(0));
  command.add_option("--to", flags.to, "Its last tick [the match's, or 150 after --from]")
      ->check(at_least(0));
}

void add_maps(CLI::App& app, Action& action) {
  auto [command, json] = add_command<bool>(app, action, "maps", "Show the built-in maps", run_maps);
  command.add_flag("--json", json, "Print JSON");
}

void add_check(CLI::App& app, Action& action) {
  auto [command, flags] = add_command<CheckFlags>(
      app, action, "check", "Build bots and try each in a short game", run_check);
  command.add_option("BOT", flags.bots, "The bots, such as code:bot.py");
  command.add_option("--each", flags.each, "A folder or zip with a bot in each file or subfolder");
  add_game_flags(command, flags.game);
  command.add_option("--tick-ms", flags.tick_ms, "Time for a move [500]")->check(at_least(1));
  command.add_flag("--json", flags.json, "Print JSON");
  add_data_flag(command, flags.service.data);
  add_languages_flag(command, flags.service);
  add_limit_flags(command, flags.service.arena.limits, ServerLimits::absent);
}

void add_submit(CLI::App& app, Action& action) {
  auto [command, flags] = add_command<SubmitFlags>(
      app, action, "submit", "Hand in a bot, and wait for its check", run_submit);
  command.add_option("PATH", flags.path, "A source file, a folder or a zip")->required();
  command.add_option("--to", flags.server, "The server's address")->required();
  command.add_option("--token", flags.token, "Your token")->envname("SNAKEPIT_TOKEN");
}

void add_backup(CLI::App& app, Action& action) {
  auto [command, flags] = add_command<BackupFlags>(
      app, action, "backup", "Copy the database, also while it is in use", run_backup);
  command.add_option("FILE", flags.file, "The copy")->required();
  add_data_flag(command, flags.data);
}

void add_token(CLI::App& app, Action& action) {
  CLI::App& token = *app.add_subcommand("token", "Manage tokens")->require_subcommand(1);
  const auto add = [&](const char* name, const char* help, auto run, bool takes_name) {
    auto [command, flags] = add_command<TokenFlags>(token, action, name, help, run);
    if (takes_name) command.add_option("NAME", flags.name, "The entrant")->required();
    add_data_flag(command, flags.data);
  };
  add("add", "Make an entrant's token", run_token_add, true);
  add("list", "List the entrants", run_token_list, false);
  add("revoke", "Take an entrant's token away", run_token_revoke, true);
  add("operator", "Replace the operator token", run_token_operator, false);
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
  command.add_flag("--ladder", flags.ladder, "Play rated matches on the ladder of --rules")
      ->needs("--token");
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
      "--version", fmt::format("snakepit {} (protocol {}, data {}, replay {})", SNAKEPIT_VERSION,
                               protocol_version, data_version(), replay_version));
  app.require_subcommand(0, 1);
  Action action = [&app] {
    std::cerr << app.help();
    return exit_bad_input;
  };
  LogSettings log;
  add_serve(app, action, log);
  add_worker(app, action, log);
  add_health(app, action);
  add_play(app, action);
  add_bench(app, action);
  add_tournament(app, action);
  add_check(app, action);
  add_submit(app, action);
  add_verify(app, action);
  add_export(app, action);
  add_backup(app, action);
  add_token(app, action);
  add_bot(app, action);
  add_bots(app, action);
  add_maps(app, action);

  try {
    app.parse(count, arguments);
    check_environment(app);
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
