#include "snakepit/server/bench/report.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/json.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/report/columns.hpp"
#include "snakepit/server/report/table.hpp"

namespace snakepit {
namespace {

Interval win_interval(const Sample& wins) {
  return rate_interval(static_cast<double>(wins.sum()), static_cast<double>(wins.count()));
}

Json bot_json(const Tally& tally, const BotTally& bot) {
  Json row{{"bot", bot.bot},
           {"rules", tally.rules.ruleset->name},
           {"width", tally.rules.size.width},
           {"height", tally.rules.size.height},
           {"games", bot.eaten.count()},
           {"wins", bot.own.wins.sum()},
           {"win_rate_low", win_interval(bot.own.wins).low},
           {"win_rate_high", win_interval(bot.own.wins).high},
           {"sd_score", bot.own.score.deviation()},
           {"worst_seed", std::to_string(bot.worst.second)},
           {"seconds", std::chrono::duration<double>(bot.time).count()},
           {"max_move_us", std::chrono::ceil<std::chrono::microseconds>(bot.longest_move).count()}};
  put_mean(row, "score", bot.own.score);
  put_mean(row, "eaten", bot.eaten);
  put_mean(row, "length", bot.own.length);
  put_mean(row, "moves", bot.own.moves);
  put_mean(row, "moves_won", bot.moves_won);
  put_mean(row["paired"], "wins", bot.paired.wins);
  put_mean(row["paired"], "score", bot.paired.score);
  put_mean(row["paired"], "length", bot.paired.length);
  put_mean(row["paired"], "moves", bot.paired.moves);
  row["reasons"] = reasons_json(bot.reasons);
  if (const auto& test = tally.sprt; test && &bot == &tally.bots.back()) {
    row["sprt"] = {{"verdict", test->verdict_name()}, {"gain", test->gain()},
                   {"error_rate", Sprt::error_rate},  {"ahead", test->ahead()},
                   {"level", test->level()},          {"behind", test->behind()}};
  }
  return row;
}

std::vector<std::string> csv_columns(bool with_sprt) {
  std::vector<std::string> columns{"bot",  "rules",        "width",         "height",  "games",
                                   "wins", "win_rate_low", "win_rate_high", "sd_score"};
  append_mean_columns(columns, "", {"score", "eaten", "length", "moves", "moves_won"});
  append_mean_columns(columns, "paired/", {"wins", "score", "length", "moves"});
  append_reason_columns(columns);
  columns.insert(columns.end(), {"worst_seed", "seconds", "max_move_us"});
  if (with_sprt) columns.emplace_back("sprt/verdict");
  return columns;
}

// A star marks a difference whose interval leaves out zero.
std::string difference_text(const Sample& sample, double scale = 1) {
  const auto margin = sample.margin();
  const bool real = margin && std::abs(sample.mean()) > *margin;
  return fmt::format("{:+.1f}{}{}", scale * sample.mean(),
                     margin ? fmt::format(" ± {:.1f}", scale * *margin) : "", real ? " *" : "  ");
}

std::string rate_text(const Sample& wins) {
  const Interval interval = win_interval(wins);
  return fmt::format("{:.1f}% ({:.1f}–{:.1f})", 100 * wins.mean(), 100 * interval.low,
                     100 * interval.high);
}

std::string sprt_text(const Tally& tally) {
  if (!tally.sprt) return "";
  const Sprt& test = *tally.sprt;
  constexpr std::array verdicts{
      "It is not yet clear whether {} is better than {}; allow more --games.",
      "{} is better than {}.", "{} is not better than {}."};
  return fmt::format(fmt::runtime(verdicts[static_cast<std::size_t>(test.verdict())]),
                     printable(tally.bots[1].bot), printable(tally.bots[0].bot)) +
         fmt::format(
             " It was ahead in {} games, level in {} and behind in {}.\n"
             "The test looks for {:g}% of the points or more (--sprt-gain), and errs {:g} times in "
             "100 at most.\n",
             test.ahead(), test.level(), test.behind(), 50 + 100 * test.gain(),
             100 * Sprt::error_rate);
}

std::string tally_text(const Tally& tally) {
  Table rows{{"Bot", "Wins", "Score", "Length", "Moves", "Moves per win", "Ends"}};
  Table differences{
      {"Compared with " + tally.bots.front().bot, "Wins, %  ", "Score  ", "Length  ", "Moves  "}};
  std::string worst;
  for (const BotTally& bot : tally.bots) {
    rows.push_back({bot.bot, rate_text(bot.own.wins), mean_text(bot.own.score),
                    mean_text(bot.own.length), mean_text(bot.own.moves), mean_text(bot.moves_won),
                    reasons_text(bot.reasons)});
    worst +=
        fmt::format("{} {} for {}", worst.empty() ? "" : ",", bot.worst.second, printable(bot.bot));
    if (&bot == &tally.bots.front()) continue;
    differences.push_back({bot.bot, difference_text(bot.paired.wins, 100),
                           difference_text(bot.paired.score), difference_text(bot.paired.length),
                           difference_text(bot.paired.moves)});
  }
  return fmt::format("{} on {}x{}, {} games\n{}{}Worst --seed:{}\n{}\n", tally.rules.ruleset->name,
                     tally.rules.size.width, tally.rules.size.height, tally.games(),
                     format_table(rows, "lrrrrrl"),
                     differences.size() > 1 ? "\n" + format_table(differences, "lrrrr") : "", worst,
                     sprt_text(tally));
}

}  // namespace

std::string bench_json(std::span<const Tally> tallies) {
  Json rows = Json::array();
  for (const Tally& tally : tallies) {
    for (const BotTally& bot : tally.bots) rows.push_back(bot_json(tally, bot));
  }
  return dump_json(rows) + '\n';
}

std::string bench_csv(std::span<const Tally> tallies) {
  return json_rows_as_csv(parse_json(bench_json(tallies)),
                          csv_columns(tallies.front().sprt.has_value()));
}

std::string bench_text(std::span<const Tally> tallies) {
  std::string text;
  for (const Tally& tally : tallies) text += tally_text(tally);
  return text +
         (tallies.front().bots.size() > 1
              ? "Intervals are 95%. * marks a difference on the same seeds that is beyond chance.\n"
              : "Intervals are 95%.\n");
}

}  // namespace snakepit
