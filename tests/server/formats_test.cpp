// Pairings and standings, from made-up results.
#include <set>

#include <nlohmann/json.hpp>

#include "snakepit/server/tournament/standings.hpp"
#include "support/checks.hpp"

namespace snakepit::test {
namespace {

// The score of an entrant against a rival in a fixture.
using Scoring = std::function<int(int entrant, int rival, long fixture)>;

const Scoring later_is_stronger = [](int entrant, int, long) { return entrant; };

Definition define(Json json, int players) {
  for (int i = 0; i < players; ++i) {
    json["players"].push_back({{"name", std::to_string(i)}, {"bot", "random"}});
  }
  return read_definition(json, {}, {});
}

Contest::Results made_up_results(const Fixture& fixture, const Scoring& score) {
  Contest::Results results;
  for (const auto& table : fixture.tables) {
    auto& match = results.emplace_back();
    for (const int entrant : table) {
      const int rival = entrant == table.front() ? table.back() : table.front();
      match.push_back({.name = std::to_string(entrant),
                       .reason = EndReason::wall,
                       .score = score(entrant, rival, fixture.number)});
    }
    for (PlayerResult& own : match) {
      own.rank =
          1 + std::ranges::count_if(match, [&](auto& other) { return other.score > own.score; });
    }
  }
  return results;
}

std::optional<Fixture> deal_any(Contest& contest) {
  return contest.deal([](const Fixture&) { return true; });
}

Json play_out(Contest& contest, const Scoring& score, std::vector<Fixture>* played = nullptr) {
  while (const auto fixture = deal_any(contest)) {
    contest.record(*fixture, made_up_results(*fixture, score));
    if (played != nullptr) played->push_back(*fixture);
  }
  EXPECT_TRUE(contest.finished());
  return Json::parse(finish_report(draft_report({}, contest)).report);
}

std::string column(const Json& report, const char* field) {
  std::string text;
  for (const Json& row : report["standings"]) {
    text += (row[field].is_string() ? row[field].get<std::string>() : row[field].dump()) + " ";
  }
  return text;
}

TEST(RoundRobinFormat, EveryPairMeetsForAnyNumberOfPlayers) {
  for (int players = 2; players < 12; ++players) {
    Contest contest(define({{"format", "round-robin"}, {"games", 3}}, players));
    const Json report = play_out(contest, later_is_stronger);
    EXPECT_EQ(report["meetings"].size(), static_cast<std::size_t>(players * (players - 1)));
    for (const auto& rivals : contest.scoreboard().meetings) {
      for (const auto& meeting : rivals) EXPECT_EQ(meeting.second.games(), 3);
    }
    EXPECT_EQ(report["standings"][0]["wins"], 3 * (players - 1));
  }
}

TEST(RoundRobinFormat, ATieOnPointsGoesToTheWinnerOfTheirGame) {
  // 0 and 1 have two wins each, and 1 has the better score; 2 and 3 have one win each.
  const std::array<std::array<int, 4>, 4> scores{
      {{0, 2, 2, 0}, {1, 0, 90, 90}, {1, 1, 0, 2}, {1, 1, 1, 0}}};
  Contest contest(define({{"format", "round-robin"}, {"games", 1}}, 4));
  const Json report =
      play_out(contest, [&](int own, int rival, long) { return scores[own][rival]; });
  EXPECT_EQ(column(report, "name"), "0 1 2 3 ");
  EXPECT_EQ(column(report, "points"), "2.0 2.0 1.0 1.0 ");
}

TEST(SwissFormat, AvoidsRematchesAndSecondByes) {
  for (int players = 2; players < 24; ++players) {
    Contest contest(define({{"format", "swiss"}, {"games", 1}}, players));
    const Json report = play_out(contest, later_is_stronger);
    for (const auto& rivals : contest.scoreboard().meetings) {
      EXPECT_GE(std::ssize(rivals), contest.definition().rounds - players % 2);
      for (const auto& meeting : rivals) EXPECT_EQ(meeting.second.games(), 1);
    }
    if (players % 2 == 0) {
      EXPECT_EQ(report["standings"][0]["name"], std::to_string(players - 1));
    }
  }
}

// Stores one round of single games, each won by the first of its pair.
void restore_round(Contest& contest, const std::vector<std::vector<int>>& pairs) {
  for (const auto& pair : pairs) {
    const Fixture fixture{contest.matches(), {pair}};
    contest.restore(fixture.number,
                    made_up_results(fixture, [&](int own, int, long) { return own == pair[0]; }));
  }
}

TEST(SwissFormat, BuchholzCountsEachMeetingAndAByeAsOnesOwnPoints) {
  Contest contest(define({{"format", "swiss"}, {"games", 1}, {"rounds", 3}}, 3));
  restore_round(contest, {{0, 1}});
  restore_round(contest, {{1, 0}});
  restore_round(contest, {{0, 2}});
  // Everybody has two points, and so has three meetings or byes that are worth two.
  for (const RankKey& key : contest.format().rank_keys(contest.scoreboard())) {
    EXPECT_EQ(key[0], 2);
    EXPECT_EQ(key[1], 6);
  }
}

TEST(SwissFormat, KeepsStoredPairsThatItWouldNotHaveDealt) {
  Contest contest(define({{"format", "swiss"}, {"games", 2}, {"rounds", 1}}, 6));
  // The second game of the second pair, in which the seats are swapped.
  contest.restore(4, made_up_results({4, {{0, 5}}}, later_is_stronger));
  std::vector<Fixture> played;
  play_out(contest, later_is_stronger, &played);
  std::map<long, Tables> dealt;
  for (const Fixture& fixture : played) dealt[fixture.number] = fixture.tables;
  const std::map<long, Tables> expected{
      {0, {{1, 2}}}, {1, {{5, 0}}}, {2, {{3, 4}}}, {3, {{2, 1}}}, {5, {{4, 3}}}};
  EXPECT_EQ(dealt, expected);
}

TEST(SwissFormat, RefusesAStoredRoundWithAPlayerInTwoPairs) {
  Contest contest(define({{"format", "swiss"}, {"games", 1}}, 4));
  restore_round(contest, {{0, 2}});
  EXPECT_THROW(restore_round(contest, {{0, 3}}), InputError);
}

TEST(SwissFormat, DealsTheSameAfterAStopAtAnyPoint) {
  // Few kinds of result, so that many pairings are equally good.
  const Scoring luck = [](int entrant, int, long fixture) {
    return Dice(fixture, entrant).below(2);
  };
  const Definition definition = define({{"format", "swiss"}, {"games", 1}, {"rounds", 7}}, 9);
  const auto play_rest = [&](Contest& contest) {
    std::map<long, Tables> dealt;
    while (const auto fixture = deal_any(contest)) {
      contest.record(*fixture, made_up_results(*fixture, luck));
      dealt[fixture->number] = fixture->tables;
    }
    return dealt;
  };
  Contest whole(definition);
  const auto schedule = play_rest(whole);
  for (long last = 0; last < std::ssize(schedule); ++last) {
    Contest resumed(definition);
    auto left = schedule;
    for (long number = 0; number <= last; ++number) {
      // Of the last round's four fixtures, the earlier ones were still in play.
      if (number / 4 == last / 4 && number != last) continue;
      resumed.restore(number, made_up_results({number, schedule.at(number)}, luck));
      left.erase(number);
    }
    EXPECT_EQ(play_rest(resumed), left) << last;
  }
}

TEST(Report, InHasteALargeFieldGetsNewResultsButKeepsItsRatings) {
  for (const int players : {4, 258}) {
    Contest contest(define({{"format", "swiss"}, {"games", 1}}, players));
    restore_round(contest, {{3, 0}});
    const TournamentRecord earlier = finish_report(draft_report({}, contest));
    restore_round(contest, {{2, 1}});
    const Json report =
        Json::parse(finish_report_in_haste(draft_report({}, contest), earlier).report);
    EXPECT_THAT(column(report, "name"), StartsWith("2 3 "));
    EXPECT_EQ(report["standings"][0]["rating"] == 1500, players > 4);
    EXPECT_GT(report["standings"][1]["rating"], 1500);
    if (players == 4) continue;
    const ReportDraft last = draft_report({.state = "finished"}, contest);
    EXPECT_EQ(finish_report_in_haste(last, earlier).report, earlier.report);
  }
}

TEST(KnockoutFormat, GivesTopSeedsTheByesAndStopsATieOnceItIsWon) {
  Contest contest(define({{"format", "knockout"}, {"games", 5}}, 5));
  const Json report = play_out(contest, later_is_stronger);
  EXPECT_EQ(report["matches"], 4 * 3);
  EXPECT_EQ(report["bracket"][0][0]["players"].dump(), R"(["0",null])");
  EXPECT_EQ(column(report, "name"), "4 2 0 1 3 ");
  EXPECT_EQ(column(report, "rank"), "1 2 3 3 5 ");
}

TEST(KnockoutFormat, ALevelTieGoesToTheHigherSeed) {
  Contest contest(define({{"format", "knockout"}, {"games", 2}}, 4));
  EXPECT_EQ(column(play_out(contest, [](int, int, long) { return 1; }), "name"), "0 1 2 3 ");
}

TEST(SeriesFormat, SplitsIntoHeatsWhatOneMatchCannotHold) {
  Contest contest(define({{"games", 2}}, 300));
  const Json report = play_out(contest, later_is_stronger);
  EXPECT_EQ(report["matches"], 4);
  for (const Json& row : report["standings"]) EXPECT_EQ(row["games"], 2);
}

TEST(AnyFormat, ResumesFromAnyPointWithGaps) {
  const Scoring luck = [](int entrant, int, long fixture) {
    return Dice(fixture, entrant).below(3);
  };
  for (const char* format : {"series", "round-robin", "swiss", "knockout"}) {
    const Definition definition = define({{"format", format}, {"games", 3}}, 7);
    Contest whole(definition);
    const Json expected = play_out(whole, luck);
    for (int kept = 0; kept < 8; ++kept) {
      Contest before(definition);
      Contest after(load_definition(stored_form(definition)));
      for (int i = 0; i <= kept; ++i) {
        // The last but one is still in play when the one after it is stored.
        if (i == kept) deal_any(before);
        const auto fixture = deal_any(before);
        if (!fixture) break;
        before.record(*fixture, made_up_results(*fixture, luck));
        after.restore(fixture->number, made_up_results(*fixture, luck));
      }
      EXPECT_EQ(play_out(after, luck), expected) << format << kept;
    }
  }
}

}  // namespace
}  // namespace snakepit::test
