#include "snakepit/server/tournament/standings.hpp"

#include <map>

#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/game_json.hpp"

namespace snakepit {
namespace {

// A cross-table grows with the square of the players, and nobody can read a larger one.
constexpr std::size_t largest_cross_table = 64;
// With more players, fitting the ratings may take a good part of a second.
constexpr std::size_t largest_quick_fit = 256;

Json standing_json(const EntrantRecord& record) {
  const HeadToHead& outcomes = record.outcomes;
  const Interval rate =
      rate_interval(static_cast<double>(outcomes.wins), static_cast<double>(outcomes.games()));
  Json row{{"games", outcomes.games()},       {"wins", outcomes.wins},
           {"draws", outcomes.draws},         {"losses", outcomes.losses},
           {"win_rate_low", rate.low},        {"win_rate_high", rate.high},
           {"late_moves", record.late_moves}, {"reasons", reasons_json(record.reasons)}};
  put_mean(row, "score", record.score);
  put_mean(row, "length", record.length);
  put_mean(row, "moves", record.moves);
  put_mean(row, "moves_filled", record.moves_when_filled);
  return row;
}

void put_standings(Json& report, const ReportDraft& draft, const std::vector<Rating>& ratings) {
  const Scoreboard& board = draft.board;
  const auto& names = draft.names;
  const auto& keys = draft.keys;
  std::vector<int> order = draft.playing;
  std::ranges::stable_sort(order, std::greater{},
                           [&](int player) -> auto& { return keys[player]; });

  report["problems"] = report["meetings"] = Json::array();
  for (std::size_t place = 0, rank = 1; place < order.size(); ++place) {
    const int player = order[place];
    const EntrantRecord& record = board.entrants[player];
    if (place > 0 && keys[player] != keys[order[place - 1]]) rank = place + 1;
    Json& row = report["standings"].emplace_back(standing_json(record));
    row["rank"] = rank;
    row["name"] = names[player];
    row["points"] = record.points() + draft.bye_points[player];
    if (const auto found = draft.versions.find(player); found != draft.versions.end()) {
      row["entrant"] = found->second.entrant;
      row["version"] = found->second.version;
    }
    if (record.problems > 0) {
      report["problems"].push_back({{"name", row["name"]},
                                    {"matches", record.problems},
                                    {"problem", record.first_problem.second}});
    }
    if (!draft.rated) continue;
    row["rating"] = ratings[player].elo;
    row["margin_rating"] = ratings[player].margin;
    if (order.size() > largest_cross_table) continue;
    for (const auto& [rival, games] : board.meetings[player]) {
      report["meetings"].push_back({{"name", row["name"]},
                                    {"rival", names[rival]},
                                    {"wins", games.wins},
                                    {"draws", games.draws},
                                    {"losses", games.losses}});
    }
  }
}

TournamentRecord report_with_ratings(const ReportDraft& draft, const std::vector<Rating>& ratings) {
  TournamentRecord record = draft.record;
  Json report = parse_json(record.summary);
  put_standings(report, draft, ratings);
  report.update(*draft.extras);
  record.report = dump_json(report);
  return record;
}

}  // namespace

ReportDraft draft_report(const TournamentRecord& record, const Contest& contest) {
  const Definition& definition = contest.definition();
  const long played = contest.matches();
  Json summary{{"id", record.id},
               {"name", definition.name},
               {"format", definition.format},
               {"rules", Json(as_json(definition.rules))},
               {"games", definition.games},
               {"state", record.state},
               {"matches", played},
               {"most_matches", contest.finished() ? played : contest.format().most_matches()},
               {"seed", contest.finished() ? Json(record.secret) : Json()}};
  const auto extras = std::make_shared<Json>(Json::object());
  contest.format().describe(*extras, contest.scoreboard());
  ReportDraft draft{.record = record,
                    .board = contest.scoreboard(),
                    .rated = definition.format != "series",
                    .keys = contest.format().rank_keys(contest.scoreboard()),
                    .extras = extras};
  for (int player = 0; player < std::ssize(definition.players); ++player) {
    draft.names.push_back(definition.players[player].name);
    draft.bye_points.push_back(contest.format().bye_points(player));
    if (definition.plays(player)) draft.playing.push_back(player);
    if (const auto* bot = definition.players[player].bot.as<HandedIn>())
      draft.versions[player] = *bot;
  }
  summary["entrants"] = draft.playing.size();
  draft.record.summary = dump_json(summary);
  return draft;
}

TournamentRecord finish_report(const ReportDraft& draft) {
  return report_with_ratings(
      draft, draft.rated ? rate_players(draft.board.meetings) : std::vector<Rating>{});
}

TournamentRecord finish_report_in_haste(const ReportDraft& draft, const TournamentRecord& earlier) {
  if (!draft.rated || draft.names.size() <= largest_quick_fit) return finish_report(draft);
  // A final report is never written again, so that is left to the next start.
  if (draft.record.state == "finished") return earlier;
  const Json report = parse_json(earlier.report);
  std::map<std::string, Rating> rating_of;
  for (const Json& row : report["standings"]) {
    rating_of[row["name"]] = {row["rating"], row["margin_rating"]};
  }
  std::vector<Rating> ratings(draft.names.size());
  std::ranges::transform(draft.names, ratings.begin(),
                         [&](const std::string& name) { return rating_of[name]; });
  return report_with_ratings(draft, ratings);
}

}  // namespace snakepit
