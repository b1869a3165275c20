#include "snakepit/server/players/process_player.hpp"

#include <deque>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/plain_move.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/match/match.hpp"
#include "snakepit/server/process/crash_report.hpp"

namespace snakepit {
namespace {

// Output is paid for from a credit that each turn tops up, so a bot may print a little on every
// move of a long game, but not without end.
constexpr long most_credit = 2L * 1024 * 1024;
constexpr long credit_per_turn = 128L * 1024;
constexpr long cost_of_a_line = 512;

class ProcessPlayer final : public Player, public std::enable_shared_from_this<ProcessPlayer> {
 public:
  using GetProgram = std::function<void(Builds::Done)>;

  ProcessPlayer(std::string name, GetProgram get_program, Processes& processes, bool is_private)
      : name_(std::move(name)),
        get_program_(std::move(get_program)),
        processes_(processes),
        is_private_(is_private) {}

  std::string name() const override { return name_; }

  void start(Seat& seat) override {
    match_ = &seat.match();
    seat_ = &seat;
    std::exchange(get_program_, nullptr)([weak = weak_from_this()](const Built& built) {
      const auto self = weak.lock();
      if (!self || self->match_ == nullptr || self->match_->over()) return;
      std::visit([&](const auto& outcome) { self->take(outcome); }, built);
    });
  }

  bool get_ready() override { return started_; }

  void turn(const TurnMessage& turn) override {
    credit_ = std::min(most_credit, credit_ + credit_per_turn);
    asked_.push_back(turn.board.tick);
    if (process_) {
      process_->begin_turn(turn.board.tick == 0 ? match_->start_time()
                                                : match_->header().timing.tick);
      if (!process_->send_line(encode(turn))) fail("stopped reading its stdin");
    }
    if (!answers_.empty() || !process_) hand_in_later();
  }

  Duration overtime() override { return process_ ? process_->overtime() : Duration{}; }

  void turn_over(bool /*in_time*/) override {
    if (process_) process_->end_turn();
  }

  void out(const OutMessage& /*out*/) override { playing_ = false; }

  void flush_log() override {
    if (process_) process_->flush_errors();
  }

  void end(const SharedText& end) override {
    match_ = nullptr;
    if (!process_) return;
    if (started_) process_->send_line(*end);
    process_->stop(name_);
  }

  std::string cause_of_silence() const override {
    const std::string_view text = process_ ? trim(process_->unfinished_line()) : "";
    const bool is_move = text.starts_with('{') && text.ends_with('}');
    return is_move && !has_answered_ ? "did not end its move with a newline" : "";
  }

  std::string_view usual_mistake() const override {
    return "does not flush stdout after each line, ";
  }

 private:
  // Empty for a line that was meant as a move but is not one.
  using Answer = std::optional<MoveMessage>;

  void take(const Program& program) {
    process_ = processes_.start(
        program,
        {[this] { on_start(); }, [this](std::string_view line) { on_output(line); },
         [this](std::string_view line) { on_error_output(line); },
         [this](const std::string& how, const std::string& advice) { on_end(how, advice); },
         [this](const HostError& trouble) { take(trouble); }});
  }

  void take(const BuildFault& fault) {
    for (const std::string& line : fault.log) seat_->log(line);
    fail(is_private_ ? "could not be built" : fault.what());
    hand_in();
  }

  void take(const HostError& trouble) { match_->abort(trouble); }

  void on_start() {
    started_ = true;
    process_->send_line(encode(seat_->start_message()));
    seat_->ready();
  }

  void on_output(std::string_view line) {
    if (!playing_ || !process_ || match_->over()) return;
    const Limits& limits = match_->runtime().limits;
    credit_ -= cost_of_a_line + std::ssize(line);
    if (credit_ < 0 || std::ssize(answers_) > limits.max_queued_moves) {
      fail("flooded its stdout; print one line for each turn");
    } else if (std::ssize(line) > limits.max_message_bytes) {
      note_fault(
          limit_passed(limits, &Limits::max_message_bytes, "printed too long a line").what());
    } else if (!trim(line).empty()) {
      read_line(line);
    }
    hand_in();
  }

