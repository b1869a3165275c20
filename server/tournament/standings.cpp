#include "snakepit/server/tournament/standings.hpp"

#include <numeric>

#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/text/table.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

// A cross-table grows with the square of the players, and nobody can read a larger one.
constexpr std::size_t largest_cross_table = 64;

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

void put_standings(Json& report, const Contest& contest) {
  const Scoreboard& board = contest.scoreboard();
  const auto& players = contest.definition().players;
  const bool head_to_head = contest.definition().format != "series";
  const std::vector<Rating> ratings =
      head_to_head ? rate_players(board.meetings) : std::vector<Rating>{};
  const std::vector<RankKey> keys = contest.format().rank_keys(board);
  std::vector<int> order(players.size());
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
    row["name"] = players[player].name;
    row["points"] = record.points() + contest.format().bye_points(player);
    if (record.problems > 0) {
      report["problems"].push_back({{"name", row["name"]},
                                    {"matches", record.problems},
                                    {"problem", record.first_problem.second}});
    }
    if (!head_to_head) continue;
    row["rating"] = ratings[player].elo;
    row["margin_rating"] = ratings[player].margin;
    if (players.size() > largest_cross_table) continue;
    for (const auto& [rival, games] : board.meetings[player]) {
      report["meetings"].push_back({{"name", row["name"]},
                                    {"rival", players[rival].name},
                                    {"wins", games.wins},
                                    {"draws", games.draws},
                                    {"losses", games.losses}});
    }
  }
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

void write_report(TournamentRecord& record, const Contest& contest) {
  const Definition& definition = contest.definition();
  const long played = contest.scoreboard().matches;
  Json report{{"id", record.id},
              {"name", definition.name},
              {"format", definition.format},
              {"rules", parse_json(rules_json(definition.rules))},
              {"games", definition.games},
              {"entrants", definition.players.size()},
              {"state", record.state},
              {"matches", played},
              {"most_matches", contest.finished() ? played : contest.format().most_matches()},
              {"seed", contest.finished() ? Json(record.secret) : Json()}};
  record.summary = dump_json(report);
  put_standings(report, contest);
  contest.format().describe(report, contest.scoreboard());
  record.report = dump_json(report);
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
