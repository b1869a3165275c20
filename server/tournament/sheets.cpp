#include "snakepit/server/tournament/sheets.hpp"

#include <map>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/report/columns.hpp"
#include "snakepit/server/report/csv.hpp"
#include "snakepit/server/tournament/amendment.hpp"

namespace snakepit {
namespace {

std::string figure_text(const Json& row, const std::string& value, const std::string& margin,
                        int digits) {
  if (row[value].is_null()) return "-";
  const std::string text = fmt::format("{:.{}f}", row[value].get<double>(), digits);
  return row[margin].is_null()
             ? text
             : fmt::format("{} ± {:.{}f}", text, row[margin].get<double>(), digits);
}

std::string whole_text(const Json& number) {
  return number.is_number() ? fmt::format("{:.0f}", number.get<double>()) : "";
}

std::string cross_table_text(const Json& report) {
  if (report["format"] != "round-robin" || report["meetings"].empty()) return "";
  const Json& standings = report["standings"];
  std::map<std::string, std::size_t> line_of;
  Table rows{{"", "Player"}};
  for (const Json& row : standings) {
    const std::string number = std::to_string(rows.size());
    line_of[row["name"]] = rows.size();
    rows.front().push_back(number);
    rows.push_back({number, row["name"]});
    rows.back().resize(2 + standings.size(), "·");
  }
  for (const Json& games : report["meetings"]) {
    const long halves = 2 * games["wins"].get<long>() + games["draws"].get<long>();
    rows[line_of[games["name"]]][1 + line_of[games["rival"]]] =
        (halves == 1 ? "" : std::to_string(halves / 2)) + (halves % 2 == 1 ? "½" : "");
  }
  return "\nThe points of each row against each column:\n" +
         format_table(rows, "rl" + std::string(standings.size(), 'r'));
}

std::string amendments_text(const Json& report) {
  std::string text;
  for (const Json& made : report.value("amendments", Json::array())) {
    const Amendment amendment{made["added"], made["corrected"], made["withdrawn"]};
    text +=
        fmt::format("Amended on {:.10}: {}.\n", made["at"].get<std::string>(), amendment.text());
  }
  return text;
}

}  // namespace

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
  return fmt::format("{}: {} {}. Intervals are 95%.\n{}{}{}{}",
                     printable(json["name"].get<std::string>()), json["matches"].dump(),
                     json["matches"] == 1 ? "match" : "matches", amendments_text(json),
                     format_table(rows, "rlrrrrrl"),
                     rated ? ""
                           : "A win is first place; points are for each rival beaten. A timeout is "
                             "too long without food.\n",
                     cross_table_text(json));
}

std::string grade_sheet(const std::string& report) {
  const Json json = parse_json(report);
  const bool classic = json["rules"]["name"] == "classic";
  std::map<std::string, std::string> problem_of;
  for (const Json& row : json["problems"]) problem_of[row["name"]] = row["problem"];
  Table rows{{"Name", "Rank", "Games", "Points (%)", classic ? "Mean length" : "Mean score",
              "Late moves", "Problem"}};
  for (const Json& row : json["standings"]) {
    // Without the points of a bye, for which no game was played.
    const double points = json["format"] == "swiss"
                              ? row["wins"].get<double>() + row["draws"].get<double>() / 2
                              : row["points"].get<double>();
    rows.push_back({row["name"], row["rank"].dump(), row["games"].dump(),
                    whole_text(100 * points / std::max(1.0, row["games"].get<double>())),
                    whole_text(row[classic ? "mean_length" : "mean_score"]),
                    row["late_moves"].dump(), problem_of[row["name"]]});
  }
  // Without this mark, Excel reads the file in the computer's own code page.
  return "\xEF\xBB\xBF" + format_csv(rows);
}

}  // namespace snakepit
