#include "snakepit/server/players/battlesnake_player.hpp"

#include <fmt/format.h>

#include "snakepit/protocol/messages/battlesnake.hpp"
#include "snakepit/server/match/match.hpp"

namespace snakepit {
namespace {

// For each of the calls that are not moves. Two of them and a move fit into tick 0.
constexpr std::chrono::seconds courtesy_time{2};

class BattlesnakePlayer final : public Player,
                                public std::enable_shared_from_this<BattlesnakePlayer> {
 public:
  BattlesnakePlayer(std::string name, const WebAddress& address, HttpClients& clients)
      : name_(std::move(name)), authority_(address.authority), client_(clients.open(address)) {}

  std::string name() const override { return name_; }
  std::string_view colour() const override { return colour_; }

  void start(const std::shared_ptr<Match>& match, int seat) override {
    match_ = match.get();
    seat_ = seat;
    call("/", "", courtesy_time, &BattlesnakePlayer::on_info);
  }

  void turn(const TurnMessage& turn) override {
    if (asked_tick_) note_fault(fmt::format("/move for tick {}: no reply in time", *asked_tick_));
    asked_tick_.reset();
    if (started_) ask(turn.board.tick);
  }

  void end(const SharedText& /*end*/) override {
    if (unreachable_.empty())
      client_->request("/end", game_json(), courtesy_time, [](const HttpReply&) {});
    match_ = nullptr;
  }

  std::string problem(const PlayerResult& result) const override {
    if (!unreachable_.empty()) return unreachable_;
    return fault_.empty() && result.late_moves > 0 ? "failed at /move: no reply in time" : fault_;
  }

 private:
  void call(std::string_view route, const std::string& body, Duration time,
            void (BattlesnakePlayer::*then)(const HttpReply&)) {
    client_->request(route, body, time, [weak = weak_from_this(), then](const HttpReply& reply) {
      const auto self = weak.lock();
      // Once it is out, a worker may have the game.
      if (self && self->match_ != nullptr && self->match_->is_playing(self->seat_))
        (*self.*then)(reply);
    });
  }

  void on_info(const HttpReply& reply) {
    if (!reply.connected) {
      unreachable_ = fmt::format("cannot be reached at {}: {}", authority_, reply.failure);
      match_->log(seat_, unreachable_);
      match_->withdraw(seat_);
      return;
    }
    colour_ = decode_battlesnake_colour(reply.body);
    call("/start", game_json(), courtesy_time, &BattlesnakePlayer::on_started);
  }

  void on_started(const HttpReply& /*reply*/) {
    started_ = true;
    ask(match_->tick());
  }

  // After tick 0 the match keeps the time, so that a stall of the server is not laid on the bot.
  void ask(int tick) {
    asked_tick_ = tick;
    const Duration timeout = match_->header().timing.tick;
    call("/move", game_json(), tick == 0 ? timeout : 3 * timeout + courtesy_time,
         &BattlesnakePlayer::on_move);
  }

  void on_move(const HttpReply& reply) {
    const int tick = std::exchange(asked_tick_, std::nullopt).value();
    std::string failure = reply.failure;
    if (failure.empty() && reply.status != 200) {
      failure = fmt::format("status {}", reply.status);
      if (reply.status / 100 == 3) failure += "; redirects are not followed";
      if (reply.status == 404) failure += "; check the address's path";
    }
    try {
      if (failure.empty()) {
        MoveMessage move = decode_battlesnake_move(reply.body);
        move.tick = tick;
        return match_->submit(seat_, move);
      }
    } catch (const InputError& error) {
      failure = error.what();
    }
    note_fault(fmt::format("/move for tick {}: {}", tick, failure));
    match_->pass(seat_, tick);
  }

  void note_fault(const std::string& fault) {
    match_->log(seat_, fault);
    if (fault_.empty()) fault_ = "failed at " + fault;
  }

  std::string game_json() const {
    const Board& board = match_->game().board_of(seat_);
    std::vector<BattlesnakeSeat> seats;
    for (const Snake& snake : board.snakes) {
      const SeatView view = match_->view_of(snake.player);
      seats.push_back({match_->header().players[snake.player], view.colour,
                       view.thinking != nullptr && view.thinking->aloud
                           ? std::string_view(view.thinking->note)
                           : "",
                       std::chrono::duration_cast<std::chrono::milliseconds>(
                           match_->last_latency(snake.player))});
    }
    return encode_battlesnake_game(match_->id(), board, seat_, match_->header().timing.tick, seats);
  }

  std::string name_;
  std::string authority_;
  std::shared_ptr<HttpClient> client_;
  // The match owns this player. Null after the end.
  Match* match_ = nullptr;
  int seat_ = 0;
  std::string colour_;
  bool started_ = false;
  std::optional<int> asked_tick_;
  std::string unreachable_;
  std::string fault_;
};

}  // namespace

std::shared_ptr<Player> make_battlesnake_player(std::string name, const WebAddress& address,
                                                HttpClients& clients) {
  return std::make_shared<BattlesnakePlayer>(std::move(name), address, clients);
}

}  // namespace snakepit
