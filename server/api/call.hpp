#pragma once

#include "snakepit/server/api/http.hpp"
#include "snakepit/server/arena/arena.hpp"

namespace snakepit {

// One request on its way through a route. Its methods and the routes throw InputError.
struct Call {
  Arena& arena;
  const HttpRequest& request;
  // The first part of the path that the route leaves open.
  std::string id;
  Respond respond;
  Identity caller;

  std::string query(const std::string& key) const;
  int number(const std::string& key, int usual, int least, int most) const;
  // From `key=true` or `key=false`.
  bool flag(const std::string& key) const;
  int limit() const { return number("limit", 50, 1, 1000); }
  // From `limit` and `cursor`.
  Paging paging() const;
  Json json_body() const;

  // For answering later, when the request is gone.
  Call detached() const;
  // Answers with what `answer` makes of the database, on a thread of the store's.
  void read(std::function<HttpResponse(Database&)> answer) const;
  void write(std::function<HttpResponse(Database&)> answer) const;
};

// {"<name>":[...],"next":"<cursor>"}, where `next` is null on the last page.
HttpResponse page_response(const char* name, Json items, std::optional<std::int64_t> next);
HttpResponse page_response(const char* name, const Page& page);

InputError not_found(const char* what, const std::string& id);

// For a bot that a request names. Throws InputError.
void check_requested_bot(const Arena& arena, const BotSpec& bot);

void list_bots(const Call& call);
void list_tokens(const Call& call);
void create_token(const Call& call);
void revoke_token(const Call& call);

void get_caller(const Call& call);
void get_entrant(const Call& call);
void get_profile(const Call& call);

void get_invites(const Call& call);
void create_invite(const Call& call);
void revoke_invite(const Call& call);
void join_by_invite(const Call& call);

void create_version(const Call& call);
void get_version(const Call& call);
void get_version_source(const Call& call);
void create_trial(const Call& call);

void get_matches(const Call& call);
void get_match(const Call& call);
void get_match_log(const Call& call);
void get_seat_log(const Call& call);
void create_match(const Call& call);
void stop_match(const Call& call);

void get_replay(const Call& call);
void export_match(const Call& call);
// These take a stored match by its id, or a replay in the body.
void get_frames(const Call& call);
void get_plans(const Call& call);
void get_turn(const Call& call);

void get_tournaments(const Call& call);
void get_tournament(const Call& call);
void get_show_step(const Call& call);
void create_tournament(const Call& call);
void retitle_tournament(const Call& call);
void pause_tournament(const Call& call);
void resume_tournament(const Call& call);
void amend_tournament(const Call& call);
void repeat_tournament(const Call& call);
void stop_or_remove_tournament(const Call& call);
void get_ladder(const Call& call);

void get_workers(const Call& call);

}  // namespace snakepit
