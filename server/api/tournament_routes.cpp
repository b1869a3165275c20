#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/encoding.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/api/call.hpp"
#include "snakepit/server/tournament/ladder_ratings.hpp"
#include "snakepit/server/tournament/standings.hpp"
#include "snakepit/server/tournament/toml_file.hpp"

namespace snakepit {
namespace {

HttpResponse report_response(const std::string& report, bool as_csv) {
  if (!as_csv) return {.body = report};
  return {.content_type = "text/csv; charset=utf-8",
          .body = standings_csv(report),
          .headers = {{"Content-Disposition", "attachment; filename=standings.csv"}}};
}

HttpResponse stored_report(Database& database, const std::string& id, bool as_csv) {
  const auto record = find_tournament(database, id);
  if (!record) throw not_found("tournament", id);
  return report_response(record->report, as_csv);
}

}  // namespace

void get_tournaments(const Call& call) {
  call.read([paging = call.paging()](Database& database) {
    return page_response("tournaments", list_tournaments(database, paging));
  });
}

void get_tournament(const Call& call) {
  const std::string format = lowercase(call.query("format"));
  if (!format.empty() && format != "json" && format != "csv") {
    throw InputError("bad_request", unknown_word("format", format, {"json", "csv"}));
  }
  const bool as_csv =
      format.empty() ? call.request.accept.starts_with("text/csv") : format == "csv";
  if (const auto running = call.arena.tournaments.find(call.id)) {
    return running->with_report([running, as_csv, &arena = call.arena, respond = call.respond] {
      // Off the referee's thread, since a large field's CSV takes a while.
      Call{arena, {}, {}, respond}.read([report = running->record().report, as_csv](Database&) {
        return report_response(report, as_csv);
      });
    });
  }
  call.read(
      [id = call.id, as_csv](Database& database) { return stored_report(database, id, as_csv); });
}

void create_tournament(const Call& call) {
  Arena& arena = call.arena;
  const Limits& limits = arena.settings.limits;
  const DefinitionSource source{
      .check_bot = [&](const BotSpec& bot) { check_requested_bot(arena, bot); }};
  const std::string text = as_plain_utf8(call.request.body);
  // No TOML file begins with a brace.
  const Definition definition =
      trim(text).starts_with('{')
          ? read_definition(parse_json(text, limits.max_depth), limits, source)
          : read_toml_definition(text, "tournament", limits, source);
  arena.matches.check_open();
  arena.tournaments.create(
      definition, "", [respond = call.respond](const auto& made, const auto& failure) {
        if (failure) return respond(error_response(*failure));
        respond({.status = 201,
                 .body = made->record().report,
                 .headers = {{"Location", "/api/v1/tournaments/" + made->id()}}});
      });
}

void stop_tournament(const Call& call) {
  call.arena.tournaments.stop(call.id, [&arena = call.arena, id = call.id, respond = call.respond](
                                           const std::optional<Failure>& failure) {
    if (failure) return respond(error_response(*failure));
    Call{arena, {}, id, respond}.read(
        [id](Database& database) { return stored_report(database, id, false); });
  });
}

void get_ladder(const Call& call) {
  std::vector<const Ruleset*> rulesets(all_rulesets().begin(), all_rulesets().end());
  if (!call.query("rules").empty()) rulesets = {&find_ruleset(call.query("rules"))};
  const int first = call.number("cursor", 0, 0, 1'000'000'000);
  call.read([rulesets, first, end = first + call.limit()](Database& database) {
    Json rows = Json::array();
    int count = 0;
    for (const Ruleset* ruleset : rulesets) {
      for (const Json& row : ladder_ratings(database, *ruleset)) {
        if (count >= first && count < end) rows.push_back(row);
        ++count;
      }
    }
    return page_response("ladder", rows,
                         count > end ? std::optional<std::int64_t>{end} : std::nullopt);
  });
}

}  // namespace snakepit
