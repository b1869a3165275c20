#pragma once

#include "snakepit/server/match/match.hpp"

namespace snakepit {

// Draws a match on standard output, which must be a terminal.
class TerminalView final : public Spectator {
 public:
  TerminalView();
  ~TerminalView() override;

  void show(const Match& match, Update update, const SharedText& message) override;

 private:
  bool colour_;
  int lines_drawn_ = 0;
  TimePoint next_draw_;
};

}  // namespace snakepit
