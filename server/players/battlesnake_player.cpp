#include "snakepit/server/players/battlesnake_player.hpp"

#include <fmt/format.h>

#include "snakepit/protocol/messages/battlesnake.hpp"

namespace snakepit {
namespace {

// The least that /start and /end get, and a move beyond the time that the match gives it.
constexpr std::chrono::seconds courtesy_time{2};
constexpr std::chrono::milliseconds retry_pause{200};

// What the Battlesnake bots of one match know of each other. /start tells each how all of them
// look.
struct Introductions {
  struct Style {
    std::string head;
    std::string tail;
  };

  std::map<int, Style> styles;
  int missing = 0;
  std::vector<Task> waiting;
};

std::string failure_of(const HttpReply& reply) {
  if (!reply.failure.empty() || reply.status == 200) return reply.failure;
  const char* advice = reply.status == 404   ? "; check the address's path"
                       : reply.status == 401 ? "; check the user and password in the address"
                                             : "";
  return fmt::format("status {}{}", reply.status, advice);
}

class BattlesnakePlayer final : public Player,
                                public std::enable_shared_from_this<BattlesnakePlayer> {
 public:
  BattlesnakePlayer(std::string name, const WebAddress& address, HttpClients& clients,
                    std::unique_ptr<QueuePlace> place, std::shared_ptr<Introductions> introductions)
      : name_(std::move(name)),
        authority_(address.authority),
        client_(clients.open(address)),
        place_(std::move(place)),
        introductions_(std::move(introductions)) {
    ++introductions_->missing;
  }

  const std::shared_ptr<Introductions>& introductions() const { return introductions_; }
  std::string name() const override { return name_; }
  std::string_view colour() const override { return colour_; }

  void start(Seat& seat) override {
    match_ = &seat.match();
    seat_ = &seat;
    start_time_left_ = match_->start_time();
    retry_ = match_->runtime().clock.make_alarm(step(&BattlesnakePlayer::ask_for_info));
    in_turn(step(&BattlesnakePlayer::ask_for_info));
  }

  bool get_ready() override {
    return started_ && place_->enter([this] { seat_->ready(); });
  }

  // The match keeps the time, so that a stall of the server is not laid on the bot.
  void turn(const TurnMessage& turn) override {
    asked_tick_ = turn.board.tick;
    const Duration longest = 3 * match_->header().timing.tick + courtesy_time;
    call("/move", game_json(), longest + (asked_tick_ == 0 ? start_time_left_ : Duration{}),
         &BattlesnakePlayer::on_move);
  }

  void turn_over(bool in_time) override {
    if (in_time) return place_->leave();
    seat_->log(fmt::format("/move for tick {}: no reply in time", asked_tick_));
    place_->leave_late(match_->header().timing.tick);
  }

  void end(const SharedText& /*end*/) override {
    const Duration time = std::chrono::milliseconds(match_->runtime().limits.exit_ms);
    std::string body = reachable_ ? game_json() : "";
    match_ = nullptr;
    place_->leave();
    if (!reachable_) return;
    in_turn([self = shared_from_this(), body = std::move(body), time] {
      self->client_->request("/end", body, std::max<Duration>(time, courtesy_time),
                             [self](const HttpReply&) { self->place_->leave(); });
    });
  }

 private:
  void in_turn(const Task& task) {
    if (place_->enter(task)) task();
  }

  // Once it is out, the pool may have the game.
  bool is_playing() const { return match_ != nullptr && seat_->is_playing(); }

  Task step(void (BattlesnakePlayer::*method)()) {
    return [weak = weak_from_this(), method] {
      if (const auto self = weak.lock(); self && self->is_playing()) (*self.*method)();
    };
  }

  void call(std::string_view route, std::string body, Duration time,
            void (BattlesnakePlayer::*then)(const HttpReply&)) {
    called_at_ = match_->runtime().clock.now();
    client_->request(
        route, std::move(body), time, [weak = weak_from_this(), then](const HttpReply& reply) {
          const auto self = weak.lock();
          if (self) self->place_->answered();
          if (!self || !self->is_playing()) return;
          const auto keep_alive = self->match_->shared_from_this();
          reply.host_trouble ? self->match_->abort(*reply.host_trouble) : (*self.*then)(reply);
        });
  }

  void ask_for_info() { call("", "", start_time_left_, &BattlesnakePlayer::on_info); }

  void on_info(const HttpReply& reply) {
    const TimePoint now = match_->runtime().clock.now();
    start_time_left_ -= now - called_at_;
    // A server that is still starting refuses connections, or its proxy answers for it.
    const bool absent = !reply.connected || (reply.status >= 502 && reply.status <= 504);
    if (absent && match_->chosen_start_time() && start_time_left_ > 2 * retry_pause) {
      start_time_left_ -= retry_pause;
      return retry_->set(now + retry_pause);
    }
    place_->leave();
    reachable_ = reply.connected;
    colour_ = decode_battlesnake_colour(reply.body);
    introductions_->styles[seat_->number()] = {decode_battlesnake_style(reply.body, "head"),
                                               decode_battlesnake_style(reply.body, "tail")};
    if (reachable_) introductions_->waiting.push_back(step(&BattlesnakePlayer::start_in_turn));
    if (--introductions_->missing == 0) {
      for (const Task& task : std::exchange(introductions_->waiting, {})) task();
    }
    if (reachable_) return;
    const std::string failure =
        fmt::format("cannot be reached at {}: {}", authority_, reply.failure);
    seat_->log(failure);
    seat_->withdraw(BotFault(failure));
  }

  void start_in_turn() { in_turn(step(&BattlesnakePlayer::send_start)); }

  void send_start() {
    call("/start", game_json(), std::max<Duration>(start_time_left_, courtesy_time),
         &BattlesnakePlayer::on_started);
  }

  void on_started(const HttpReply& /*reply*/) {
    started_ = true;
    start_time_left_ -= match_->runtime().clock.now() - called_at_;
    // Its own engine gives a first move no more than any other.
    if (!match_->chosen_start_time() || start_time_left_ < Duration::zero()) start_time_left_ = {};
    seat_->ready(std::max<Duration>(start_time_left_, match_->header().timing.tick));
  }

  void on_move(const HttpReply& reply) {
    std::string failure = failure_of(reply);
    try {
      if (failure.empty()) {
        MoveMessage move = decode_battlesnake_move(reply.body);
        move.tick = asked_tick_;
        return seat_->submit(move);
      }
    } catch (const InputError& error) {
      failure = error.what();
    }
    if (!reply.timed_out) {
      seat_->blame(BotFault(fmt::format("failed at /move for tick {}: {}", asked_tick_, failure)));
    }
    seat_->pass(asked_tick_);
  }

  std::string game_json() const {
    const Board& board = match_->game().board_of(seat_->number());
    std::vector<BattlesnakeSeat> seats;
    for (const Snake& snake : board.snakes) {
      const SeatView view = match_->seat(snake.player).view();
      const LastMove last = match_->seat(snake.player).last_move();
      const Introductions::Style& style = introductions_->styles[snake.player];
      const bool shouts = view.thinking != nullptr && view.thinking->aloud;
      seats.push_back({match_->header().players[snake.player], view.colour,
                       shouts ? std::string_view(view.thinking->note) : "",
                       std::chrono::duration_cast<std::chrono::milliseconds>(last.latency),
                       style.head, style.tail, last.move});
    }
    return encode_battlesnake_game(match_->id(), board, seat_->number(),
                                   match_->header().timing.tick, seats);
  }

  std::string name_;
  std::string authority_;
  std::shared_ptr<HttpClient> client_;
  std::unique_ptr<QueuePlace> place_;
  std::shared_ptr<Introductions> introductions_;
  // The match owns this player. Null after the end.
  Match* match_ = nullptr;
  Seat* seat_ = nullptr;
  std::unique_ptr<Alarm> retry_;
  Duration start_time_left_{0};
  TimePoint called_at_;
  std::string colour_;
  bool reachable_ = false;
  bool started_ = false;
  int asked_tick_ = 0;
};

}  // namespace

void seat_battlesnake(MatchSetup& setup, std::string name, const WebAddress& address,
                      HttpClients& clients, std::unique_ptr<QueuePlace> place) {
  auto introductions = std::make_shared<Introductions>();
  for (const auto& other : setup.players) {
    if (const auto* rival = dynamic_cast<BattlesnakePlayer*>(other.get())) {
      introductions = rival->introductions();
    }
  }
  setup.players.push_back(std::make_shared<BattlesnakePlayer>(std::move(name), address, clients,
                                                              std::move(place), introductions));
}

}  // namespace snakepit
