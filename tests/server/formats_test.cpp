// Pairings, standings and ratings, from made-up results.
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
  TournamentRecord record;
  write_report(record, contest);
  return Json::parse(record.report);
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

TEST(Ratings, PutThreeToOneAt191PointsAndCountDrawsAsHalves) {
  const auto gap = [](HeadToHead games) {
    const auto ratings =
        rate_players({{{1, games}}, {{0, {games.losses, games.draws, games.wins}}}});
    EXPECT_EQ(ratings[0].elo + ratings[1].elo, 3000);
    return ratings[0].elo - ratings[1].elo;
  };
  EXPECT_NEAR(gap({3000, 0, 1000}), 191, 1);
  EXPECT_NEAR(gap({2000, 2000, 0}), 191, 1);
  EXPECT_EQ(gap({0, 9, 0}), 0);
  EXPECT_LT(gap({10, 0, 0}), 800);
}

}  // namespace
}  // namespace snakepit::test
