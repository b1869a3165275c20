#include "snakepit/server/players/process_player.hpp"

#include <deque>
#include <system_error>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/match/match.hpp"

namespace snakepit {
namespace {

// Output is paid for from a credit that each turn tops up, so a bot may print a little on every
// move of a long game, but not without end.
constexpr long most_credit = 2L * 1024 * 1024;
constexpr long credit_per_turn = 128L * 1024;
constexpr long cost_of_a_line = 512;

// What runtimes print after the line that says what went wrong.
bool is_stack_trace(std::string_view line) {
  constexpr std::array beginnings{
      " ", "\t", "}", "Node.js v", "Require stack:", "- /", "note: run with"};
  return std::ranges::any_of(beginnings,
                             [&](auto beginning) { return line.starts_with(beginning); });
}

class ProcessPlayer final : public Player, public std::enable_shared_from_this<ProcessPlayer> {
 public:
  ProcessPlayer(std::string name, ProcessBot bot, Processes& processes)
      : name_(std::move(name)), bot_(std::move(bot)), processes_(processes) {}

  std::string name() const override { return name_; }

  void start(const std::shared_ptr<Match>& match, int seat) override {
    match_ = match.get();
    seat_ = seat;
    try {
      process_ = processes_.start(bot_.command, bot_.folder,
                                  {[this](std::string_view line) { on_output(line); },
                                   [this](std::string_view line) { on_error_output(line); },
                                   [this](const std::string& how) { on_exit(how); }});
      process_->send_line(encode(match->start_message(seat)));
    } catch (const std::system_error& error) {
      const bool denied = error.code() == std::errc::permission_denied;
      fail(fmt::format(
          "could not start {}: {}; {}", in_quotes(bot_.command.front()), error.code().message(),
          denied ? "make it executable, or name its interpreter" : "check the command"));
    }
  }

  void turn(const TurnMessage& turn) override {
    credit_ = std::min(most_credit, credit_ + credit_per_turn);
    asked_.push_back(turn.board.tick);
    if (process_) queued_at_turn_ = process_->time_queued();
    if (process_ && !process_->send_line(encode(turn))) fail("stopped reading its stdin");
    if (!answers_.empty() || !process_) hand_in_later();
  }

  void out(const OutMessage& /*out*/) override { playing_ = false; }

  void end(const SharedText& end) override {
    match_ = nullptr;
    if (!process_) return;
    process_->send_line(*end);
    process_->stop();
  }

  Duration time_lost() const override {
    return process_ ? process_->time_queued() - queued_at_turn_ : Duration{};
  }

  std::string problem(const PlayerResult& result) const override {
    if (result.reason == EndReason::forfeit) return failure_;
    if (!fault_.empty() || result.late_moves == 0) return fault_;
    if (process_ && process_->has_unfinished_line()) return "did not end its move with a newline";
    if (answered_ == 0) return "never answered; it hangs, or does not flush stdout after each line";
    if (asked_.size() > 1)
      return "stopped answering; it hangs, is too slow, or does not flush stdout";
    return "was too slow on some moves";
  }

 private:
  // Empty for a line that was meant as a move but is not one.
  using Answer = std::optional<MoveMessage>;

  void on_output(std::string_view line) {
    if (!playing_ || !process_ || match_->over()) return;
    const Limits& limits = match_->venue().limits;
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
    bool meant_as_move = false;
    try {
      const Json json = parse_json(line, match_->venue().limits.max_depth);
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
      ++answered_;
      submit(tick, std::move(answer));
    }
    if (match_ != nullptr && !process_) match_->withdraw(seat_);
  }

  void submit(int tick, Answer answer) {
    try {
      if (answer) answer->tick = tick;
      if (answer) return match_->submit(seat_, *answer);
    } catch (const InputError& error) {
      note_fault(std::string("sent a bad move: ") + error.what());
    }
    match_->pass(seat_, std::min(tick, match_->tick()));
  }

  void hand_in_later() {
    match_->venue().clock.post([weak = weak_from_this()] {
      if (const auto self = weak.lock()) self->hand_in();
    });
  }

  void on_error_output(std::string_view line) {
    if (!trim(line).empty() && (last_error_line_.empty() || !is_stack_trace(line))) {
      last_error_line_ = trim(line).substr(0, 400);
    }
    match_->log(seat_, line);
  }

  void on_exit(const std::string& how) {
    const std::string said = lowercase(last_error_line_);
    const bool out_of_memory =
        said.find("memory") != std::string::npos || said.find("bad_alloc") != std::string::npos;
    std::string hint =
        last_error_line_.empty() ? "" : "; it last said: " + printable(last_error_line_);
    if (out_of_memory) hint += " (see --bot-memory-mb)";
    if (hint.empty() && how.ends_with("code 0"))
      hint = "; it must read and answer until stdin ends";
    fail(how + hint);
    hand_in();
  }

  void fail(std::string failure) {
    failure_ = std::move(failure);
    process_.reset();
  }

  void note_fault(const std::string& fault) {
    match_->log(seat_, fault);
    if (fault_.empty()) fault_ = fault;
  }

  std::string name_;
  ProcessBot bot_;
  Processes& processes_;
  // The match owns this player. Null after the end.
  Match* match_ = nullptr;
  int seat_ = 0;
  std::shared_ptr<Process> process_;
  bool playing_ = true;
  std::deque<int> asked_;
  std::deque<Answer> answers_;
  int answered_ = 0;
  long credit_ = most_credit;
  Duration queued_at_turn_{0};
  std::string last_error_line_;
  // The first thing that it got wrong, and what put it out.
  std::string fault_;
  std::string failure_;
};

}  // namespace

std::shared_ptr<Player> make_process_player(std::string name, ProcessBot bot,
                                            Processes& processes) {
  return std::make_shared<ProcessPlayer>(std::move(name), std::move(bot), processes);
}

}  // namespace snakepit
