#include "snakepit/bots/client/bot_driver.hpp"

#include <cstdio>
#include <iostream>
#include <limits>

#include <ext/stdio_filebuf.h>
#include <nlohmann/json.hpp>

#include "snakepit/bots/client/server_link.hpp"
#include "snakepit/protocol/messages/client_messages.hpp"
#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

// Reads lines, and of one that is too long keeps just enough to show that.
class BoundedLines {
 public:
  explicit BoundedLines(std::istream& in) : in_(in) {}

  std::optional<std::string_view> next() {
    in_.getline(room_->data(), std::ssize(*room_));
    const auto taken = static_cast<std::size_t>(in_.gcount());
    if (taken == 0) return std::nullopt;
    const std::string_view line(room_->data(), in_.good() ? taken - 1 : taken);
    if (in_.fail() && !in_.eof()) {
      in_.clear();
      in_.ignore(std::numeric_limits<std::streamsize>::max(), '\n');
    }
    return line;
  }

 private:
  using Room = std::array<char, max_server_message_bytes + 2>;

  std::istream& in_;
  // Only the part that is written to takes up memory.
  std::unique_ptr<Room> room_ = std::make_unique_for_overwrite<Room>();
};

std::optional<std::string> answer_line(BotDriver& driver, std::string_view line) {
  if (auto reply = driver.answer_if_turn(line)) return reply;
  const Json message = parse_json(line);
  return driver.answer(Field(message, "bad_message"));
}

}  // namespace

std::optional<std::string> BotDriver::answer(const Field& message) {
  const std::string type = message["type"].text();
  if (type == "turn") return answer_turn(read_turn(message, rules_of_match()));
  if (type == "start") {
    // After a reconnect `start` comes again, and the planner keeps what it knows.
    const Rules rules = read_rules(message["rules"]);
    const std::string match = message["match"].text();
    if (!seats_.contains(match)) seats_.emplace(match, Seat{rules, factory_(rules)});
  } else if (type == "end") {
    seats_.erase(message["match"].text());
  }
  return std::nullopt;
}

std::optional<std::string> BotDriver::answer_if_turn(std::string_view text) {
  const auto turn = read_turn_quickly(text, rules_of_match());
  return turn ? std::optional{answer_turn(*turn)} : std::nullopt;
}

RulesOfMatch BotDriver::rules_of_match() const {
  return [this](const std::string& match) {
    const auto seat = seats_.find(match);
    return seat == seats_.end() ? nullptr : &seat->second.rules;
  };
}

std::string BotDriver::answer_turn(const ReceivedTurn& turn) {
  Planner& planner = *seats_.at(turn.match).planner;
  // A quarter of the time is left for the way there and back.
  const std::chrono::microseconds time(750L * turn.deadline_ms.value_or(60'000));
  planner.set_deadline({std::chrono::steady_clock::now() + time});
  MoveMessage move{.match = turn.match,
                   .tick = turn.board.tick,
                   .move = planner.choose(turn.board, turn.board.snake_of(turn.you))};
  if (show_thinking_) {
    Plan plan = planner.plan();
    plan.path.resize(std::min(plan.path.size(), max_path_cells));
    move.thinking = {std::move(plan.stage), std::move(plan.path)};
  }
  return encode(move);
}

void play_over_streams(BotDriver& driver, std::istream& in, std::ostream& out,
                       std::ostream& problems) {
  BoundedLines lines(in);
  while (out) {
    const auto line = lines.next();
    if (!line) return;
    if (line->size() > max_server_message_bytes) {
      problems << "ignored a line: it has more than " << max_server_message_bytes << " bytes\n";
      continue;
    }
    if (trim(*line).empty()) continue;
    try {
      if (auto reply = answer_line(driver, *line)) out << reply->append("\n") << std::flush;
    } catch (const InputError& error) {
      if (error.code() == "wrong_rules") throw;
      problems << "ignored a line: " << error.what() << '\n';
    }
  }
}

void play_over_stdio(BotDriver& driver) {
  __gnu_cxx::stdio_filebuf<char> buffer(stdin, std::ios::in);
  std::istream in(&buffer);
  play_over_streams(driver, in, std::cout, std::cerr);
}

}  // namespace snakepit
