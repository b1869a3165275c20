#pragma once

#include "snakepit/server/match/match.hpp"

namespace snakepit {

// Draws a match on standard output, which must be a terminal.
class TerminalView final : public Spectator {
 public:
  explicit TerminalView(const Match& match);
  ~TerminalView() override;

  void show(const Audience& audience, Update update, const SharedText& message) override;

 private:
  const Match& match_;
  bool colour_;
  int lines_drawn_ = 0;
  TimePoint next_draw_;
};

}  // namespace snakepit
