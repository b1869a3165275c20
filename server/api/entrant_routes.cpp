#include <set>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/bots/planners/catalogue.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/api/call.hpp"
#include "snakepit/server/store/tokens.hpp"
#include "snakepit/server/tournament/ladder_ratings.hpp"
#include "snakepit/server/tournament/profile.hpp"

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

std::string read_entrant_name(const Call& call, const Field& field) {
  std::string name(trim(field.text()));
  check_name(call.arena.settings.limits, "name", name);
  return name;
}

Json new_token_json(Database& database, const std::string& name) {
  return {{"name", name}, {"token", issue_entrant_token(database, name)}};
}

// A class list is pasted again when somebody joins, so a name that has a token is passed over.
void create_tokens(const Call& call, const Field& list) {
  std::vector<std::string> names;
  for (const Field& name : list.list()) {
    try {
      names.push_back(read_entrant_name(call, name));
    } catch (const InputError& error) {
      throw InputError(error.code(),
                       fmt::format("name {} of the list: {}", names.size() + 1, error.what()));
    }
  }
  call.write([names](Database& database) {
    Json made{{"tokens", Json::array()}, {"taken", Json::array()}};
    for (const std::string& name : names) {
      has_entrant(database, name) ? made["taken"].push_back(name)
                                  : made["tokens"].push_back(new_token_json(database, name));
    }
    return HttpResponse{.status = 201, .body = dump_json(made)};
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

void get_profile(const Call& call) {
  if (call.query("name").empty())
    throw InputError("bad_request", R"("name" must be a player's name, as in ?name=ada)");
  call.read([name = call.query("name"), tournament = call.query("tournament")](Database& database) {
    return HttpResponse{.body = dump_json(profile_of(database, name, tournament))};
  });
}

void create_token(const Call& call) {
  const Json body = call.json_body();
  const Field request(body, "bad_request");
  if (request["names"]) return create_tokens(call, request["names"]);
  call.write([name = read_entrant_name(call, request["name"])](Database& database) {
    return HttpResponse{.status = 201, .body = dump_json(new_token_json(database, name))};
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
