#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "snakepit/server/tournament/definition.hpp"
#include "snakepit/server/tournament/scoreboard.hpp"

namespace snakepit {

// Matches that share a seed, and so are played and stored together. Each lists its entrants by
// seat.
using Tables = std::vector<std::vector<int>>;

// The results of each of a fixture's tables.
using FixtureResults = std::vector<std::vector<PlayerResult>>;

// Fixtures that do not depend on one another's results. They are made as they are needed. One that
// an amendment has emptied has no tables.
struct Stage {
  long fixtures = 0;
  std::function<Tables(long)> tables;
};

// Greater is better; the later numbers break ties.
using RankKey = std::vector<double>;

// Who meets whom, and who is ahead. It plays nothing. Stored tournaments are resumed by dealing
// their fixtures again, so a released format must keep dealing the same ones, or `recall` them.
class Format {
 public:
  virtual ~Format() = default;

  // Called when every fixture so far has its result. Empty at the end.
  virtual std::optional<Stage> next_stage(const Scoreboard& board) = 0;
  // Tells who sat at the first table of a stored fixture of this stage. All of them come before any
  // other fixture is asked for.
  virtual void recall(long /*fixture*/, int /*first*/, int /*second*/) {}
  // Fixtures that give the same number are played on the same seed.
  virtual long dice_of(long fixture) const { return fixture; }
  // What to call the part of the tournament that a fixture of this stage is in. Fixtures that
  // follow one another under one name have no player in common.
  virtual std::string round_of(long fixture) const {
    return "Game " + std::to_string(dice_of(fixture) + 1);
  }
  virtual void count(Scoreboard& board, long fixture, const Tables& tables,
                     const FixtureResults& results);
  virtual std::vector<RankKey> rank_keys(const Scoreboard& board) const = 0;
  // A knockout may need fewer.
  virtual long most_matches() const = 0;
  // Points for games that were not played.
  virtual double bye_points(int /*entrant*/) const { return 0; }
  // Adds what only this format has to the tournament's report.
  virtual void describe(Json& /*report*/, const Scoreboard& /*board*/) const {}
};

// Gives the format's proper name. Throws InputError.
std::string find_format(std::string_view name);
// The definition must outlive the format.
std::unique_ptr<Format> make_format(const Definition& definition);

std::unique_ptr<Format> make_series(const Definition& definition);
std::unique_ptr<Format> make_amended_series(const Definition& definition);
std::unique_ptr<Format> make_round_robin(const Definition& definition);
std::unique_ptr<Format> make_gauntlet(const Definition& definition);
std::unique_ptr<Format> make_swiss(const Definition& definition);
std::unique_ptr<Format> make_knockout(const Definition& definition);

// A pairing's games, as fixtures. On a shared board a seat can be lucky, so there two games share a
// seed and swap seats.
long fixtures_per_pairing(const Definition& definition);
Tables pairing_tables(const Definition& definition, int first, int second, long fixture);

// Such as ", game 2", or ", games 3 and 4". Empty if a pairing has only the one fixture.
std::string games_of_fixture(const Definition& definition, long fixture);

// How well an entrant played by the rules' own measure, whoever it met.
RankKey performance(const Rules& rules, const EntrantRecord& record);

}  // namespace snakepit
