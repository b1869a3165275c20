#include "snakepit/server/queue/job_message.hpp"

#include "snakepit/protocol/messages/game_json.hpp"

namespace snakepit {
namespace {

Json job_seat_json(const Entry& entry, const Parcel* parcel) {
  Json seat{{"name", entry.name}};
  if (parcel == nullptr) {
    seat["planner"] = entry.bot.as<PlannerChoice>()->name();
    return seat;
  }
  seat["private"] = entry.bot.as<HandedIn>() != nullptr;
  seat.update(parcel->fault.empty() ? Json{{"code", parcel->hash}, {"bytes", parcel->bytes}}
                                    : Json{{"fault", parcel->fault}});
  return seat;
}

BotSpec read_job_seat(const Field& seat, const Job& job, const FetchCode& fetch) {
  if (seat["planner"]) return {.kind = PlannerChoice(seat["planner"].text())};
  Code code{.is_private = seat["private"].flag(), .limits = job.limits};
  if (seat["fault"]) {
    code.key = "fault " + seat["fault"].text();
    code.load = [fault = seat["fault"].text()]() -> Source { throw BotFault(fault); };
  } else {
    code.key = read_id(seat["code"]) + dump_json(changed_limits(*job.limits));
    code.load = std::bind_front(fetch, read_id(seat["code"]), seat["bytes"].whole(0));
  }
  return {.kind = std::move(code)};
}

Limits read_job_limits(const Field& changed) {
  Limits limits;
  for (const LimitRow& row : limit_table()) {
    if (changed[row.flag]) limits.*row.limit = changed[row.flag].whole(row.least);
  }
  return limits;
}

}  // namespace

JobOrigin JobOrigin::read(const Packet& job) {
  return {read_id(job["arena"]), read_id(job["match"]), read_id(job["ticket"])};
}

std::string encode_job(const JobOrigin& origin, const Job& job, const Parcels& parcels,
                       const Limits& limits) {
  Json json{{"arena", origin.arena},
            {"match", origin.match},
            {"ticket", origin.ticket},
            {"rules", Json(as_json(job.rules))},
            {"pace", name_of(job.timing.pace)},
            {"tick_ms", job.timing.tick.count()},
            {"seed", std::to_string(job.seed)},
            {"kind", job.kind},
            {"limits", changed_limits(limits)}};
  if (job.start_time) json["start_ms"] = job.start_time->count();
  if (const auto& most = job.short_game) {
    json["short_game"] = {{"ticks", most->ticks},
                          {"late_moves", most->late_moves},
                          {"thinking_ms", most->thinking.count()}};
  }
  for (std::size_t seat = 0; seat < job.seats.size(); ++seat)
    json["seats"].push_back(job_seat_json(job.seats[seat], parcels[seat].get()));
  return Packet::encode(json);
}

Job decode_job(const Packet& job, const FetchCode& fetch) {
  Job read{.rules = read_rules(job["rules"]),
           .timing = make_timing(parse_pace(job["pace"].text()), job["tick_ms"].whole(1)),
           .seed = job["seed"].seed(),
           .kind = job["kind"].text(),
           .match = read_id(job["match"]),
           .limits = std::make_shared<const Limits>(read_job_limits(job["limits"]))};
  if (job["start_ms"]) read.start_time = std::chrono::milliseconds(job["start_ms"].whole(0));
  if (const Field most = job["short_game"]) {
    read.short_game = {most["ticks"].whole(), most["late_moves"].whole(),
                       std::chrono::milliseconds(most["thinking_ms"].whole())};
  }
  job["seats"].each([&](const Field& seat) {
    read.seats.push_back({seat["name"].text(), read_job_seat(seat, read, fetch)});
  });
  return read;
}

}  // namespace snakepit
