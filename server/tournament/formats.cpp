#include "snakepit/server/tournament/formats.hpp"

#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

struct FormatRow {
  std::string_view name;
  std::unique_ptr<Format> (*make)(const Definition&);
};

constexpr std::array format_rows{
    FormatRow{"series", make_series}, FormatRow{"round-robin", make_round_robin},
    FormatRow{"gauntlet", make_gauntlet}, FormatRow{"swiss", make_swiss},
    FormatRow{"knockout", make_knockout}};

}  // namespace

void Format::count(Scoreboard& board, long fixture, const Tables& tables,
                   const FixtureResults& results) {
  for (std::size_t i = 0; i < results.size(); ++i) board.add(fixture, tables[i], results[i]);
}

std::string find_format(std::string_view name) {
  std::string wanted = lowercase(trim(name));
  std::ranges::replace_if(
      wanted, [](char letter) { return letter == ' ' || letter == '_'; }, '-');
  std::vector<std::string_view> names(format_rows.size());
  std::ranges::transform(format_rows, names.begin(), &FormatRow::name);
  if (std::ranges::count(names, wanted) > 0) return wanted;
  throw InputError("bad_tournament", unknown_word("format", name, names));
}

std::unique_ptr<Format> make_format(const Definition& definition) {
  if (definition.roster && definition.format == "series") return make_amended_series(definition);
  return std::ranges::find(format_rows, find_format(definition.format), &FormatRow::name)
      ->make(definition);
}

long fixtures_per_pairing(const Definition& definition) {
  return definition.rules.ruleset->shared_board ? (definition.games + 1L) / 2 : definition.games;
}

Tables pairing_tables(const Definition& definition, int first, int second, long fixture) {
  if (!definition.plays(first) || !definition.plays(second)) return {};
  if (fixture % 2 == 1) std::swap(first, second);
  Tables tables{{first, second}};
  if (definition.rules.ruleset->shared_board && 2 * fixture + 1 < definition.games) {
    tables.push_back({second, first});
  }
  return tables;
}

std::string games_of_fixture(const Definition& definition, long fixture) {
  if (fixtures_per_pairing(definition) == 1) return "";
  const long first = (definition.rules.ruleset->shared_board ? 2 * fixture : fixture) + 1;
  const bool has_two = definition.rules.ruleset->shared_board && first < definition.games;
  return has_two ? fmt::format(", games {} and {}", first, first + 1)
                 : fmt::format(", game {}", first);
}

RankKey performance(const Rules& rules, const EntrantRecord& record) {
  if (rules.ruleset != &classic_ruleset) return {record.score.mean()};
  const auto games = static_cast<double>(std::max(1L, record.outcomes.games()));
  return {static_cast<double>(record.moves_when_filled.count()) / games,
          -record.moves_when_filled.mean(), record.length.mean()};
}

}  // namespace snakepit
