#include <iostream>

#include <nlohmann/json.hpp>
#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/progress.hpp"
#include "snakepit/server/referee/handed_in.hpp"
#include "snakepit/server/runtime/files.hpp"
#include "snakepit/server/tournament/standings.hpp"
#include "snakepit/server/tournament/toml_file.hpp"

namespace snakepit {
namespace {

bool is_class_download(const std::filesystem::path& path) {
  std::error_code ignored;
  return is_directory(path, ignored) || lowercase(path.extension().string()) == ".zip";
}

std::filesystem::path full_path(const std::string& file) {
  const auto path = std::filesystem::absolute(file).lexically_normal();
  return path.has_filename() ? path : path.parent_path();
}

// What a tournament file for that download would say.
Json class_tournament(const std::filesystem::path& download,
                      const std::map<std::string, std::string>& keys) {
  constexpr std::size_t longest_name = 100;
  Json json(keys);
  json["name"] = first_characters(printable(download.stem().string()), longest_name);
  json["players_from"] = download.filename();
  if (const auto games = parse_number<int>(json.value("games", ""))) json["games"] = *games;
  return json;
}

std::string read_tournament_file(const TournamentFlags& flags) {
  if (is_class_download(flags.file)) return {};
  if (!flags.keys.empty()) {
    const std::string& key = flags.keys.begin()->first;
    throw InputError(
        "usage",
        fmt::format("--{0} is for a folder or zip of bots; in a tournament file, set \"{0}\"",
                    key));
  }
  return read_text_file(flags.file, flags.service.arena.limits.max_tournament_bytes);
}

class TournamentCommand {
 public:
  explicit TournamentCommand(const TournamentFlags& flags)
      : flags_(flags),
        text_(read_tournament_file(flags)),
        path_(full_path(flags.file)),
        definition_(read_file({})) {}

  int run() {
    Service service(flags_.service);
    Arena& arena = service.arena();
    Database database = arena.store->open_directly();
    const auto earlier = flags_.fresh ? std::nullopt : find_earlier(database);
    const bool finished = earlier && earlier->state == "finished";
    const auto check_bot = [&](const BotSpec& bot) {
      arena.seating.check(bot);
      if (const auto* handed_in = bot.as<HandedIn>()) pinned_version(database, *handed_in);
    };
    if (!finished) read_file(check_bot);
    const bool has_remote = any_remote(definition_.players);
    // A person who is watching gets to look at the end. A script that wants the standings does not.
    const bool stays = flags_.watch && !flags_.json && !flags_.csv;
    if (stays || (!finished && (flags_.watch || has_remote))) url_ = service.listen_for(has_remote);

    const auto on_report = [&](const std::string& report) {
      progress_.reset();
      const auto format = flags_.csv ? standings_csv : standings_text;
      std::cout << (flags_.json ? report + '\n' : format(report)) << std::flush;
      reported_ = true;
      stays ? spdlog::info("still serving; Ctrl-C stops it") : service.shut_down();
    };
    if (finished) {
      spdlog::info("this tournament has finished; --fresh plays it again");
      announce(earlier->id);
      on_report(earlier->report);
    } else {
      start(service, database, earlier, on_report);
    }
    service.run();
    if (reported_) return exit_done;
    progress_.reset();
    if (failure_) failure_->raise();
    spdlog::warn("stopped; the same command resumes it");
    return exit_failed;
  }

 private:
  Definition read_file(std::function<void(const BotSpec&)> check_bot) const {
    const Limits& limits = flags_.service.arena.limits;
    const DefinitionSource source{.folder = path_.parent_path(), .check_bot = std::move(check_bot)};
    return is_class_download(path_)
               ? read_definition(class_tournament(path_, flags_.keys), limits, source)
               : read_toml_definition(text_, flags_.file, limits, source);
  }

  std::optional<TournamentRecord> find_earlier(Database& database) const {
    const auto id = tournament_defined_as(database, stored_form(definition_));
    return id ? find_tournament(database, *id) : std::nullopt;
  }

  void announce(const std::string& id) const {
    if (url_.empty()) return;
    (flags_.json || flags_.csv ? std::cerr : std::cout)
        << "Watch at " << url_ << "/#/tournament/" << id << '\n'
        << std::flush;
  }

  void start(Service& service, Database& database, const std::optional<TournamentRecord>& earlier,
             const std::function<void(const std::string&)>& on_report) {
    Tournaments& tournaments = service.arena().tournaments;
    const auto on_start = [this, &service, resumes = earlier.has_value()](
                              const auto& started, const std::optional<Failure>& failure) {
      tournament_ = started;
      failure_ = failure;
      if (started && resumes) spdlog::info("resuming {}", in_quotes(definition_.name));
      started ? announce(started->id()) : service.shut_down();
    };
    tournaments.on_progress = [this, &service, on_report] {
      const auto tournament = tournament_.lock();
      if (!tournament || reported_) return;
      const Contest& contest = tournament->contest();
      progress_->show(contest.scoreboard().matches, contest.format().most_matches());
      if (tournament->done()) on_report(tournament->record().report);
      if (tournament->failure()) failure_ = tournament->failure();
      if (failure_) service.shut_down();
    };
    if (earlier) {
      tournaments.resume(earlier->id, on_start);
      return;
    }
    // What this file used to describe must not be resumed by the next server.
    for (const auto& [id, file] : unfinished_tournaments(database)) {
      if (file == path_)
        tournaments.stop(id, [](const std::optional<Failure>& /*still_running*/) {});
    }
    tournaments.create(definition_, path_, on_start);
  }

  const TournamentFlags& flags_;
  std::string text_;
  std::filesystem::path path_;
  Definition definition_;
  std::string url_;
  std::weak_ptr<Tournament> tournament_;
  std::optional<ProgressBar> progress_{std::in_place};
  std::optional<Failure> failure_;
  bool reported_ = false;
};

}  // namespace

int run_tournament(const TournamentFlags& flags) {
  return TournamentCommand(flags).run();
}

}  // namespace snakepit
