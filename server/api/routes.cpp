#include "snakepit/server/api/routes.hpp"

#include <fmt/format.h>

#include "snakepit/protocol/messages/map_list.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/api/call.hpp"
#include "snakepit/server/api/negotiation.hpp"
#include "snakepit/server/runtime/metrics.hpp"
#include "web_client_assets.hpp"

namespace snakepit {
namespace {

std::string path_of(const HttpRequest& request) {
  return fmt::format("/{}", fmt::join(request.path, "/"));
}

void get_asset(const Call& call) {
  const std::string path = path_of(call.request);
  const auto* asset = find_web_asset(path == "/" ? "/index.html" : "/" + call.request.path.back());
  if (asset == nullptr) throw not_found("page", path);
  const bool gzip = prefers_gzip(call.request);
  const WebAsset::Form& form = gzip ? asset->gzipped : asset->plain;
  HttpResponse response{.content_type = std::string(asset->content_type),
                        .body = std::string(form.bytes),
                        .headers = {{"ETag", std::string(form.etag)}, {"Vary", "Accept-Encoding"}}};
  if (gzip) response.headers.emplace_back("Content-Encoding", "gzip");
  call.respond(std::move(response));
}

void get_health(const Call& call) {
  call.respond({.body = R"({"status":"ok"})"});
}

void list_maps(const Call& call) {
  static const std::string body = R"({"maps":)" + maps_json() + '}';
  call.respond({.body = body});
}

void get_metrics(const Call& call) {
  if (call.arena.queue) metrics::queue_measured(call.arena.queue->levels());
  call.respond(
      {.content_type = "text/plain; version=0.0.4; charset=utf-8", .body = metrics::as_text()});
}

void refuse_plain_http(const Call& /*call*/) {
  throw InputError("use_websocket", "/ws takes WebSocket connections");
}

// The author is the entrant whom the path names. A route for any token decides for itself.
enum class Who : std::uint8_t { anyone, any_token, operator_, author, author_or_operator };

struct Route {
  std::string_view method;
  // A star stands for one segment.
  std::string_view pattern;
  void (*answer)(const Call&);
  Who who = Who::anyone;
  Limit body_limit = &Limits::max_message_bytes;
};

constexpr auto route_table = std::to_array<Route>({
    {"GET", "", get_asset},
    {"GET", "healthz", get_health},
    {"GET", "metrics", get_metrics},
    {"GET", "ws", refuse_plain_http},
    {"GET", "*", get_asset},
    {"GET", "api/v1/openapi.json", get_asset},
    {"GET", "api/v1/protocol.schema.json", get_asset},
    {"GET", "api/v1/bots", list_bots},
    {"GET", "api/v1/maps", list_maps},
    {"GET", "api/v1/ladder", get_ladder},
    {"GET", "api/v1/matches", get_matches},
    {"POST", "api/v1/matches", create_match, Who::operator_},
    {"GET", "api/v1/matches/*", get_match},
    {"DELETE", "api/v1/matches/*", stop_match, Who::operator_},
    {"GET", "api/v1/matches/*/log", get_match_log, Who::operator_},
    {"GET", "api/v1/matches/*/output", get_seat_log, Who::any_token},
    {"GET", "api/v1/matches/*/replay", get_replay},
    {"GET", "api/v1/matches/*/export", export_match},
    {"GET", "api/v1/matches/*/frames", get_frames},
    {"GET", "api/v1/matches/*/turn", get_turn},
    {"POST", "api/v1/replays/frames", get_frames, Who::anyone, &Limits::max_replay_bytes},
    {"GET", "api/v1/matches/*/plans", get_plans},
    {"POST", "api/v1/replays/plans", get_plans, Who::anyone, &Limits::max_replay_bytes},
    {"POST", "api/v1/replays/turn", get_turn, Who::anyone, &Limits::max_replay_bytes},
    {"GET", "api/v1/tournaments", get_tournaments},
    {"POST", "api/v1/tournaments", create_tournament, Who::operator_,
     &Limits::max_tournament_bytes},
    {"GET", "api/v1/tournaments/*", get_tournament},
    {"GET", "api/v1/tournaments/*/show", get_show_step},
    {"PATCH", "api/v1/tournaments/*", retitle_tournament, Who::operator_},
    {"DELETE", "api/v1/tournaments/*", stop_or_remove_tournament, Who::operator_},
    {"POST", "api/v1/tournaments/*/pause", pause_tournament, Who::operator_},
    {"POST", "api/v1/tournaments/*/resume", resume_tournament, Who::operator_},
    {"POST", "api/v1/tournaments/*/amend", amend_tournament, Who::operator_},
    {"POST", "api/v1/tournaments/*/again", repeat_tournament, Who::operator_},
    {"GET", "api/v1/workers", get_workers, Who::operator_},
    {"GET", "api/v1/profile", get_profile},
    {"GET", "api/v1/tokens", list_tokens, Who::operator_},
    {"POST", "api/v1/tokens", create_token, Who::operator_},
    {"DELETE", "api/v1/tokens/*", revoke_token, Who::operator_},
    {"GET", "api/v1/me", get_caller},
    {"GET", "api/v1/invites", get_invites, Who::operator_},
    {"POST", "api/v1/invites", create_invite, Who::operator_},
    {"DELETE", "api/v1/invites/*", revoke_invite, Who::operator_},
    {"POST", "api/v1/entrants", join_by_invite},
    {"GET", "api/v1/entrants/*", get_entrant},
    {"POST", "api/v1/entrants/*/trials", create_trial, Who::author, &Limits::max_source_bytes},
    {"POST", "api/v1/entrants/*/versions", create_version, Who::author, &Limits::max_source_bytes},
    {"GET", "api/v1/entrants/*/versions/*", get_version, Who::author_or_operator},
    {"GET", "api/v1/entrants/*/versions/*/source", get_version_source, Who::author_or_operator},
});

// What the first star matched, or an empty string without one.
std::optional<std::string> match_path(const Route& row, const std::vector<std::string>& path) {
  const auto parts =
      row.pattern.empty() ? std::vector<std::string_view>{} : split(row.pattern, '/');
  const auto fits = [](std::string_view part, const std::string& given) {
    return part == "*" || part == given;
  };
  if (!std::ranges::equal(parts, path, fits)) return std::nullopt;
  const auto star = std::ranges::find(parts, "*");
  return star == parts.end() ? "" : path[star - parts.begin()];
}

Identity identify_caller(const Arena& arena, std::string_view authorization) {
  const bool bearer = lowercase(authorization.substr(0, 7)) == "bearer ";
  return arena.access.identify(bearer ? trim(authorization.substr(7)) : "");
}

void check_caller(const Identity& caller, Who who, const std::string& author) {
  const bool is_author = caller.role == Role::entrant &&
                         (who == Who::any_token || lowercase(caller.name) == lowercase(author));
  const bool allowed = who == Who::anyone || (is_author && who != Who::operator_) ||
                       (caller.role == Role::operator_ && who != Who::author);
  if (allowed) return;
  const std::string token =
      who == Who::operator_
          ? "the operator token"
          : (who == Who::any_token ? "a token" : "the token of " + in_quotes(author));
  throw InputError(caller.role == Role::guest ? "unauthorized" : "forbidden",
                   fmt::format("this needs {}, as Authorization: Bearer TOKEN", token));
}

Respond conditionally(const HttpRequest& request, const Respond& respond) {
  if (request.if_match.empty() && request.if_none_match.empty()) return respond;
  if (request.method != "GET") {
    check_conditions(request);
    return respond;
  }
  return [match = request.if_match, none_match = request.if_none_match,
          respond](HttpResponse response) {
    respond(under_conditions(match, none_match, std::move(response)));
  };
}

void answer(Arena& arena, const HttpRequest& request, const Respond& respond) {
  std::set<std::string_view> allowed;
  try {
    for (const Route& row : route_table) {
      const auto id = match_path(row, request.path);
      if (!id) continue;
      allowed.insert(row.method);
      if (row.method != request.method) continue;
      const Identity caller = identify_caller(arena, request.authorization);
      check_caller(caller, row.who, *id);
      return row.answer({arena, request, *id, conditionally(request, respond), caller});
    }
    if (allowed.empty()) throw not_found("page", path_of(request));
  } catch (const std::exception&) {
    return respond(error_response(Failure::caught()));
  }
  if (allowed.contains("GET")) allowed.insert("HEAD");
  allowed.insert("OPTIONS");
  const std::string methods = fmt::format("{}", fmt::join(allowed, ", "));
  HttpResponse response = request.method == "OPTIONS"
                              ? HttpResponse{.status = 204}
                              : error_response("bad_method", "this address takes " + methods);
  response.headers.emplace_back("Allow", methods);
  respond(std::move(response));
}

}  // namespace

void route(Arena& arena, HttpRequest request, const Respond& respond) {
  if (request.authorization.empty()) return answer(arena, request, respond);
  arena.access.refresh([&arena, request = std::move(request), respond](const auto& failure) {
    failure ? respond(error_response(*failure)) : answer(arena, request, respond);
  });
}

Limit body_limit_of(const HttpRequest& request) {
  for (const Route& row : route_table) {
    if (row.method == request.method && match_path(row, request.path)) return row.body_limit;
  }
  return &Limits::max_message_bytes;
}

}  // namespace snakepit
