#include "snakepit/server/queue/remote_match.hpp"

#include "snakepit/server/queue/subjects.hpp"

namespace snakepit {
namespace {

constexpr std::chrono::milliseconds fetch_interval{40};
// More new ticks than this are shown as one snapshot.
constexpr int most_frames_at_once = 256;
// The referee plays this many in a millisecond or two.
constexpr std::size_t most_moves_fetched = 32 * 1024;

}  // namespace

RemoteMatch::RemoteMatch(Clock& clock, Nats& nats, MatchHeader header, Seed seed, Task abort)
    : clock_(clock),
      nats_(nats),
      header_(std::move(header)),
      abort_(std::move(abort)),
      replay_{header_.id, header_.rules, header_.timing, seed},
      audience_([this] {
        return encode_snapshot(header_, last_ ? *last_ : playback_.value().game(), seat_views());
      }),
      alarm_(clock.make_alarm([this] { fetch_moves(); })) {
  // A snake whose moves run out while others go on has forfeited.
  replay_.results.assign(header_.players.size(), {.reason = EndReason::forfeit});
}

void RemoteMatch::begin_on(const std::string& worker) {
  worker_ = worker;
  ++attempt_;
  tick_ = 0;
  started_ = std::chrono::system_clock::now();
  replay_.players.assign(header_.players.size(), {});
  if (playback_) playback_.emplace(replay_);
  needs_snapshot_ = audience_.size() > 0;
}

void RemoteMatch::watch(Spectator& spectator) {
  if (!playback_) playback_.emplace(replay_);
  audience_.add(spectator);
  record_ ? audience_.admit_newcomers() : fetch_moves();
}

void RemoteMatch::fetch_moves() {
  const bool is_watched = audience_.size() > 0 || audience_.has_newcomers();
  if (record_ || !is_watched || std::exchange(fetching_, true)) return;
  const auto again = [self = shared_from_this()](Duration pause) {
    self->fetching_ = false;
    self->alarm_->set(self->clock_.now() + pause);
  };
  nats_.request(
      worker_subject(worker_, "moves"),
      Packet::encode({{"match", header_.id}, {"from", ticks_known()}}),
      [this, again, attempt = attempt_](const std::string& text) {
        const Packet reply(text);
        if (attempt == attempt_ && !record_ && reply["moves"]) take_moves(reply);
        again(reply["more"].flag() ? Duration::zero() : fetch_interval);
      },
      [this, again](Nats::Silence /*silence*/) {
        audience_.admit_newcomers();
        again(heartbeat);
      });
}

void RemoteMatch::take_moves(const Packet& reply) {
  const std::vector<std::string> moves = read_texts(reply["moves"]);
  const auto is_sound = [](const std::string& letters) {
    return letters.size() <= most_moves_fetched &&
           letters.find_first_not_of(move_letters) == std::string::npos;
  };
  if (moves.size() != replay_.players.size() || !std::ranges::all_of(moves, is_sound))
    reply["moves"].reject("the moves of each player");
  for (std::size_t player = 0; player < moves.size(); ++player)
    replay_.players[player].moves += moves[player];
  needs_snapshot_ = needs_snapshot_ || reply["more"].flag();
  play_new_moves();
  if (reply["more"].flag()) return;
  if (std::exchange(needs_snapshot_, false)) audience_.show(Update::snapshot, audience_.snapshot());
  audience_.admit_newcomers();
}

void RemoteMatch::play_new_moves() {
  const int known = ticks_known();
  const Game& game = playback_.value().game();
  needs_snapshot_ = needs_snapshot_ || known - game.tick() > most_frames_at_once;
  while (game.tick() < known && playback_.value().step()) {
    if (!needs_snapshot_ && audience_.size() > 0)
      audience_.show(Update::frame, share(encode_frame(header_, game, seat_views())));
  }
  set_tick(game.tick());
}

void RemoteMatch::finish(std::shared_ptr<const MatchRecord> record, std::optional<Game> last) {
  record_ = std::move(record);
  if (last && playback_ && record_->replay && last->tick() - ticks_known() <= most_frames_at_once) {
    for (std::size_t player = 0; player < replay_.players.size(); ++player)
      replay_.players[player].moves = record_->replay->players[player].moves;
    play_new_moves();
  } else {
    needs_snapshot_ = true;
  }
  last_ = std::move(last);
  if (needs_snapshot_ && audience_.size() > 0)
    audience_.show(Update::snapshot, audience_.snapshot());
  audience_.admit_newcomers();
}

void RemoteMatch::announce_end(const SharedText& end, Verdict /*verdict*/) {
  audience_.show(Update::end, end);
}

SeatLog RemoteMatch::private_log(int seat) const {
  if (!record_) return {.player = seat};
  const auto found = std::ranges::find(record_->seat_logs, seat, &SeatLog::player);
  return found == record_->seat_logs.end() ? SeatLog{.player = seat} : *found;
}

int RemoteMatch::ticks_known() const {
  std::size_t most = 0;
  for (const ReplayPlayer& player : replay_.players) most = std::max(most, player.moves.size());
  return static_cast<int>(most);
}

std::vector<SeatView> RemoteMatch::seat_views() const {
  std::vector<SeatView> views(header_.players.size());
  for (int player = 0; player < std::ssize(views); ++player)
    views[player].late_moves =
        last_ ? record_->results[player].late_moves : playback_.value().late_moves(player);
  return views;
}

std::string encode_moves(const Replay* recording, int from) {
  Json reply{{"more", false}};
  if (recording == nullptr) return Packet::encode(reply);
  const std::size_t ticks = most_moves_fetched / recording->players.size();
  for (const ReplayPlayer& player : recording->players) {
    const std::size_t first = std::min<std::size_t>(from, player.moves.size());
    reply["moves"].push_back(player.moves.substr(first, ticks));
    if (first + ticks < player.moves.size()) reply["more"] = true;
  }
  return Packet::encode(reply);
}

}  // namespace snakepit
