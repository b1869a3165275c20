#pragma once

#include <deque>
#include <string>
#include <string_view>

namespace snakepit {

// Finds the error, and its file and line, in the last of what a program wrote to stderr.
class CrashReport {
 public:
  void add(std::string_view line);

  // "bot.py, line 12: KeyError: 'food'". Safe to print, and empty if it said nothing.
  std::string last_words() const;

 private:
  std::deque<std::string> lines_;
};

}  // namespace snakepit