  void read_line(std::string_view line) {
    if (auto move = read_plain_move(line)) return answers_.push_back(std::move(move));
    bool meant_as_move = false;
    try {
      const Json json = parse_json(line, match_->runtime().limits.max_depth);
      const Field message(json, "bad_move");
      const std::string type = message["type"].text_or(message["move"] ? "move" : "");
      meant_as_move = type == "move";
      if (meant_as_move) answers_.emplace_back(read_move(message));
      if (type.empty()) message["type"].reject("move");
    } catch (const InputError& error) {
      if (meant_as_move) answers_.emplace_back();
      note_fault(meant_as_move ? std::string("sent a bad move: ") + error.what()
                               : fmt::format("printed {} on stdout, which is for moves in JSON; "
                                             "print debug text on stderr",
                                             in_quotes(trim(line))));
    }
  }

  // An answer without a tick belongs to the oldest turn that has none, and may have to wait for it.
  void hand_in() {
    const auto keep_alive = match_ != nullptr ? match_->shared_from_this() : nullptr;
    while (match_ != nullptr && !answers_.empty()) {
      const bool has_tick = answers_.front() && answers_.front()->tick;
      if (asked_.empty() && !has_tick) return;
      Answer answer = std::move(answers_.front());
      answers_.pop_front();
      const int tick = has_tick ? *answer->tick : asked_.front();
      while (!asked_.empty() && asked_.front() <= tick) asked_.pop_front();
      has_answered_ = true;
      submit(tick, std::move(answer));
    }
    if (match_ != nullptr && !process_) seat_->withdraw(BotFault(failure_));
  }

  void submit(int tick, Answer answer) {
    // What it printed on the way to this move belongs to this tick.
    flush_log();
    try {
      if (answer) answer->tick = tick;
      if (answer) return seat_->submit(*answer);
    } catch (const InputError& error) {
      note_fault(std::string("sent a bad move: ") + error.what());
    }
    seat_->pass(std::min(tick, match_->tick()));
  }

  void hand_in_later() {
    match_->runtime().clock.post([weak = weak_from_this()] {
      if (const auto self = weak.lock()) self->hand_in();
    });
  }

  void on_error_output(std::string_view line) {
    crash_report_.add(line);
    seat_->log(line);
  }

  void on_end(const std::string& how, const std::string& advice) {
    const std::string last_words = crash_report_.last_words();
    const std::string said = lowercase(last_words);
    std::string hint = last_words.empty() ? "" : "; it last said: " + last_words;
    if (said.find("memory") != std::string::npos || said.find("bad_alloc") != std::string::npos) {
      hint += " (see --bot-memory-mb)";
    }
    if (!advice.empty()) hint += "; " + advice;
    if (hint.empty() && how.ends_with("code 0"))
      hint = "; it must read and answer until stdin ends";
    fail(is_private_ ? how : how + hint);
    hand_in();
  }

  void fail(std::string failure) {
    failure_ = std::move(failure);
    process_.reset();
  }

  void note_fault(const std::string& fault) {
    if (is_private_) seat_->log(fault);
    seat_->blame(
        BotFault(is_private_ ? "printed a line on stdout that is not a valid move" : fault));
  }

  std::string name_;
  GetProgram get_program_;
  Processes& processes_;
  bool is_private_;
  // The match owns this player. Null after the end.
  Match* match_ = nullptr;
  Seat* seat_ = nullptr;
  std::unique_ptr<Process> process_;
  bool started_ = false;
  bool playing_ = true;
  std::deque<int> asked_;
  std::deque<Answer> answers_;
  bool has_answered_ = false;
  long credit_ = most_credit;
  CrashReport crash_report_;
  // What put it out.
  std::string failure_;
};

}  // namespace

std::shared_ptr<Player> make_process_player(std::string name, Program bot, Processes& processes) {
  auto at_once = [bot = std::move(bot)](const Builds::Done& done) { done(bot); };
  return std::make_shared<ProcessPlayer>(std::move(name), std::move(at_once), processes, false);
}

std::shared_ptr<Player> make_code_player(std::string name, const Code& code, Builds& builds,
                                         Processes& processes) {
  auto build = [&builds, code](Builds::Done done) { builds.get(code, std::move(done)); };
  return std::make_shared<ProcessPlayer>(std::move(name), std::move(build), processes,
                                         code.is_private);
}

}  // namespace snakepit
