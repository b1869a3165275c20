#include <iostream>

#include <nlohmann/json.hpp>
#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/progress.hpp"
#include "snakepit/server/referee/handed_in.hpp"
#include "snakepit/server/runtime/files.hpp"
#include "snakepit/server/runtime/map_file.hpp"
#include "snakepit/server/runtime/secrets.hpp"
#include "snakepit/server/store/tokens.hpp"
#include "snakepit/server/tournament/last_words.hpp"
#include "snakepit/server/tournament/sheets.hpp"
#include "snakepit/server/tournament/stored_contest.hpp"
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
  for (const auto& [key, value] : keys) {
    const auto number = key == "seed" || key == "map" ? std::nullopt : parse_number<int>(value);
    if (number) json[key] = *number;
  }
  // As a flag, its path starts from the current folder.
  if (const auto lines = read_map_file(json.value("map", ""))) json["map"] = *lines;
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
        definition_(read_file({})),
        service_(flags.service),
        database_(service_.arena().store->open_directly()) {}

  int run() {
    const auto earlier = flags_.fresh ? std::nullopt : find_earlier();
    const bool may_be_finished = earlier && earlier->state == "finished";
    if (!may_be_finished || flags_.amend) check_bots();
    const Changes changes = flags_.amend ? changes_to(earlier) : Changes{};
    const bool finished = may_be_finished && changes.empty();
    const bool has_remote = any_remote(definition_.players);
    if (stays() || (!finished && (flags_.watch || has_remote)))
      url_ = service_.listen_for(has_remote);

    if (!finished && service_.arena().queue) service_.nats().wait_for_connection();
    Tournaments& tournaments = service_.arena().tournaments;
    tournaments.on_progress = [this] { follow(); };
    const auto on_start = [this](const auto& started, const std::optional<Failure>& failure) {
      failure_ = failure;
      started ? announce(started->id()) : service_.shut_down();
    };
    if (finished) {
      spdlog::info(
          "this tournament has finished; --fresh plays it again, and --amend plays only the bots "
          "that have changed");
      announce(earlier->id);
      report();
    } else if (!changes.empty()) {
      tournaments.amend(earlier->id, changes, definition_, on_start);
    } else if (earlier) {
      spdlog::info("resuming {}", in_quotes(definition_.name));
      tournaments.resume(earlier->id, on_start);
    } else {
      leave_earlier_tournaments();
      tournaments.create(definition_, path_, on_start);
    }
    service_.run();
    if (reported_) return exit_done;
    progress_.reset();
    if (failure_) failure_->raise();
    spdlog::warn("stopped; the same command resumes it");
    return exit_failed;
  }

 private:
  bool prints_data() const { return flags_.json || flags_.csv || flags_.grades; }
  // A person who is watching gets to look at the end. A script that wants the standings does not.
  bool stays() const { return flags_.watch && !prints_data(); }

  Definition read_file(std::function<void(const BotSpec&)> check_bot) const {
    const Limits& limits = flags_.service.arena.limits;
    const DefinitionSource source{.folder = path_.parent_path(), .check_bot = std::move(check_bot)};
    return is_class_download(path_)
               ? read_definition(class_tournament(path_, flags_.keys), limits, source)
               : read_toml_definition(text_, flags_.file, limits, source);
  }

  void check_bots() {
    read_file([this](const BotSpec& bot) {
      service_.arena().seating.check(bot);
      if (const auto* handed_in = bot.as<HandedIn>()) pinned_version(database_, *handed_in);
    });
  }

  std::optional<TournamentRecord> find_earlier() {
    if (!flags_.id.empty()) {
      TournamentRecord chosen = stored_tournament(database_, flags_.id);
      if (chosen.file == path_) return chosen;
      throw InputError("not_found", fmt::format("the tournament {} is not from {}",
                                                in_quotes(flags_.id), printable(path_.string())));
    }
    auto id = flags_.amend ? tournament_from_file(database_, path_) : std::nullopt;
    if (!id) id = tournament_defined_as(database_, stored_form(definition_));
    return id ? std::optional(stored_tournament(database_, *id)) : std::nullopt;
  }

  Changes changes_to(const std::optional<TournamentRecord>& earlier) {
    if (!earlier) {
      throw InputError("not_found",
                       fmt::format("there is nothing to amend: {} has no tournament from {}; the "
                                   "file must keep its path",
                                   printable(flags_.service.data), printable(path_.string())));
    }
    Changes changes =
        changes_for_file(database_, *earlier, definition_, flags_.service.arena.limits);
    for (const std::string& name : flags_.corrected) {
      const bool is_seen = std::ranges::count(changes.corrected, name) +
                               std::ranges::count(changes.entering, name, &Entry::name) >
                           0;
      if (!is_seen) changes.corrected.push_back(name);
    }
    if (!flags_.id.empty())
      database_.transact([&] { part_later_ones_from_file(database_, flags_.id); });
    if (!changes.empty()) return changes;
    spdlog::info("no player has changed; --corrected NAME plays one's games again all the same");
    database_.transact([&] { follow_file(database_, *earlier, definition_); });
    return changes;
  }

  std::string advice_on_amending(const std::string& id) try {
    changes_for_file(database_, stored_tournament(database_, id), definition_,
                     flags_.service.arena.limits);
    return "to play only the changed players and keep the earlier one's other games, add --amend "
           "--id " +
           id;
  } catch (const InputError&) {
    return "--amend is only for changed players, in a series, round-robin or gauntlet";
  }

  void leave_earlier_tournaments() {
    if (const auto id = tournament_from_file(database_, path_); id && !flags_.fresh) {
      spdlog::warn("{} has changed, so this is a new tournament; {}", in_quotes(flags_.file),
                   advice_on_amending(*id));
    }
    // What this file used to describe must not be resumed by the next server.
    for (const auto& [id, file] : unfinished_tournaments(database_)) {
      if (file == path_) service_.arena().tournaments.stop(id, [](const auto&... /*outcome*/) {});
    }
  }

  void announce(const std::string& id) {
    id_ = id;
    if (url_.empty()) return;
    (prints_data() ? std::cerr : std::cout) << "Watch at " << url_ << "/#/tournament/" << id << '\n'
                                            << std::flush;
    if (!stays() || !flags_.service.arena.operator_token.empty() || operator_hash(database_))
      return;
    const std::string token = random_word(32);
    service_.arena().access.choose_operator_token(token);
    std::cerr << "To read the bots' logs, sign in on the Host page with " << token << '\n';
  }

  void follow() {
    const auto tournament = service_.arena().tournaments.find(id_);
    if (!tournament || reported_) return;
    const Contest& contest = tournament->contest();
    progress_->show(contest.matches(), contest.format().most_matches());
    if (tournament->reporter().done()) report();
    if (tournament->failure()) failure_ = tournament->failure();
    if (failure_) service_.shut_down();
  }

  void report() {
    progress_.reset();
    std::string json = current_report(database_, id_);
    if (flags_.grades) json = with_last_words(database_, json);
    const auto format = flags_.grades ? grade_sheet : (flags_.csv ? standings_csv : standings_text);
    std::cout << (flags_.json ? json + '\n' : format(json)) << std::flush;
    reported_ = true;
    stays() ? spdlog::info("still serving; Ctrl-C stops it") : service_.shut_down();
  }

  const TournamentFlags& flags_;
  std::string text_;
  std::filesystem::path path_;
  Definition definition_;
  Service service_;
  Database database_;
  std::string url_;
  std::string id_;
  std::optional<ProgressBar> progress_{std::in_place};
  std::optional<Failure> failure_;
  bool reported_ = false;
};

}  // namespace

int run_tournament(const TournamentFlags& flags) {
  return TournamentCommand(flags).run();
}

}  // namespace snakepit
