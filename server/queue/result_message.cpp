#include "snakepit/server/queue/result_message.hpp"

#include "snakepit/protocol/replay/playback.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/queue/packet.hpp"

namespace snakepit {
namespace {

using std::chrono::microseconds;

void refuse_result_unless(bool holds, std::string_view why) {
  if (!holds) throw InputError("bad_result", std::string(why));
}

Replay opening_of(const Job& job) {
  Replay opening{job.match, job.rules, job.timing, job.seed};
  for (const Entry& seat : job.seats) {
    const auto* planner = seat.bot.as<PlannerChoice>();
    opening.players.push_back({seat.name, planner != nullptr ? planner->name() : ""});
  }
  return opening;
}

void check_replay_of_job(const Replay& replay, const Job& job) {
  const Replay wanted = opening_of(job);
  const auto is_same_seat = [](const ReplayPlayer& one, const ReplayPlayer& other) {
    return one.name == other.name && one.planner == other.planner;
  };
  refuse_result_unless(replay.match == wanted.match, "it is of another match");
  refuse_result_unless(replay.seed == wanted.seed, "it has another seed");
  refuse_result_unless(replay.rules == wanted.rules && replay.timing == wanted.timing,
                       "it has other rules");
  refuse_result_unless(std::ranges::equal(replay.players, wanted.players, is_same_seat),
                       "it has other players");
  if (const auto disagreement = first_disagreement(replay))
    refuse_result_unless(false, *disagreement);
  const bool was_cut_short =
      std::ranges::count(replay.results, EndReason::aborted, &PlayerResult::reason) > 0;
  refuse_result_unless(!was_cut_short || job.short_game, "it was not played to its end");
}

// What a worker says is shown in terminals and logs.
std::string plain_lines(std::string_view text) {
  std::vector<std::string> lines;
  for (const std::string_view line : split(text, '\n')) lines.push_back(printable(line));
  return fmt::format("{}", fmt::join(lines, "\n"));
}

SeatLog read_seat_log(const Field& field, int player, const Entry& seat) {
  SeatLog log{.player = player, .times = {field["times_from"].whole(0)}};
  if (const auto* version = seat.bot.as<HandedIn>()) log.author = version->entrant;
  field["output"].each([&](const Field& line) {
    log.output.push_back({line["tick"].whole(0), printable(line["text"].text())});
  });
  field["times_us"].each(
      [&](const Field& time) { log.times.microseconds.push_back(time.whole(0)); });
  return log;
}

}  // namespace

std::string encode_result(const MatchRecord& record) {
  Json seats = Json::array();
  for (const Effort& effort : record.efforts) {
    seats.push_back({{"total_us", effort.total / microseconds(1)},
                     {"longest_us", effort.longest / microseconds(1)}});
  }
  for (const SeatLog& log : record.seat_logs) seats[log.player]["log"] = as_json(log);
  return Packet::encode({{"seats", std::move(seats)}, {"log", record.log}},
                        encode(record.replay.value()));
}

CheckedResult check_result(std::string_view text, const Job& job) {
  const Packet result(text);
  Replay replay = decode_replay(result.body());
  check_replay_of_job(replay, job);
  constexpr std::size_t longest_problem = 2000;
  for (PlayerResult& player : replay.results)
    player.problem = printable(first_characters(player.problem, longest_problem));
  Playback playback(replay);
  while (playback.step()) {
  }

  CheckedResult checked{{.header = header_of(job),
                         .ticks = replay.ticks,
                         .seed = job.seed,
                         .results = replay.results,
                         .log = plain_lines(result["log"].text())},
                        playback.game()};
  MatchRecord& record = checked.record;
  const std::vector<Field> seats = result["seats"].list();
  refuse_result_unless(seats.size() == job.seats.size(), "it has other players");
  for (int player = 0; player < std::ssize(seats); ++player) {
    const Field& seat = seats[player];
    const auto time = [&](const char* key) {
      return microseconds(std::min<Seed>(seat[key].seed(), 1e15));
    };
    record.efforts.push_back({time("total_us"), time("longest_us")});
    record.merits.push_back(job.rules.ruleset->merit(checked.game.snake_of(player)));
    if (seat["log"])
      record.seat_logs.push_back(read_seat_log(seat["log"], player, job.seats[player]));
  }
  record.replay = std::move(replay);
  return checked;
}

MatchHeader header_of(const Job& job) {
  MatchHeader header{job.match, job.rules, job.timing, {}, job.kind, job.tournament, job.round};
  for (const Entry& seat : job.seats) header.players.push_back(seat.name);
  return header;
}

MatchRecord aborted_record(const Job& job) {
  MatchRecord record{.header = header_of(job),
                     .started = std::chrono::system_clock::now(),
                     .seed = job.seed,
                     .aborted = true};
  Game game(job.rules, static_cast<int>(job.seats.size()), job.seed);
  Replay replay = opening_of(job);
  append_spawns(replay.spawns, game);
  game.conclude();
  const std::vector<int> ranks = game.ranks();
  for (int player = 0; player < game.players(); ++player) {
    record.results.push_back(
        result_of(game.snake_of(player), job.seats[player].name, ranks[player], 0));
    record.merits.push_back(job.rules.ruleset->merit(game.snake_of(player)));
  }
  record.efforts.resize(job.seats.size());
  replay.results = record.results;
  record.replay = std::move(replay);
  return record;
}

}  // namespace snakepit
