#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/encoding.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/api/call.hpp"
#include "snakepit/server/tournament/ladder_ratings.hpp"
#include "snakepit/server/tournament/last_words.hpp"
#include "snakepit/server/tournament/sheets.hpp"
#include "snakepit/server/tournament/show.hpp"
#include "snakepit/server/tournament/stored_contest.hpp"
#include "snakepit/server/tournament/toml_file.hpp"

namespace snakepit {
namespace {

HttpResponse report_response(const std::string& report, const std::string& format) {
  if (format == "json") return {.body = report};
  const bool grades = format == "grades";
  return {.content_type = "text/csv; charset=utf-8",
          .body = grades ? grade_sheet(report) : standings_csv(report),
          .headers = {{"Content-Disposition", grades ? "attachment; filename=grades.csv"
                                                     : "attachment; filename=standings.csv"}}};
}

std::string with_waiting_for(const std::string& report, const std::string& awaited) {
  OrderedJson json = OrderedJson::parse(report);
  json["waiting_for"] = awaited;
  return dump_in_order(json);
}

void answer_with_report(const Call& call, const std::string& format) {
  const auto running = call.arena.tournaments.find(call.id);
  const std::string awaited =
      running && call.arena.queue ? call.arena.queue->waiting_for(call.id) : "";
  const auto answer = [running, format, awaited, later = call.detached()] {
    later.read([id = later.id, format, awaited,
                quotes_bots = format == "grades" && later.caller.role == Role::operator_,
                fresh = running ? running->reporter().record().report : ""](Database& database) {
      std::string report = current_report(database, id, fresh);
      if (quotes_bots) report = with_last_words(database, report);
      return report_response(awaited.empty() ? report : with_waiting_for(report, awaited), format);
    });
  };
  running ? running->reporter().with_report(answer) : answer();
}

Tournaments::Done then_report(const Call& call) {
  return [later = call.detached()](const auto& /*running*/, const std::optional<Failure>& failure) {
    failure ? later.respond(error_response(*failure)) : answer_with_report(later, "json");
  };
}

void start_tournament(const Call& call, const Definition& definition) {
  call.arena.matches.check_open();
  call.arena.tournaments.create(
      definition, "", [respond = call.respond](const auto& made, const auto& failure) {
        if (failure) return respond(error_response(*failure));
        respond({.status = 201,
                 .body = made->reporter().record().report,
                 .headers = {{"Location", "/api/v1/tournaments/" + made->id()}}});
      });
}

DefinitionSource from_network(const Arena& arena) {
  return {.check_bot = [&arena](const BotSpec& bot) { check_requested_bot(arena, bot); }};
}

// A request may not start a program that the host has not already started in this process.
void check_may_play(const Call& call, const Definition& definition) {
  if (call.arena.tournaments.has_run(call.id)) return;
  for (const Entry& entry : definition.current_players()) {
    const bool is_sandboxed =
        entry.bot.as<CodeFile>() != nullptr || entry.bot.as<HandedIn>() != nullptr;
    if (entry.bot.as<Program>() == nullptr && (!is_sandboxed || call.arena.submissions)) continue;
    throw InputError(
        "forbidden",
        fmt::format("{} is a program, which a request may not start{}; run `snakepit tournament` "
                    "with this tournament's file",
                    in_quotes(entry.name), is_sandboxed ? " without --submissions" : ""));
  }
}

// Calls `play` with the stored tournament's definition. It may throw InputError.
void with_playable_definition(const Call& call, std::function<void(const Call&, Definition)> play) {
  const auto definition = std::make_shared<Definition>();
  call.arena.store->look_up(
      [definition, id = call.id](Database& database) {
        const TournamentRecord record = stored_tournament(database, id);
        *definition = definition_of(record);
        definition->name = parse_json(record.summary)["name"];
      },
      [definition, later = call.detached(),
       play = std::move(play)](const std::optional<Failure>& failure) {
        try {
          if (failure) failure->raise();
          check_may_play(later, *definition);
          play(later, std::move(*definition));
        } catch (const std::exception&) {
          later.respond(error_response(Failure::caught()));
        }
      });
}

Changes read_changes(const Arena& arena, const Json& body, const Rules& rules) {
  const std::vector<std::string_view> keys{"players", "corrected", "withdrawn"};
  const Field request(body, "bad_tournament");
  Changes changes;
  for (const Field& player : request["players"].optional_list()) {
    changes.entering.push_back(
        read_entry(player, rules, arena.settings.limits, from_network(arena)));
  }
  for (const Field& name : request["corrected"].optional_list())
    changes.corrected.push_back(name.text());
  for (const Field& name : request["withdrawn"].optional_list())
    changes.withdrawn.push_back(name.text());
  for (const auto& item : body.items()) {
    if (std::ranges::count(keys, item.key()) == 0)
      throw InputError("bad_tournament", unknown_word("field", item.key(), keys));
  }
  return changes;
}

}  // namespace

void get_tournaments(const Call& call) {
  call.read([paging = call.paging()](Database& database) {
    return page_response("tournaments", list_tournaments(database, paging));
  });
}

void get_tournament(const Call& call) {
  const std::vector<std::string_view> formats{"json", "csv", "grades"};
  std::string format = lowercase(call.query("format"));
  if (format.empty()) format = call.request.accept.starts_with("text/csv") ? "csv" : "json";
  if (std::ranges::count(formats, format) == 0)
    throw InputError("bad_request", unknown_word("format", format, formats));
  answer_with_report(call, format);
}

void get_show_step(const Call& call) {
  call.read([id = call.id, step = call.number("step", 0, 0, 1'000'000'000)](Database& database) {
    return HttpResponse{.body = show_step(database, id, step)};
  });
}

void create_tournament(const Call& call) {
  const Limits& limits = call.arena.settings.limits;
  const DefinitionSource source = from_network(call.arena);
  const std::string text = as_plain_utf8(call.request.body);
  // No TOML file begins with a brace.
  const Definition definition =
      trim(text).starts_with('{')
          ? read_definition(parse_json(text, limits.max_depth), limits, source)
          : read_toml_definition(text, "tournament", limits, source);
  if (!call.flag("dry_run")) return start_tournament(call, definition);
  call.respond({.body = dump_json({{"entrants", definition.players.size()},
                                   {"most_matches", make_format(definition)->most_matches()}})});
}

void retitle_tournament(const Call& call) {
  const Json body = call.json_body();
  call.write(
      [id = call.id, name = read_title(Field(body, "bad_tournament")["name"])](Database& database) {
        rename_tournament(database, id, name);
        return HttpResponse{.body = current_report(database, id)};
      });
}

void pause_tournament(const Call& call) {
  call.arena.tournaments.pause(call.id, then_report(call));
}

void resume_tournament(const Call& call) {
  with_playable_definition(call, [](const Call& later, const Definition& /*definition*/) {
    later.arena.tournaments.resume(later.id, then_report(later));
  });
}

void amend_tournament(const Call& call) {
  with_playable_definition(
      call, [body = call.json_body()](const Call& later, const Definition& definition) {
        later.arena.tournaments.amend(later.id, read_changes(later.arena, body, definition.rules),
                                      std::nullopt, then_report(later));
      });
}

void repeat_tournament(const Call& call) {
  const Json body = call.request.body.empty() ? Json::object() : call.json_body();
  const Field name = Field(body, "bad_tournament")["name"];
  with_playable_definition(
      call, [title = name ? read_title(name) : ""](const Call& later, Definition definition) {
        definition.players = definition.current_players();
        definition.roster.reset();
        if (!title.empty()) definition.name = title;
        for (const Entry& entry : definition.players) later.arena.seating.check(entry.bot);
        start_tournament(later, definition);
      });
}

void stop_or_remove_tournament(const Call& call) {
  if (!call.flag("purge")) return call.arena.tournaments.stop(call.id, then_report(call));
  call.arena.tournaments.remove(call.id, [later = call.detached()](const auto& /*running*/,
                                                                   const auto& failure) {
    later.respond(failure
                      ? error_response(*failure)
                      : HttpResponse{.body = dump_json({{"id", later.id}, {"state", "deleted"}})});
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
