#include <regex>

#include <nlohmann/json.hpp>

#include "snakepit/bots/planners/past_plans.hpp"
#include "snakepit/protocol/replay/frames.hpp"
#include "snakepit/protocol/text/encoding.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/api/call.hpp"
#include "snakepit/server/export/export.hpp"

namespace snakepit {
namespace {

constexpr int any_tick = std::numeric_limits<int>::max();

using ReplayWork = std::function<std::string(const Replay&)>;

void check_not_live(const Call& call) {
  if (call.arena.matches.find(call.id)) {
    throw InputError("conflict", "the match is live; its replay comes when it ends");
  }
}

std::string find_replay(Database& database, const std::string& id) {
  if (auto replay = stored_replay(database, id)) return std::move(*replay);
  throw not_found(stored_summary(database, id) ? "replay, for its length, of the match" : "match",
                  id);
}

// It is named after the match's players and date.
std::pair<std::string, std::string> download_header(Database& database, const std::string& id,
                                                    std::string_view ending) {
  const auto text = stored_summary(database, id);
  if (!text) throw not_found("match", id);
  const Json summary = parse_json(*text);
  std::vector<std::string> players;
  for (const Json& player : summary["players"]) players.push_back(player["name"]);
  const std::string stem =
      file_stem_for(players, summary["started"].get<std::string>().substr(0, 10));
  static const std::regex beyond_ascii("[^A-Za-z0-9-]+");
  return {"Content-Disposition",
          fmt::format("attachment; filename={0}.{2}; filename*=UTF-8''{1}.{2}",
                      std::regex_replace(stem, beyond_ascii, "_"), percent_encoded(stem), ending)};
}

void work_on_replay(Arena& arena, std::string text, ReplayWork work, const Respond& respond) {
  const auto response = std::make_shared<HttpResponse>();
  arena.runtime.pool.run(
      Lane::slow,
      [response, text = std::move(text), work = std::move(work)] {
        try {
          response->body = work(decode_replay(as_plain_utf8(text)));
        } catch (const std::exception&) {
          *response = error_response(Failure::caught());
        }
      },
      [response, respond](Duration /*cpu_time*/) { respond(std::move(*response)); });
}

// Anyone may ask for this, so only so much of it is under way at once.
void answer_from_replay(const Call& call, const ReplayWork& work) {
  Arena& arena = call.arena;
  check_not_live(call);
  const Limits& limits = arena.settings.limits;
  if (arena.replays_in_work >= limits.max_replays_at_once) {
    throw server_busy(limits, &Limits::max_replays_at_once,
                      "too many replays are being read; try again");
  }
  ++arena.replays_in_work;
  const Respond respond = [&arena, respond = call.respond](HttpResponse response) {
    --arena.replays_in_work;
    respond(std::move(response));
  };
  if (call.id.empty()) return work_on_replay(arena, call.request.body, work, respond);
  const auto text = std::make_shared<std::string>();
  arena.store->read([text, id = call.id](Database& database) { *text = find_replay(database, id); },
                    [&arena, text, work, respond](const std::optional<Failure>& failure) {
                      failure ? respond(error_response(*failure))
                              : work_on_replay(arena, std::move(*text), work, respond);
                    });
}

}  // namespace

void get_replay(const Call& call) {
  check_not_live(call);
  call.read([id = call.id](Database& database) {
    return HttpResponse{.body = find_replay(database, id),
                        .headers = {download_header(database, id, "json")}};
  });
}

void export_match(const Call& call) {
  check_not_live(call);
  const ExportFormat& format = find_export_format(call.query("format"));
  TickRange range;
  if (!call.query("from").empty()) range.from = call.number("from", 0, 0, any_tick);
  if (!call.query("to").empty()) range.to = call.number("to", 0, 0, any_tick);
  const auto header = std::make_shared<std::pair<std::string, std::string>>();
  Call later = call.detached();
  later.respond = [header, &format, respond = call.respond](HttpResponse response) {
    if (response.status == 200)
      response = {200, std::string(format.content_type), std::move(response.body), {*header}};
    respond(std::move(response));
  };
  call.arena.store->look_up(
      [header, &format, id = call.id](Database& database) {
        *header = download_header(database, id, format.name);
      },
      [later, &format, range](const std::optional<Failure>& failure) {
        try {
          if (failure) failure->raise();
          answer_from_replay(later, [&format, range](const Replay& replay) {
            return export_replay(replay, format, range);
          });
        } catch (const std::exception&) {
          later.respond(error_response(Failure::caught()));
        }
      });
}

void get_frames(const Call& call) {
  const int from = call.number("from", 0, 0, any_tick);
  const FramesRequest request{from, call.number("count", 1000, 0, any_tick),
                              call.number("overview", from == 0 ? 1 : 0, 0, 1) == 1};
  answer_from_replay(call,
                     [request](const Replay& replay) { return encode_frames(replay, request); });
}

void get_plans(const Call& call) {
  const int from = call.number("from", 0, 0, any_tick);
  const int count = call.number("count", 1000, 1, any_tick);
  answer_from_replay(call, [=](const Replay& replay) {
    return past_plans_json(replay, from, count, std::chrono::seconds(4));
  });
}

void get_turn(const Call& call) {
  const int tick = call.number("tick", 0, 0, any_tick);
  const int player = call.number("player", 0, 0, 255);
  answer_from_replay(call,
                     [=](const Replay& replay) { return encode_past_turn(replay, tick, player); });
}

}  // namespace snakepit
