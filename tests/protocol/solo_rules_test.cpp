// The rules of snek and classic, one position at a time.
#include "snakepit/protocol/game/game.hpp"
#include "support/checks.hpp"
#include "support/picture.hpp"

namespace snakepit::test {
namespace {

struct SoloCase {
  const char* name;
  RulesRequest rules;
  const char* before;
  const char* moves;
  // New food is taken off before each comparison.
  const char* after;
  int score;
  int moves_made;
  std::optional<EndReason> ended;
};

const RulesRequest snek_rules{.name = "snek"};
const RulesRequest classic_rules{.name = "classic"};
using enum EndReason;

// clang-format off
const std::vector<SoloCase> solo_cases{
  {"snek_scores_each_move", snek_rules, "H.. ..M", "RR", "..H ..M", 2, 2},
  {"snek_y_grows_down", snek_rules, "H.. ..M", "D", "... H.M", 1, 1},
  {"snek_moogle_grows_at_once", snek_rules, ">HM ...", "R", ">>H ...", 21, 1},
  {"snek_hurry_pooter", snek_rules, "HP. ...", "R", ">H. ...", 61, 1},
  {"snek_top_wall", snek_rules, "H.. ..M", "U", "H.. ..M", 0, 0, wall},
  {"snek_left_wall", snek_rules, "H.. ..M", "L", "H.. ..M", 0, 0, wall},
  {"snek_bottom_wall", snek_rules, "H.. ..M", "DD", "... H.M", 1, 1, wall},
  {"snek_right_wall", snek_rules, "H.. ..M", "RRR", "..H ..M", 2, 2, wall},
  {"snek_body", snek_rules, ">>v MH<", "U", ">>v MH<", 0, 0, self},
  {"snek_tail_is_solid", snek_rules, ">v. H<M", "U", ">v. H<M", 0, 0, self},
  {"snek_tail_made_soft", {.solid_tail = false}, ">v. H<M", "U", "Hv. ^<M", 1, 1},
  {"snek_reversing_is_fatal", snek_rules, ">H. ..M", "L", ">H. ..M", 0, 0, self},
  {"snek_reversing_is_fatal_with_a_soft_tail", {.solid_tail = false}, ">H. ..M", "L", ">H. ..M", 0, 0, self},
  {"snek_one_cell_may_reverse", snek_rules, "H.. ..M", "RL", "H.. ..M", 2, 2},
  {"snek_last_free_cell", snek_rules, ">v MH", "L", ">v H<", 21, 1, filled},
  {"snek_eats_on_the_last_move", {.timeout = 2}, "H..M ....", "RRR", "..>H ....", 23, 3},
  {"snek_last_move_still_scores", {.timeout = 1}, "H..M ....", "RR", "..HM ....", 2, 2, timeout},
  {"classic_moves_score_nothing", classic_rules, "H.. ..*", "RR", "..H ..*", 0, 2},
  {"classic_apple", classic_rules, ">H* ...", "R", ">>H ...", 1, 1},
  {"classic_wall", classic_rules, "H.. ..*", "U", "H.. ..*", 0, 0, wall},
  {"classic_body", classic_rules, ">>v *H<", "U", ">>v *H<", 0, 0, self},
  {"classic_may_follow_its_tail", classic_rules, ">v. H<*", "U", "Hv. ^<*", 0, 1},
  {"classic_tail_made_solid", {.name = "classic", .solid_tail = true}, ">v. H<*", "U", ">v. H<*", 0, 0, self},
  {"classic_ignores_reversing", classic_rules, ">H. ..*", "L", ".>H ..*", 0, 1},
  {"classic_ignored_reversal_can_be_fatal", classic_rules, ".>H ..*", "L", ".>H ..*", 0, 0, wall},
  {"classic_one_cell_may_reverse", classic_rules, "H.. ..*", "RL", "H.. ..*", 0, 2},
  {"classic_last_free_cell", classic_rules, ">v *H", "L", ">v H<", 1, 1, filled},
  {"classic_circling_ends", classic_rules, "H. .*", "RLRLRLRLRLRL", "H. .*", 0, 12, timeout},
};
// clang-format on

void play_moves(Board& board, std::string_view letters, Seed seed = 1) {
  for (const Direction move : moves_from(letters)) {
    ASSERT_TRUE(board.snakes[0].alive()) << picture_of(board);
    board.step(std::array{move}, seed);
  }
}

class SoloRule : public testing::TestWithParam<SoloCase> {};

TEST_P(SoloRule, Holds) {
  const SoloCase& rule = GetParam();
  Board board = board_from(rule.before, rule.rules);
  play_moves(board, rule.moves);
  const Snake& snake = board.snakes[0];
  if (snake.eaten > 0) board.food.clear();
  EXPECT_EQ(picture_of(board), rule.after);
  EXPECT_EQ(snake.score, rule.score);
  EXPECT_EQ(snake.moves, rule.moves_made);
  EXPECT_EQ(snake.ended, rule.ended);
}

INSTANTIATE_TEST_SUITE_P(Table, SoloRule, testing::ValuesIn(solo_cases),
                         [](const auto& row) { return row.param.name; });

Board opening(const std::string& rules, Size size, Seed seed) {
  return {rules_for(rules, size), std::array{0}, seed};
}

TEST(Snek, OpensInTheCornerWithNoTargetAndNoClock) {
  const Board board = opening("snek", {3, 2}, 5);
  EXPECT_EQ(picture_of(board), "H.. ...");
  EXPECT_EQ(board.snakes[0].heading, Direction::down);
  EXPECT_EQ(board.snakes[0].moves_left, std::nullopt);
  EXPECT_EQ(make_rules({}), (Rules{&snek_ruleset, {10, 10}, 54, true}));
  EXPECT_EQ(rules_for("snek", {7, 4}).timeout, 27);
}

TEST(Snek, MayEatOnTheFiftyFifthMoveAndNoLater) {
  for (const char* last : {"D", "R"}) {
    Board board = opening("snek", {10, 10}, 1);
    board.add_food({{0, 1}, 20});
    board.snakes[0].moves_left = board.rules.timeout + 1;
    for (int lap = 0; lap < 27; ++lap) play_moves(board, "RL");
    EXPECT_EQ(board.snakes[0].moves_left, 1);
    play_moves(board, last);
    EXPECT_EQ(board.snakes[0].ended, *last == 'D' ? std::nullopt : std::optional{timeout});
    EXPECT_EQ(board.snakes[0].score, *last == 'D' ? 75 : 55);
  }
}

TEST(Snek, EatsATargetUnderTheHeadOnlyOnComingBack) {
  Board board = board_from("H. ..");
  board.add_food({{0, 0}, 20});
  play_moves(board, "R");
  EXPECT_EQ(picture_of(board), "MH ..");
  play_moves(board, "L");
  EXPECT_EQ(board.snakes[0].eaten, 1);
}

TEST(Snek, ASoftTailOnATargetStaysAndIsFatal) {
  Board board = board_from(">v. H<.", {.solid_tail = false});
  board.add_food({{0, 0}, 20});
  play_moves(board, "U");
  EXPECT_EQ(board.snakes[0].ended, self);
}

TEST(Snek, TargetsAppearAfterEatingOneTimeInTenOnAnyCell) {
  const Board before = board_from(">>HM .... ....");
  CellMap<int> landings(before.size());
  int targets = 0;
  int hurry_pooters = 0;
  for (Seed seed = 0; seed < 24'000; ++seed) {
    Board board = before;
    play_moves(board, "R", seed);
    ASSERT_EQ(board.snakes[0].moves_left, board.food.empty() ? std::nullopt : std::optional{16});
    if (board.food.empty()) continue;
    ++targets;
    ++landings[board.food[0].at];
    if (board.food[0].value == 60) ++hurry_pooters;
  }
  EXPECT_NEAR(targets, 2400, 150);
  EXPECT_NEAR(hurry_pooters, 2400.0 / 4, 80);
  for (int cell = 0; cell < 12; ++cell) EXPECT_NEAR(landings[before.size().cell(cell)], 200, 50);
}

TEST(Classic, OpensOnAnyCellWithAnAppleElsewhere) {
  std::map<std::string, int> openings;
  for (Seed seed = 0; seed < 2400; ++seed) {
    const Board board = opening("classic", {2, 2}, seed);
    ASSERT_EQ(board.snakes[0].moves_left, 12);
    ++openings[picture_of(board)];
  }
  EXPECT_EQ(openings.size(), 12U);
  for (const auto& [picture, count] : openings) EXPECT_NEAR(count, 200, 50) << picture;
}

TEST(Classic, PlacesApplesEvenlyOnANearlyFullBoard) {
  Board board(rules_for("classic", {100, 100}));
  std::vector<Cell> body;
  for (int cell = 1; cell < 9999; ++cell) {
    if (cell != 5050) body.push_back(board.size().cell(cell));
  }
  board.add_snake(0, body, Direction::up);
  CellMap<int> landings(board.size());
  for (Seed seed = 0; seed < 600; ++seed) {
    Dice dice(seed, 0);
    ++landings[board.random_free_cell(dice).value()];
  }
  for (const Cell cell : {Cell{0, 0}, {50, 50}, {99, 99}}) EXPECT_NEAR(landings[cell], 200, 45);
}

TEST(Classic, RanksFilledBoardsByMovesAndTheRestByLength) {
  const auto merit = [](const char* picture, std::optional<EndReason> reason, int moves) {
    Snake snake = board_from(picture).snakes[0];
    snake.ended = reason;
    snake.moves = moves;
    return classic_ruleset.merit(snake);
  };
  EXPECT_GT(merit(">v H<", filled, 5), merit(">v H<", filled, 6));
  EXPECT_GT(merit(">v H<", filled, 6), merit(">v .H", wall, 3));
  EXPECT_GT(merit(">v .H", wall, 3), merit(">H ..", wall, 90));
  EXPECT_EQ(merit(">H ..", timeout, 3), merit(">H ..", wall, 90));
}

TEST(Race, EqualResultsShareARank) {
  Game game(make_rules({}), 4, 9);
  game.step(moves_from("DDDU"));
  game.step(moves_from("DLLD"));
  game.step(moves_from("LDDD"));
  EXPECT_TRUE(game.over());
  EXPECT_THAT(game.ranks(), ElementsAre(1, 2, 2, 4));
}

TEST(Rules, RefusalsNameTheCause) {
  EXPECT_THAT(refusal([] { make_rules({.name = "clasic"}); }), HasSubstr("mean \"classic\""));
  EXPECT_THAT(refusal([] { make_rules({.width = 1}); }), HasSubstr("width must be from 2 to 100"));
  EXPECT_THAT(refusal([] { make_rules({.height = 101}); }), HasSubstr("height"));
  EXPECT_THAT(refusal([] { make_rules({.timeout = -1}); }), HasSubstr("timeout"));
  EXPECT_THAT(refusal([] { Game(make_rules({}), 257, 0); }), HasSubstr("256"));
  EXPECT_THAT(refusal([] { parse_size("3x4x5"); }), HasSubstr("12x8"));
  EXPECT_EQ(parse_size("12 X 8"), (Size{12, 8}));
}

}  // namespace
}  // namespace snakepit::test
