#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/api/call.hpp"
#include "snakepit/server/runtime/secrets.hpp"
#include "snakepit/server/store/invites.hpp"
#include "snakepit/server/store/tokens.hpp"

namespace snakepit {
namespace {

Json invite_json(const Invite& invite) {
  return {{"code", invite.code},
          {"created", invite.created},
          {"used", invite.used},
          {"uses", invite.uses ? Json(*invite.uses) : Json()},
          {"expires", invite.expires ? Json(*invite.expires) : Json()}};
}

void check_invite(const std::optional<Invite>& invite) {
  const auto refuse = [](const std::string& why) {
    throw InputError("forbidden", "this invitation " + why + "; ask the host for a new one");
  };
  if (!invite) refuse("is unknown, or has been revoked");
  if (invite->has_expired) refuse("has expired");
  if (invite->uses && invite->used >= *invite->uses) refuse("has been used up");
}

}  // namespace

void get_invites(const Call& call) {
  const int first = call.number("cursor", 0, 0, 1'000'000'000);
  call.read([first, limit = call.limit()](Database& database) {
    Json items = Json::array();
    for (const Invite& invite : list_invites(database, first, limit + 1))
      items.push_back(invite_json(invite));
    const bool more = std::ssize(items) > limit;
    if (more) items.erase(limit);
    return page_response("invites", items,
                         more ? std::optional<std::int64_t>{first + limit} : std::nullopt);
  });
}

void create_invite(const Call& call) {
  const Json body = trim(call.request.body).empty() ? Json::object() : call.json_body();
  const Field request(body, "bad_request");
  const auto bound = [&](const char* key) {
    return request[key] ? std::optional{request[key].whole(1)} : std::nullopt;
  };
  const auto uses = bound("uses");
  const auto seconds = bound("expires_in_seconds");
  // A misspelt bound would give an invitation without one.
  for (const auto& item : body.items()) {
    if (item.key() == "uses" || item.key() == "expires_in_seconds") continue;
    throw InputError("bad_request",
                     unknown_word("field", item.key(), {"uses", "expires_in_seconds"}));
  }
  call.write([=](Database& database) {
    const Invite invite = add_invite(database, random_word(16), uses, seconds);
    return HttpResponse{.status = 201, .body = dump_json(invite_json(invite))};
  });
}

void revoke_invite(const Call& call) {
  call.write([code = call.id](Database& database) {
    const auto invite = find_invite(database, code);
    if (!invite) throw not_found("invitation", code);
    remove_invite(database, code);
    return HttpResponse{.body = dump_json(invite_json(*invite))};
  });
}

void join_by_invite(const Call& call) {
  const Limits& limits = call.arena.settings.limits;
  call.arena.joins.spend(call.request.address);
  const Json body = call.json_body();
  const Field request(body, "bad_request");
  const std::string code = lowercase(trim(request["invite"].text()));
  const std::string name(trim(request["name"].text()));
  check_name(limits, "name", name);
  // A browser cannot put these into an address.
  if (name == "." || name == "..") request["name"].reject("more than dots");
  // In a tournament, entrant:ada@3 is a version of ada's bot.
  if (const auto at = name.rfind('@');
      at != std::string::npos && parse_number<int>(name.substr(at + 1)))
    request["name"].reject("a name that does not end with @ and a number");
  call.write([code, name, &limits](Database& database) {
    check_invite(find_invite(database, code));
    // A name whose token was revoked still has its source, which is not for a newcomer to read.
    if (known_entrant(database, name)) {
      throw InputError("conflict", "the name " + in_quotes(name) + " is taken; choose another");
    }
    check_at_most(limits, &Limits::max_entrants, count_entrants(database) + 1,
                  "the number of entrants");
    count_use_of_invite(database, code);
    const std::string token = issue_entrant_token(database, name);
    mark_as_invited(database, name);
    return HttpResponse{.status = 201, .body = dump_json({{"name", name}, {"token", token}})};
  });
}

}  // namespace snakepit
