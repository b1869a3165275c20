#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/api/call.hpp"
#include "snakepit/server/referee/archive.hpp"
#include "snakepit/server/referee/handed_in.hpp"
#include "snakepit/server/runtime/secrets.hpp"
#include "snakepit/server/tournament/definition.hpp"

namespace snakepit {
namespace {

bool passes(const MatchHeader& header, const MatchFilter& filter) {
  const auto plays = [&](const std::string& name) {
    return name.empty() || std::ranges::count(header.players, name) > 0;
  };
  return header.kind != check_kind && (filter.kind.empty() || filter.kind == header.kind) &&
         plays(filter.player) &&
         (filter.tournament.empty() || filter.tournament == header.tournament) &&
         plays(filter.rival);
}

// Live matches come before stored ones. Their cursors are negative: minus their age.
Page live_page(const LiveMatches& matches, const MatchFilter& filter, Paging paging) {
  Page page;
  const auto& live = matches.by_age();
  auto entry = paging.before < 0 ? live.upper_bound(-static_cast<std::uint64_t>(paging.before))
                                 : live.begin();
  for (; entry != live.end() && !page.next; ++entry) {
    if (!passes(entry->second->header(), filter)) continue;
    page.add(paging, static_cast<std::int64_t>(entry->first),
             dump_json(live_summary(*entry->second)));
  }
  if (page.next) page.next = -*page.next;
  return page;
}

void start_job(Arena& arena, const Job& job, const Respond& respond) {
  try {
    const std::string id = arena.runner.start(job, {archive_in(arena.store)});
    respond({.status = 201,
             .body = dump_json(live_summary(*arena.matches.find(id))),
             .headers = {{"Location", "/api/v1/matches/" + id}}});
  } catch (const InputError& error) {
    respond(error_response(error));
  }
}

void answer_with_stored(const Call& call) {
  call.read([id = call.id](Database& database) {
    auto summary = stored_summary(database, id);
    if (!summary) throw not_found("match", id);
    return HttpResponse{.body = std::move(*summary)};
  });
}

}  // namespace

void get_matches(const Call& call) {
  MatchFilter filter{call.query("kind"), call.query("tournament"), call.query("player"),
                     call.query("rival")};
  const std::string state = call.query("state");
  if (!state.empty() && state != "live" && state != "finished") {
    throw InputError("bad_request", unknown_word("state", state, {"live", "finished"}));
  }
  Paging paging = call.paging();
  Page live;
  if (state != "finished" && (paging.before < 0 || call.query("cursor").empty())) {
    live = live_page(call.arena.matches, filter, paging);
    paging = {.limit = paging.limit - static_cast<int>(live.summaries.size())};
  }
  if (live.next || state == "live") return call.respond(page_response("matches", live));
  // A match is stored a moment before it stops being live.
  Json listed = Json::array();
  for (const std::string& summary : live.summaries) listed.push_back(Json::parse(summary)["id"]);
  filter.except = dump_json(listed);
  call.read([filter, paging, live](Database& database) {
    Page page = list_matches(database, filter, paging);
    page.summaries.insert(page.summaries.begin(), live.summaries.begin(), live.summaries.end());
    return page_response("matches", page);
  });
}

void get_match(const Call& call) {
  const auto match = call.arena.matches.find(call.id);
  match ? call.respond({.body = dump_json(live_summary(*match))}) : answer_with_stored(call);
}

void create_match(const Call& call) {
  Arena& arena = call.arena;
  const Json body = call.json_body();
  const Field request(body, "bad_play");
  const PlayMessage play = read_play(request);
  Job job{.rules = play.rules,
          .timing = play.timing,
          .seed = play.seed.value_or(random_seed()),
          .kind = "operator",
          .start_time = read_start_time(request["start_ms"])};
  if (request["watch"] && request["watch"].flag()) job.audience_wait = std::chrono::seconds(30);
  std::vector<Field> players = request["players"].list();
  for (const Field& opponent : request["opponents"].optional_list()) players.push_back(opponent);
  check_match_limits(arena.settings.limits, play.rules, play.timing,
                     static_cast<int>(players.size()));
  const DefinitionSource source{
      .check_bot = [&](const BotSpec& bot) { check_requested_bot(arena, bot); }};
  for (const Field& player : players) {
    job.seats.push_back(read_entry(player, play.rules, arena.settings.limits, source));
  }
  if (!any_handed_in(job.seats)) return start_job(arena, job, call.respond);
  const auto pinned = std::make_shared<Job>(std::move(job));
  arena.store->look_up([pinned](Database& database) { pin_versions(database, pinned->seats); },
                       [&arena, pinned, respond = call.respond](const auto& failure) {
                         failure ? respond(error_response(*failure))
                                 : start_job(arena, *pinned, respond);
                       });
}

void stop_match(const Call& call) {
  const auto match = call.arena.matches.find(call.id);
  if (!match) return answer_with_stored(call);
  if (!match->header().tournament.empty()) {
    throw InputError("conflict", "the match is part of a tournament; stop that instead");
  }
  call.arena.matches.after_end(call.id, [match, respond = call.respond] {
    respond({.body = dump_json(finished_summary(*match->record()))});
  });
  match->abort();
}

}  // namespace snakepit
