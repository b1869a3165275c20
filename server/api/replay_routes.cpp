#include "snakepit/bots/planners/past_plans.hpp"
#include "snakepit/protocol/replay/frames.hpp"
#include "snakepit/protocol/text/encoding.hpp"
#include "snakepit/server/api/call.hpp"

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
    // The id is in the store, and so is one of ours.
    return HttpResponse{
        .body = find_replay(database, id),
        .headers = {{"Content-Disposition", "attachment; filename=" + id + ".json"}}};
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
