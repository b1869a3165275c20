#include "snakepit/server/cli/terminal_view.hpp"

#include <cstdlib>
#include <iostream>

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/report/table.hpp"

namespace snakepit {
namespace {

using Lines = std::vector<std::string>;

constexpr int narrowest_panel = 22;

Size terminal_size() {
  winsize size{};
  if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0 || size.ws_col == 0) return {80, 24};
  return {size.ws_col, size.ws_row};
}

std::string paint(bool colour, int code, std::string_view text) {
  return colour ? fmt::format("\x1b[{}m{}\x1b[0m", code, text) : std::string(text);
}

int colour_of(int player) {
  constexpr std::array codes{32, 36, 35, 34, 33, 92, 96, 95};
  return codes[player % codes.size()];
}

std::string fit(std::string_view text, int width) {
  while (display_width(text) > width) text = first_characters(text, count_characters(text) - 1);
  return fmt::format("{:{}}", text, width);
}

std::string status_of(const Snake& snake) {
  if (snake.ended) return fmt::format("{} pts, {}", snake.score, name_of(*snake.ended));
  if (snake.growing > 0) return fmt::format("{} pts, growing {}", snake.score, snake.growing);
  if (snake.moves_left) return fmt::format("{} pts, {} left", snake.score, *snake.moves_left);
  return fmt::format("{} pts", snake.score);
}

// Two characters to a cell, which makes it about square.
CellMap<std::string> draw_cells(const Board& board, bool colour) {
  CellMap<std::string> cells(board.size(), paint(colour, 2, "· "));
  for (const Cell wall : board.walls()) cells[wall] = paint(colour, 90, "##");
  for (const Cell hazard : board.hazards) {
    const int depth = std::min(9, board.hazard_depth(hazard));
    cells[hazard] = paint(colour, board.rules.hazard_damage < 0 ? 32 : 31,
                          depth == 1 ? "░░" : fmt::format("░{}", depth));
  }
  for (const Snake& snake : board.snakes) {
    if (!snake.alive() && snake.ended != EndReason::survived && board.snakes.size() > 1) continue;
    constexpr std::array heads{"/\\", "=>", "\\/", "<="};
    const int code = colour_of(snake.player);
    for (const Cell cell : snake.body.cells()) cells[cell] = paint(colour, code, "██");
    cells[snake.tail()] = paint(colour, code, "▒▒");
    cells[snake.head()] = paint(colour, code,
                                snake.alive() || snake.ended == EndReason::survived
                                    ? heads[static_cast<int>(snake.heading)]
                                    : "XX");
  }
  for (const Food& food : board.food) {
    cells[food.at] = food.value > 20 ? paint(colour, 93, "$$") : paint(colour, 91, "()");
  }
  return cells;
}

Lines draw_panel(const Board& board, const MatchHeader& header, int width, bool colour) {
  Lines lines;
  for (const Snake& snake : board.snakes) {
    const std::string name = printable(header.players[snake.player]);
    const bool shared = board.snakes.size() > 1;
    lines.push_back(paint(colour, colour_of(snake.player),
                          fit(shared ? fit(name, 24) + " " + status_of(snake) : name, width)));
    if (!shared) lines.push_back(fit(status_of(snake), width));
  }
  const CellMap<std::string> cells = draw_cells(board, colour);
  const std::string margin(width - 2 * board.size().width - 2, ' ');
  const int inner = 2 * board.size().width;
  lines.push_back(fmt::format("┌{:─^{}}┐{}", "", inner, margin));
  for (int y = 0; y < board.size().height; ++y) {
    std::string row;
    for (int x = 0; x < board.size().width; ++x) row += cells[{x, y}];
    lines.push_back(fmt::format("│{}│{}", row, margin));
  }
  lines.push_back(fmt::format("└{:─^{}}┘{}", "", inner, margin));
  return lines;
}

// As many boards as fit; living snakes first when some do not.
Lines draw_match(const Match& match, Size screen, bool colour) {
  const Game& game = match.game();
  const int width = std::max(narrowest_panel * (game.rules().ruleset->shared_board ? 2 : 1),
                             2 * game.rules().size.width + 2);
  const int height = game.rules().size.height + 2 +
                     std::max(2, static_cast<int>(game.boards().front().snakes.size()));
  const std::size_t across = std::max(1, (screen.width + 1) / (width + 1));
  const std::size_t room = across * std::max(1, (screen.height - 2) / height);

  std::vector<const Board*> boards;
  for (const Board& board : game.boards()) boards.push_back(&board);
  std::string title = fmt::format("{}, tick {}", game.rules().ruleset->name, game.tick());
  if (boards.size() > room) {
    title += fmt::format(" ({} of {} boards fit)", room, boards.size());
    std::ranges::stable_partition(boards,
                                  [](const Board* board) { return board->snakes[0].alive(); });
    boards.resize(room);
  }

  Lines lines{title};
  for (std::size_t i = 0; i < boards.size(); ++i) {
    if (i % across == 0) lines.resize(lines.size() + height);
    auto line = lines.end() - height;
    for (const std::string& part : draw_panel(*boards[i], match.header(), width, colour)) {
      *line++ += (i % across == 0 ? "" : " ") + part;
    }
  }
  if (std::ssize(lines) >= screen.height) lines.resize(std::max(1, screen.height - 1));
  return lines;
}

}  // namespace

TerminalView::TerminalView(const Match& match)
    : match_(match), colour_(secure_getenv("NO_COLOR") == nullptr) {
  // Hides the cursor, and clips long lines, which would upset the line count by wrapping.
  std::cout << "\x1b[?25l\x1b[?7l";
}

TerminalView::~TerminalView() {
  std::cout << "\x1b[?25h\x1b[?7h" << std::flush;
}

void TerminalView::show(const Audience& /*audience*/, Update /*update*/,
                        const SharedText& /*message*/) {
  const TimePoint now = match_.runtime().clock.now();
  if (now < next_draw_ && !match_.over()) return;
  next_draw_ = now + std::chrono::milliseconds(15);

  std::string screen = lines_drawn_ > 0 ? fmt::format("\x1b[{}F", lines_drawn_) : "";
  const Lines lines = draw_match(match_, terminal_size(), colour_);
  for (const std::string& line : lines) screen += line + "\x1b[K\n";
  lines_drawn_ = static_cast<int>(lines.size());
  std::cout << screen << "\x1b[J" << std::flush;
}

}  // namespace snakepit
