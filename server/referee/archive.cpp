#include "snakepit/server/referee/archive.hpp"

#include <fmt/chrono.h>
#include <nlohmann/json.hpp>
#include <spdlog/spdlog.h>

#include "snakepit/protocol/messages/game_json.hpp"

namespace snakepit {
namespace {

Json summary_of(const MatchHeader& header, std::chrono::system_clock::time_point started,
                const char* state, int tick) {
  Json summary = as_json(header);
  summary["id"] = header.id;
  summary["started"] =
      fmt::format("{:%FT%TZ}", fmt::gmtime(std::chrono::system_clock::to_time_t(started)));
  summary["state"] = state;
  summary["tick"] = tick;
  return summary;
}

}  // namespace

Json live_summary(const Watchable& match) {
  return summary_of(match.header(), match.started(), "live", match.tick());
}

Json finished_summary(const MatchRecord& record) {
  Json summary = summary_of(record.header, record.started, "finished", record.ticks);
  summary["seed"] = std::to_string(record.seed);
  summary["results"] = as_json(record.results);
  return summary;
}

StoredSeatLog stored_form(const SeatLog& log) {
  return {log.player, log.author, dump_json(as_json(log))};
}

StoredMatch stored_form(const MatchRecord& record) {
  StoredMatch match{.id = record.header.id,
                    .kind = record.header.kind,
                    .tournament = record.header.tournament,
                    .players = record.header.players,
                    .summary = dump_json(finished_summary(record)),
                    .replay = record.replay ? encode(*record.replay) : "",
                    .log = record.log};
  for (const SeatLog& log : record.seat_logs) match.seat_logs.push_back(stored_form(log));
  return match;
}

Runner::OnRecord archive_in(Store* store, int keep,
                            std::function<void(Database&, const MatchRecord&)> also) {
  if (store == nullptr) return {};
  return
      [store, keep, also = std::move(also)](const SharedRecord& record, Runner::Announce announce) {
        store->write(
            [record, keep, also](Database& database) {
              add_match(database, stored_form(*record));
              keep_newest_matches(database, record->header.kind, keep);
              if (also) also(database, *record);
            },
            [record, announce = std::move(announce)](const std::optional<Failure>& failure) {
              log_not_stored(*record, failure);
              announce({.not_stored = failure.has_value()});
            });
      };
}

void log_not_stored(const MatchRecord& record, const std::optional<Failure>& failure) {
  if (failure) spdlog::error("match {} was not stored: {}", record.header.id, failure->what());
}

}  // namespace snakepit
