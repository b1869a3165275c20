#include "snakepit/server/export/clip_painter.hpp"

#include <cmath>
#include <numeric>
#include <set>

#include <fmt/format.h>

#include "snakepit/server/export/player_colours.hpp"

namespace snakepit {
namespace {

// As in the page's dark theme.
constexpr Colour page_colour = 0x0a100e;
constexpr Colour floor_colour = 0x0d1714;
constexpr Colour tile_colour = 0x15251f;
constexpr Colour wall_colour = 0x5d7069;
constexpr Colour text_colour = 0xffffff;
constexpr Colour apple_colour = 0xf0483e;
constexpr Colour star_colour = 0xffcf33;
constexpr Colour healing_colour = 0x4cc9f0;

constexpr Size largest_picture{800, 640};
constexpr int most_boards_in_a_clip = 30;
constexpr int largest_cell = 32;
constexpr int gap = 12;
constexpr int caption_height = 24;
constexpr int legend_width = 190;

bool has_lost(const Snake& snake) {
  return snake.ended &&
         !std::set{EndReason::filled, EndReason::survived, EndReason::aborted}.contains(
             *snake.ended);
}

// As in the show. In a battle, the length of a snake that is out counts for nothing.
std::string caption_figure(const Rules& rules, const Snake& snake) {
  if (rules.ruleset->shared_board && has_lost(snake)) return "out";
  return fmt::format("{}{}", has_lost(snake) ? "out · " : "",
                     rules.ruleset == &snek_ruleset ? snake.score : snake.length());
}

}  // namespace

ClipPainter::ClipPainter(const Replay& replay)
    : typeface_(replay.players.size() > 9 ? 13 : 17),
      colours_(player_colours(replay)),
      shown_(replay.players.size()) {
  for (const ReplayPlayer& player : replay.players) {
    const std::string name = typeface_.legible(player.name);
    names_.push_back(name.empty() ? fmt::format("Player {}", names_.size() + 1) : name);
  }
  const bool shared = replay.rules.ruleset->shared_board;
  std::iota(shown_.begin(), shown_.end(), 0);
  if (std::ssize(shown_) > most_boards_in_a_clip)
    std::ranges::stable_sort(shown_, {}, [&](int player) { return replay.results[player].rank; });
  shown_.resize(shared ? 1 : std::min<std::size_t>(shown_.size(), most_boards_in_a_clip));

  const Size board = replay.rules.size;
  const int boards = static_cast<int>(shown_.size());
  const Size extra = shared ? Size{legend_width + gap, gap} : Size{gap, caption_height + gap};
  for (int columns = 1; columns <= boards; ++columns) {
    const int rows = (boards + columns - 1) / columns;
    const int cell = std::min(
        {largest_cell, ((largest_picture.width - gap) / columns - extra.width) / board.width,
         ((largest_picture.height - gap) / rows - extra.height) / board.height});
    if (cell > cell_ || (cell == cell_ && columns <= 6))
      std::tie(cell_, columns_) = std::pair{cell, columns};
  }
  panel_ = {std::max(shared ? 0 : 110, board.width * cell_) + extra.width,
            board.height * cell_ + extra.height};
  if (shared)
    panel_.height = std::max(panel_.height, caption_height * static_cast<int>(names_.size()) + gap);
  size_ = {columns_ * panel_.width + gap, (boards + columns_ - 1) / columns_ * panel_.height + gap};
}

std::vector<Colour> ClipPainter::palette() const {
  std::set<Colour> bright(colours_.begin(), colours_.end());
  constexpr std::size_t most_bright = 24;
  while (bright.size() > most_bright) bright.erase(bright.begin());
  bright.insert({text_colour, wall_colour, apple_colour, star_colour, healing_colour});
  std::vector<Colour> palette{page_colour, floor_colour, tile_colour};
  const int shades = std::min<int>(24, 250 / static_cast<int>(bright.size()));
  for (const Colour colour : bright) {
    for (int shade = 1; shade <= shades; ++shade)
      palette.push_back(blend(floor_colour, colour, 1.0 * shade / shades));
  }
  return palette;
}

Canvas ClipPainter::paint(const Game& game) const {
  Canvas canvas(size_, page_colour);
  const bool shared = game.rules().ruleset->shared_board;
  const int width = game.rules().size.width * cell_;
  for (int place = 0; place < std::ssize(shown_); ++place) {
    const Board& board = game.board_of(shown_[place]);
    const Cell panel{gap + place % columns_ * panel_.width, gap + place / columns_ * panel_.height};
    const Cell corner{panel.x, panel.y + (shared ? 0 : caption_height)};
    paint_floor(canvas, board, corner);
    for (const bool losers : {true, false}) {
      for (const Snake& snake : board.snakes) {
        if (has_lost(snake) == losers) paint_snake(canvas, board, snake, corner);
      }
    }
    for (const Food& food : board.food) {
      canvas.disc(centre_of(food.at, corner), 0.4 * cell_, page_colour);
      canvas.disc(centre_of(food.at, corner), 0.33 * cell_,
                  food.value > 20 ? star_colour : apple_colour);
    }
    for (const Snake& snake : board.snakes) {
      shared ? paint_caption(canvas, snake, caption_figure(board.rules, snake),
                             {panel.x + width + gap, panel.y + snake.player * caption_height},
                             legend_width - gap)
             : paint_caption(canvas, snake, caption_figure(board.rules, snake), panel,
                             panel_.width - gap);
    }
  }
  return canvas;
}

void ClipPainter::paint_caption(Canvas& canvas, const Snake& snake, const std::string& score,
                                Cell corner, int width) const {
  const int score_width = typeface_.width_of(score);
  const int baseline = corner.y + caption_height - 8;
  typeface_.write(canvas, names_[snake.player], {corner.x, baseline}, width - score_width - 4,
                  colours_[snake.player]);
  typeface_.write(canvas, score, {corner.x + width - score_width, baseline}, width, text_colour);
}

void ClipPainter::paint_floor(Canvas& canvas, const Board& board, Cell corner) const {
  for (int number = 0; number < board.size().cells(); ++number) {
    const Cell cell = board.size().cell(number);
    Colour colour = board.is_wall(cell) ? wall_colour
                                        : ((cell.x + cell.y) % 2 == 0 ? tile_colour : floor_colour);
    if (board.is_hazard(cell)) {
      colour = blend(floor_colour, board.rules.hazard_damage < 0 ? healing_colour : apple_colour,
                     0.7 - 0.55 * std::pow(0.8, board.hazard_depth(cell)));
    }
    canvas.fill({corner.x + cell.x * cell_, corner.y + cell.y * cell_}, {cell_, cell_}, colour);
  }
}

void ClipPainter::paint_snake(Canvas& canvas, const Board& board, const Snake& snake,
                              Cell corner) const {
  const bool is_ghost = has_lost(snake) && board.snakes.size() > 1;
  const Colour colour =
      blend(floor_colour, colours_[snake.player], is_ghost ? 0.25 : (has_lost(snake) ? 0.6 : 1));
  std::vector<Cell> spine = snake.body.cells();
  spine.erase(std::ranges::unique(spine).begin(), spine.end());
  const int last = static_cast<int>(spine.size()) - 1;
  const auto radius = [&](int from_head) {
    return cell_ * (0.36 - 0.24 * std::pow(std::max(0.0, 1 - (last - from_head) / 3.0), 2));
  };
  for (int i = last; i > 0; --i) {
    // Across the edge of a wrapped board, the two cells are not joined.
    const int ahead = distance(spine[i], spine[i - 1]) == 1 ? i - 1 : i;
    canvas.line(centre_of(spine[i], corner), radius(i), centre_of(spine[ahead], corner),
                radius(ahead), colour);
  }
  const Point head = centre_of(snake.head(), corner);
  canvas.disc(head, 0.52 * cell_, page_colour);
  canvas.disc(head, 0.46 * cell_, colour);
  const auto [dx, dy] = direction_offsets[static_cast<std::size_t>(snake.heading)];
  for (const double side : {-0.21, 0.21}) {
    const auto eye = [&, dx = dx, dy = dy](double ahead) {
      return Point{head.x + cell_ * (ahead * dx + side * dy),
                   head.y + cell_ * (ahead * dy + side * dx)};
    };
    if (!has_lost(snake)) canvas.disc(eye(0.13), 0.15 * cell_, text_colour);
    canvas.disc(eye(0.18), 0.085 * cell_, page_colour);
  }
}

}  // namespace snakepit
