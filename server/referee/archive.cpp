#include "snakepit/server/referee/archive.hpp"

#include <fmt/chrono.h>
#include <spdlog/spdlog.h>

#include "snakepit/protocol/messages/game_json.hpp"

namespace snakepit {

std::string match_summary(const Match& match, bool with_results) {
  const std::string known = fmt::format(
      R"("id":"{}",{},"started":"{:%FT%TZ}")", match.id(), header_fields(match.header()),
      fmt::gmtime(std::chrono::system_clock::to_time_t(match.started())));
  if (!with_results) return fmt::format(R"({{{},"state":"live","tick":{}}})", known, match.tick());
  return fmt::format(R"({{{},"state":"finished","tick":{},"seed":"{}","results":{}}})", known,
                     match.tick(), match.outcome().seed, results_json(match.outcome().results));
}

StoredMatch record_of(const Match& match) {
  const MatchHeader& header = match.header();
  return {.id = header.id,
          .kind = header.kind,
          .tournament = header.tournament,
          .players = header.players,
          .summary = match_summary(match, true),
          .replay = match.replay() != nullptr ? encode(*match.replay()) : "",
          .log = match.log_text()};
}

LiveMatches::OnOver archive_in(Store* store, int keep, void (*also)(Database&, const Match&)) {
  if (store == nullptr) return {};
  return [store, keep, also](const std::shared_ptr<Match>& match, Task announce) {
    store->write(
        [&over = *match, keep, also](Database& database) {
          add_match(database, record_of(over));
          keep_newest_matches(database, over.header().kind, keep);
          if (also != nullptr) also(database, over);
        },
        [match, announce = std::move(announce)](const Store::Failure& failure) {
          if (failure) report_not_stored(*match, *failure);
          announce();
        });
  };
}

void report_not_stored(Match& match, const InputError& failure) {
  spdlog::error("match {} was not stored: {}", match.id(), failure.what());
  match.tell_players({"not_stored", "the server could not store this match, so it does not count"});
}

}  // namespace snakepit
