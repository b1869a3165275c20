#include "snakepit/bots/client/bot_driver.hpp"

#include <cstdio>
#include <iostream>

#include <nlohmann/json.hpp>

#include "snakepit/bots/client/server_link.hpp"
#include "snakepit/protocol/messages/client_messages.hpp"
#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

// As std::getline, but of a line that is too long it keeps just enough to show that.
bool read_bounded_line(auto& next_byte, std::string& line) {
  line.clear();
  for (int byte = 0; (byte = next_byte()) != EOF;) {
    if (byte == '\n') return true;
    if (line.size() <= max_server_message_bytes) line.push_back(static_cast<char>(byte));
  }
  return !line.empty();
}

std::optional<std::string> answer_line(BotDriver& driver, const std::string& line) {
  if (auto reply = driver.answer_if_turn(line)) return reply;
  const Json message = parse_json(line);
  return driver.answer(Field(message, "bad_message"));
}

void play_over_lines(BotDriver& driver, auto next_byte, std::ostream& out, std::ostream& problems) {
  for (std::string line; out && read_bounded_line(next_byte, line);) {
    if (line.size() > max_server_message_bytes) {
      problems << "ignored a line: it has more than " << max_server_message_bytes << " bytes\n";
      continue;
    }
    if (trim(line).empty()) continue;
    try {
      if (auto reply = answer_line(driver, line)) out << reply->append("\n") << std::flush;
    } catch (const InputError& error) {
      if (error.code() == "wrong_rules") throw;
      problems << "ignored a line: " << error.what() << '\n';
    }
  }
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
  if (!std::istream::sentry(in, true)) return;
  play_over_lines(
      driver, [&] { return in.rdbuf()->sbumpc(); }, out, problems);
}

void play_over_stdio(BotDriver& driver) {
  play_over_lines(
      driver, [] { return getc_unlocked(stdin); }, std::cout, std::cerr);
}

}  // namespace snakepit
