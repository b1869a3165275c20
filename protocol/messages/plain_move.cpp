#include "snakepit/protocol/messages/plain_move.hpp"

#include <charconv>

namespace snakepit {
namespace {

class PlainScanner {
 public:
  explicit PlainScanner(std::string_view text) : rest_(text) {}

  bool at_end() const { return rest_.empty(); }

  bool take(char mark) {
    if (!rest_.starts_with(mark)) return false;
    rest_.remove_prefix(1);
    if (mark != '"' && rest_.starts_with(' ')) rest_.remove_prefix(1);
    return true;
  }

  // A string of small letters and digits. Empty if there is none.
  std::string_view word() {
    if (!take('"')) return {};
    std::size_t size = 0;
    while (size < rest_.size() && (is_between('a', 'z', size) || is_between('0', '9', size)))
      ++size;
    const std::string_view found = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return take('"') ? found : std::string_view{};
  }

  std::optional<int> count() {
    if (at_end() || !is_between('0', '9', 0)) return std::nullopt;
    if (rest_.front() == '0') {
      rest_.remove_prefix(1);
      return 0;
    }
    int value = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), value);
    rest_.remove_prefix(end - rest_.data());
    return error == std::errc{} ? std::optional{value} : std::nullopt;
  }

 private:
  bool is_between(char first, char last, std::size_t place) const {
    return rest_[place] >= first && rest_[place] <= last;
  }

  std::string_view rest_;
};

}  // namespace

std::optional<MoveMessage> read_plain_move(std::string_view text) {
  PlainScanner scanner(text);
  MoveMessage message;
  std::string_view type;
  std::optional<Direction> move;
  if (!scanner.take('{')) return std::nullopt;
  do {
    const std::string_view key = scanner.word();
    if (!scanner.take(':')) return std::nullopt;
    bool understood = false;
    if (key == "type") {
      type = scanner.word();
      understood = type == "move";
    } else if (key == "match") {
      message.match = scanner.word();
      understood = !message.match.empty();
    } else if (key == "tick") {
      message.tick = scanner.count();
      understood = message.tick.has_value();
    } else if (key == "move") {
      move = parse_direction(scanner.word());
      understood = move.has_value();
    }
    if (!understood) return std::nullopt;
  } while (scanner.take(','));
  if (!scanner.take('}') || !scanner.at_end() || type.empty() || !move) return std::nullopt;
  message.move = *move;
  return message;
}

}  // namespace snakepit
