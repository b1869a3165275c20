#include "snakepit/bots/client/bot_driver.hpp"

#include <istream>
#include <ostream>

#include <nlohmann/json.hpp>

#include "snakepit/bots/client/server_link.hpp"
#include "snakepit/protocol/messages/client_messages.hpp"
#include "snakepit/protocol/messages/game_json.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

// As std::getline, but of a line that is too long it keeps just enough to show that.
bool read_bounded_line(std::istream& in, std::string& line) {
  line.clear();
  if (!std::istream::sentry(in, true)) return false;
  for (int byte = 0; (byte = in.rdbuf()->sbumpc()) != std::istream::traits_type::eof();) {
    if (byte == '\n') return true;
    if (line.size() <= max_server_message_bytes) line.push_back(static_cast<char>(byte));
  }
  in.setstate(std::ios::eofbit);
  return !line.empty();
}

}  // namespace

std::optional<std::string> BotDriver::answer(const Field& message) {
  const std::string type = message["type"].text();
  if (type == "turn") return answer_turn(message);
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

std::string BotDriver::answer_turn(const Field& turn) {
  const auto seat = seats_.find(turn["match"].text());
  if (seat == seats_.end()) turn["match"].reject("a match that has started");
  const Board board = read_turn_board(turn, seat->second.rules);
  const auto me = std::ranges::find(board.snakes, turn["you"].whole(), &Snake::player);
  if (me == board.snakes.end()) turn["you"].reject("one of the snakes");

  Planner& planner = *seat->second.planner;
  // A quarter of the time is left for the way there and back.
  const std::chrono::microseconds time(750L *
                                       turn["deadline_ms"].optional_whole().value_or(60'000));
  planner.set_deadline({std::chrono::steady_clock::now() + time});
  MoveMessage move{.match = seat->first, .tick = board.tick, .move = planner.choose(board, *me)};
  if (show_thinking_) {
    Plan plan = planner.plan();
    plan.path.resize(std::min(plan.path.size(), max_path_cells));
    move.thinking = {std::move(plan.stage), std::move(plan.path)};
  }
  return encode(move);
}

void play_over_streams(BotDriver& driver, std::istream& in, std::ostream& out,
                       std::ostream& problems) {
  for (std::string line; out && read_bounded_line(in, line);) {
    if (line.size() > max_server_message_bytes) {
      problems << "ignored a line: it has more than " << max_server_message_bytes << " bytes\n";
      continue;
    }
    if (trim(line).empty()) continue;
    try {
      const Json message = parse_json(line);
      if (const auto reply = driver.answer(Field(message, "bad_message"))) {
        out << *reply << '\n' << std::flush;
      }
    } catch (const InputError& error) {
      if (error.code() == "wrong_rules") throw;
      problems << "ignored a line: " << error.what() << '\n';
    }
  }
}

}  // namespace snakepit
