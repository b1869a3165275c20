#include "snakepit/server/tournament/standings.hpp"

#include <map>
#include <numeric>

#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/report/columns.hpp"
#include "snakepit/server/report/table.hpp"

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
  std::vector<int> order(names.size());
  std::iota(order.begin(), order.end(), 0);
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
    if (record.problems > 0) {
      report["problems"].push_back({{"name", row["name"]},
                                    {"matches", record.problems},
                                    {"problem", record.first_problem.second}});
    }
    if (!draft.rated) continue;
    row["rating"] = ratings[player].elo;
    row["margin_rating"] = ratings[player].margin;
    if (names.size() > largest_cross_table) continue;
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

std::string figure_text(const Json& row, const std::string& value, const std::string& margin,
                        int digits) {
  if (row[value].is_null()) return "-";
  const std::string text = fmt::format("{:.{}f}", row[value].get<double>(), digits);
  return row[margin].is_null()
             ? text
             : fmt::format("{} ± {:.{}f}", text, row[margin].get<double>(), digits);
}

}  // namespace

ReportDraft draft_report(const TournamentRecord& record, const Contest& contest) {
  const Definition& definition = contest.definition();
  const long played = contest.scoreboard().matches;
  const Json summary{
      {"id", record.id},
      {"name", definition.name},
      {"format", definition.format},
      {"rules", Json(as_json(definition.rules))},
      {"games", definition.games},
      {"entrants", definition.players.size()},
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
  draft.record.summary = dump_json(summary);
  for (int player = 0; player < std::ssize(definition.players); ++player) {
    draft.names.push_back(definition.players[player].name);
    draft.bye_points.push_back(contest.format().bye_points(player));
  }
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

std::string standings_csv(const std::string& report) {
  std::vector<std::string> columns{"rank",          "name",   "games",        "wins",
                                   "draws",         "losses", "points",       "win_rate_low",
                                   "win_rate_high", "rating", "margin_rating"};
  append_mean_columns(columns, "", {"score", "length", "moves", "moves_filled"});
  columns.emplace_back("late_moves");
  append_reason_columns(columns);
  return json_rows_as_csv(parse_json(report)["standings"], columns);
}

std::string standings_text(const std::string& report) {
  const Json json = parse_json(report);
  const bool rated = json["format"] != "series";
  const bool classic = json["rules"]["name"] == "classic";
  Table rows{{"Rank", "Player", "Points", "W-D-L", rated ? "Rating" : "Wins",
              classic ? "Moves to fill" : "Score", "Late", "Ends"}};
  for (const Json& row : json["standings"]) {
    std::string ends;
    for (const auto& reason : row["reasons"].items()) {
      ends += fmt::format("{}{} {}", ends.empty() ? "" : ", ", reason.key(), reason.value().dump());
    }
    const std::string measure = classic ? "moves_filled" : "score";
    rows.push_back(
        {row["rank"].dump(), row["name"], fmt::format("{:.1f}", row["points"].get<double>()),
         fmt::format("{}-{}-{}", row["wins"].dump(), row["draws"].dump(), row["losses"].dump()),
         rated ? figure_text(row, "rating", "margin_rating", 0)
               : fmt::format("{:.0f}–{:.0f}%", 100 * row["win_rate_low"].get<double>(),
                             100 * row["win_rate_high"].get<double>()),
         figure_text(row, "mean_" + measure, "margin_" + measure, 1), row["late_moves"].dump(),
         ends});
  }
  return fmt::format("{}: {} {}. Intervals are 95%.\n{}{}",
                     printable(json["name"].get<std::string>()), json["matches"].dump(),
                     json["matches"] == 1 ? "match" : "matches", format_table(rows, "rlrrrrrl"),
                     rated ? ""
                           : "A win is first place; points are for each rival beaten. A timeout is "
                             "too long without food.\n");
}

}  // namespace snakepit
