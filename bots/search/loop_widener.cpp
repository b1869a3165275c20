#include "snakepit/bots/search/loop_widener.hpp"

#include <utility>

namespace snakepit {

bool LoopWidener::search(ClosedLoop& loop, const Board& board, Cell hole, bool exchange,
                         Budget& budget) {
  board_ = &board;
  budget_ = &budget;
  given_up_ = exchange ? 1 : 0;
  wanted_length_ = loop.size() + (exchange ? 1 : 2);
  const int length = static_cast<int>(loop.size());
  const Snake& snake = board.snakes.front();

  for (int at = 0; at < length && !budget.spent(); ++at) {
    if (distance(loop[at], hole) != 1) continue;
    for (const int way : {1, length - 1}) {
      const Cell first = loop[(at + way) % length];
      if (exchange ? !board.is_free(first) : is_body_link(loop[at], first)) continue;
      places_ = CellMap<int>(board.size(), missed, off_board);
      for (const Cell wall : board.walls()) places_[wall] = off_board;
      strand_.resize(length);
      for (int i = 0; i < length; ++i) {
        strand_[i] = loop[(at + (i + 1) * way) % length];
        places_[strand_[i]] = i;
      }
      ++visit_;
      if (!try_hole(hole)) continue;

      loop.assign(strand_.begin() + given_up_, strand_.end());
      std::ranges::rotate(loop, std::ranges::find(loop, snake.head()));
      if (snake.length() > 1 && loop[1] == snake.body[1])
        std::reverse(loop.begin() + 1, loop.end());
      std::ranges::rotate(loop, loop.begin() + 1);
      return true;
    }
  }
  return false;
}

bool LoopWidener::wander() {
  const Cell end = strand_.back();
  const Cell home = strand_[given_up_];
  const bool complete = strand_.size() == wanted_length_;
  if (complete && distance(end, home) == 1) return true;
  if (std::exchange(visits_[end], visit_) == visit_ || !budget_->spend()) return false;

  std::array ways = all_directions;
  if (complete)
    std::ranges::stable_sort(ways, {}, [&](auto way) { return distance(end + way, home); });
  for (const Direction way : ways) {
    if (!complete && places_[end + way] == missed && try_hole(end + way)) return true;
  }
  return std::ranges::any_of(ways, [&](Direction way) { return try_rotation(places_[end + way]); });
}

bool LoopWidener::try_hole(Cell hole) {
  places_[hole] = static_cast<int>(strand_.size());
  strand_.push_back(hole);
  if (wander()) return true;
  strand_.pop_back();
  places_[hole] = missed;
  return false;
}

bool LoopWidener::try_rotation(int pivot) {
  if (pivot < given_up_ || pivot + 2 >= std::ssize(strand_)) return false;
  const Cell new_end = strand_[pivot + 1];
  if (visits_[new_end] == visit_ || is_body_link(strand_[pivot], new_end)) return false;
  reverse_after(pivot);
  if (wander()) return true;
  reverse_after(pivot);
  return false;
}

void LoopWidener::reverse_after(int pivot) {
  std::reverse(strand_.begin() + pivot + 1, strand_.end());
  for (int i = pivot + 1; i < std::ssize(strand_); ++i) places_[strand_[i]] = i;
}

// A link from the head straight to the tail counts too, which costs nothing: with no free cell in
// the loop there is little to search.
bool LoopWidener::is_body_link(Cell from, Cell to) const {
  return !board_->is_free(from) && !board_->is_free(to);
}

}  // namespace snakepit
