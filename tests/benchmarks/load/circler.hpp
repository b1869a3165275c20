#pragma once

#include <charconv>
#include <string>
#include <string_view>

#include <fmt/compile.h>

// A bot that costs next to nothing, so that the server is what gets measured. It goes round a
// Hamiltonian cycle, and finds its fields in a turn without parsing the rest.
namespace load {

// On this board a game of classic has a mean length of about 50.
inline constexpr int side = 14;

inline bool has(std::string_view message, std::string_view part) {
  return message.find(part) != std::string_view::npos;
}

inline bool is_type(std::string_view message, std::string_view type) {
  return message.substr(sizeof(R"({"type":)")).starts_with(type);
}

inline std::string_view after(std::string_view message, std::string_view key) {
  return message.substr(message.find(key) + key.size());
}

inline int number_after(std::string_view message, std::string_view key) {
  const std::string_view rest = after(message, key);
  int number = 0;
  std::from_chars(rest.begin(), rest.end(), number);
  return number;
}

inline std::string play_message(std::string_view pace, int tick_ms, int seed) {
  return fmt::format(
      R"({{"type":"play","rules":"classic","size":{},"pace":"{}","tick_ms":{},"seed":{}}})", side,
      pace, tick_ms, seed);
}

inline std::string answer_to(std::string_view turn) {
  const int x = number_after(turn, R"("body":[[)");
  const int y = number_after(after(turn, R"("body":[[)"), ",");
  const char* move = y == side - 1 ? "left" : "down";
  if (x == 0) {
    move = y == 0 ? "right" : "up";
  } else if (y % 2 == 0) {
    move = x == side - 1 ? "down" : "right";
  } else if (x > 1) {
    move = "left";
  }
  const std::string_view match = after(turn, R"("match":")");
  return fmt::format(FMT_COMPILE(R"({{"type":"move","match":"{}","tick":{},"move":"{}"}})"),
                     match.substr(0, match.find('"')), number_after(turn, R"("tick":)"), move);
}

}  // namespace load
