#include <set>

#include <nlohmann/json.hpp>

#include "snakepit/bots/planners/catalogue.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/api/call.hpp"
#include "snakepit/server/store/tokens.hpp"
#include "snakepit/server/tournament/ladder_ratings.hpp"

namespace snakepit {
namespace {

void answer_with_entrants(const Call& call, const char* name, const Json& others) {
  std::set<std::string> connected;
  for (const auto& session : call.arena.sessions.connected_entrants()) {
    connected.insert(lowercase(session->name()));
  }
  call.read([=, after = call.query("cursor"), limit = call.limit()](Database& database) {
    std::vector<EntrantRow> rows = list_entrants(database, after, limit + 1);
    const bool more = std::ssize(rows) > limit;
    if (more) rows.pop_back();
    Json page = others;
    page[name] = Json::array();
    page["next"] = more ? Json(rows.back().name) : Json();
    for (const EntrantRow& row : rows) {
      page[name].push_back({{"name", row.name},
                            {"created", row.created},
                            {"connected", connected.contains(lowercase(row.name))}});
      if (const auto good = newest_good_version(database, row.name))
        page[name].back()["version"] = good->number;
    }
    return HttpResponse{.body = dump_json(page)};
  });
}

}  // namespace

void list_bots(const Call& call) {
  answer_with_entrants(call, "entrants", {{"planners", parse_json(planners_json())}});
}

void list_tokens(const Call& call) {
  answer_with_entrants(call, "tokens", Json::object());
}

void get_caller(const Call& call) {
  constexpr std::array roles{"guest", "entrant", "operator"};
  call.respond({.body = dump_json({{"role", roles[static_cast<std::size_t>(call.caller.role)]},
                                   {"name", call.caller.name},
                                   {"submissions", call.arena.submissions.has_value()},
                                   {"ladder_rules", call.arena.settings.ladder_rules}})});
}

void get_entrant(const Call& call) {
  call.read([asked = call.id, limit = call.number("limit", 20, 1, 1000)](Database& database) {
    const auto name = known_entrant(database, asked);
    if (!name) throw not_found("entrant", asked);
    Json entrant{{"name", *name}};
    entrant["versions"] = entrant["ratings"] = entrant["results"] = Json::array();
    for (const Version& version : versions_of(database, *name)) {
      entrant["versions"].push_back(
          {{"version", version.number}, {"state", version.state}, {"created", version.created}});
    }
    for (const Ruleset* ruleset : all_rulesets()) {
      for (const Json& row : ladder_ratings(database, *ruleset)) {
        if (lowercase(row["name"].get<std::string>()) == lowercase(*name))
          entrant["ratings"].push_back(row);
      }
    }
    for (const auto& summary :
         list_matches(database, {.player = *name}, {.limit = limit}).summaries) {
      entrant["results"].push_back(Json::parse(summary));
    }
    return HttpResponse{.body = dump_json(entrant)};
  });
}

void create_token(const Call& call) {
  const Json body = call.json_body();
  const std::string name(trim(Field(body, "bad_request")["name"].text()));
  check_name(call.arena.settings.limits, "name", name);
  call.write([name](Database& database) {
    const std::string token = issue_entrant_token(database, name);
    return HttpResponse{.status = 201, .body = dump_json({{"name", name}, {"token", token}})};
  });
}

void revoke_token(const Call& call) {
  Call then = call;
  then.respond = [&arena = call.arena, respond = call.respond](const HttpResponse& response) {
    arena.ladder.versions_changed();
    arena.expel_revoked([respond, response] { respond(response); });
  };
  then.write([name = call.id](Database& database) {
    if (!remove_entrant(database, name)) throw not_found("entrant", name);
    return HttpResponse{.body = dump_json({{"name", name}})};
  });
}

}  // namespace snakepit
