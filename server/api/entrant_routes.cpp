#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/bots/planners/catalogue.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/api/call.hpp"
#include "snakepit/server/store/tokens.hpp"

namespace snakepit {
namespace {

HttpResponse entrants_page(const Call& call, const char* name) {
  std::vector<EntrantRow> rows =
      list_entrants(call.arena.store->direct(), call.query("cursor"), call.limit() + 1);
  const bool more = std::ssize(rows) > call.limit();
  if (more) rows.pop_back();
  std::vector<std::string> items(rows.size());
  std::ranges::transform(rows, items.begin(), [&](const EntrantRow& row) {
    return dump_json({{"name", row.name},
                      {"created", row.created},
                      {"connected", call.arena.sessions.is_connected(row.name)}});
  });
  return page_response(name, items, more ? std::optional{rows.back().name} : std::nullopt);
}

}  // namespace

void list_bots(const Call& call) {
  HttpResponse response = entrants_page(call, "entrants");
  response.body.insert(1, fmt::format(R"("planners":{},)", planners_json()));
  call.respond(std::move(response));
}

void list_tokens(const Call& call) {
  call.respond(entrants_page(call, "tokens"));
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
  then.respond = [&arena = call.arena, respond = call.respond](HttpResponse response) {
    arena.expel_revoked();
    respond(std::move(response));
  };
  then.write([name = call.id](Database& database) {
    if (!remove_entrant(database, name)) throw not_found("entrant", name);
    return HttpResponse{.body = dump_json({{"name", name}})};
  });
}

}  // namespace snakepit
