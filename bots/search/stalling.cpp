#include "snakepit/bots/search/stalling.hpp"

#include <utility>

#include "snakepit/bots/search/outlook.hpp"

namespace snakepit {
namespace {

// Without a target it looks this far, and goes half of the way. One comes in 10 moves on average.
constexpr int waiting_moves = 16;
constexpr float still_no_target = 0.9F;
// The cost of not being sure to get back to the tail: after a meal, and while there is time to mend
// it.
constexpr float unsafe_meal_cost = 300;
constexpr float unsafe_wait_cost = 50;
constexpr float missed_target_cost = 5000;
// A move scores 1, but Outlook overstates the gain from eating early. A short snake risks nothing.
constexpr float short_move_worth = 10;
constexpr float long_move_worth = 4;
constexpr int long_from_percent = 45;
// Lines with their heads on one cell tend to fail together. This is the cost of a whole beam of
// them, and of a line that repeats another.
constexpr float crowding_cost = 100;

template <std::size_t words>
class StallingBeam final : public StallingSearch {
 public:
  explicit StallingBeam(const Rules& rules)
      : rules_(rules), row_(row_bits(rules.size)), outlook_(rules), crowding_(64 * words) {}

  Path find(const Board& board, const Snake& snake, Budget budget) override {
    length_ = snake.length();
    const int cells = rules_.open_cells();
    moves_left_ = snake.moves_left.value_or(Obstacles::never);
    const int full = 100 * length_ / cells;
    // In classic a move scores nothing, and counts against the snake.
    const bool stalls = rules_.ruleset == &snek_ruleset;
    move_worth_ =
        stalls ? (full < long_from_percent ? short_move_worth : long_move_worth) : -long_move_worth;
    const bool hunting = !board.food.empty() && !has_time_to_wait(rules_, snake);
    food_ = board.food.empty() ? Judge::no_target : bit_of(board.food.front().at);
    target_ = hunting ? food_ : Judge::no_target;
    const int depth = hunting ? std::min(moves_left_, stalls ? moves_left_ : cells) : waiting_moves;

    // A short snake is hard to trap, and waiting is easy. The budget is kept for the rest.
    const long widest = std::max(4L, budget.left() / (2L * depth));
    const long share = std::clamp(2 * full, 20, 100);
    width_ = std::max(4L, widest * share * share * share / 1'000'000 / (hunting ? 2 : 20));
    int moves = run(board, snake, depth, budget);
    // A narrow beam may miss a target that can be had.
    while (may_reach_ && meal_.empty() && width_ < widest && !budget.is_late()) {
      width_ = std::min(widest, 8 * width_);
      moves = run(board, snake, depth, budget);
    }
    if (!meal_.empty()) return path_of(meal_);
    return path_of(std::span(trails_).subspan(length_, hunting ? moves : (moves + 1) / 2));
  }

 private:
  using Judge = Outlook<words>;
  using Cells = Bitboard<words>;

  struct Line {
    Cells free;
    float merit = 0;
    float earned = 0;
    int parent = 0;
    std::uint16_t head = 0;
  };

  std::uint16_t bit_of(Cell cell) const { return cell.y * row_ + cell.x; }

  Path path_of(std::span<const std::uint16_t> bits) const {
    Path path;
    for (const int bit : bits)
      path.push_back({bit % static_cast<int>(row_), bit / static_cast<int>(row_)});
    return path;
  }

  // Returns the length of the lines that lasted longest.
  int run(const Board& board, const Snake& snake, int depth, Budget& budget) {
    begin(board, snake, depth);
    int moves = 0;
    while (moves < depth && grow(moves + 1)) {
      ++moves;
      if (budget.is_late()) break;
    }
    return moves;
  }

  void begin(const Board& board, const Snake& snake, int depth) {
    stride_ = length_ + depth;
    trails_.resize(stride_);
    for (int i = 0; i < length_; ++i) trails_[length_ - 1 - i] = bit_of(snake.body[i]);
    beam_.assign(1, {.head = bit_of(snake.head())});
    for (int number = 0; number < rules_.size.cells(); ++number) {
      const Cell cell = rules_.size.cell(number);
      if (board.is_free(cell)) beam_.front().free.add(bit_of(cell));
    }
    meal_.clear();
    share_ = 1;
    may_reach_ = false;
  }

  // Lengthens every line by one move, and keeps the best. Returns false if none is left.
  bool grow(int move) {
    children_.clear();
    for (int parent = 0; parent < std::ssize(beam_); ++parent) {
      for (const unsigned step : {1U, row_, -1U, -row_})
        try_move(parent, beam_[parent].head + step, move);
    }
    if (children_.empty()) return false;
    share_ *= still_no_target;
    select();
    next_trails_.resize(beam_.size() * stride_);
    for (std::size_t i = 0; i < beam_.size(); ++i) {
      const auto trail = next_trails_.begin() + i * stride_;
      *std::copy_n(trails_.begin() + beam_[i].parent * stride_, length_ + move - 1, trail) =
          beam_[i].head;
    }
    trails_.swap(next_trails_);
    return true;
  }

  void try_move(int parent, unsigned next, int move) {
    const Line& line = beam_[parent];
    // From the tail as it is now, with room for the new head.
    const std::span body(&trails_[parent * stride_ + move - 1], length_ + 1);
    const bool follows_tail =
        next == body.front() && !rules_.solid_tail && length_ > 2 && next != target_;
    if ((!line.free.has(next) && !follows_tail) || (next == food_ && next != target_)) return;
    body.back() = next;
    Line child{.free = line.free, .parent = parent, .head = body.back()};
    if (next != target_) child.free.add(body.front());
    child.free.remove(next);
    if (next == target_) return weigh_meal(child, body, move);

    const auto verdict = outlook_.judge(child.free, body.subspan(1), target_, moves_left_ - move);
    if (target_ == Judge::no_target) {
      const float worth = verdict.worth - unsafe_wait_cost * danger(child.free, body.subspan(1));
      child.earned = line.earned + share_ * (1 - still_no_target) * worth;
      child.merit = child.earned + share_ * still_no_target * worth;
    } else {
      may_reach_ = may_reach_ || verdict.reaches_target;
      child.merit = verdict.worth - (verdict.reaches_target ? 0 : missed_target_cost);
    }
    children_.push_back(child);
  }

  // From 0 to 1. A target that lands in a snake's only way must be eaten, and takes up a cell.
  float danger(const Cells& free, std::span<const std::uint16_t> body) const {
    if (outlook_.can_chase_tail(free, body, 1)) return 0;
    return outlook_.can_chase_tail(free, body, 0) ? 0.3F : 1;
  }

  void weigh_meal(const Line& line, std::span<const std::uint16_t> body, int move) {
    const float merit = outlook_.judge(line.free, body, Judge::no_target, 0).worth +
                        move_worth_ * move - unsafe_meal_cost * danger(line.free, body);
    if (!meal_.empty() && merit <= meal_merit_) return;
    meal_merit_ = merit;
    meal_.assign(&body.back() + 1 - move, &body.back() + 1);
  }

  void select() {
    const auto better = [](const Line* a, const Line* b) {
      return a->merit != b->merit ? a->merit > b->merit : a < b;
    };
    order_.clear();
    for (Line& child : children_) order_.push_back(&child);
    std::ranges::sort(order_, better);
    for (const Line* child : order_) crowding_[child->head] = {};
    for (Line* child : order_) {
      auto& [count, last] = crowding_[child->head];
      const std::uint64_t hash = child->free.hash();
      child->merit -= crowding_cost * count++ / width_ +
                      (std::exchange(last, hash) == hash ? crowding_cost : 0);
    }
    std::ranges::sort(order_, better);
    beam_.clear();
    for (long i = 0; i < std::min(width_, std::ssize(order_)); ++i) beam_.push_back(*order_[i]);
  }

  Rules rules_;
  unsigned row_;
  Judge outlook_;

  // The search under way.
  int length_ = 0;
  unsigned food_ = 0;
  unsigned target_ = 0;
  float move_worth_ = 0;
  int moves_left_ = 0;
  long width_ = 0;
  float share_ = 1;
  bool may_reach_ = false;
  std::vector<Line> beam_;
  std::vector<Line> children_;
  std::vector<Line*> order_;
  std::vector<std::pair<int, std::uint64_t>> crowding_;
  // For each line of the beam, the body from the tail and then the moves.
  std::vector<std::uint16_t> trails_;
  std::vector<std::uint16_t> next_trails_;
  std::size_t stride_ = 0;
  std::vector<std::uint16_t> meal_;
  float meal_merit_ = 0;
};

}  // namespace

bool has_time_to_wait(const Rules& rules, const Snake& snake) {
  return rules.ruleset == &snek_ruleset &&
         snake.moves_left.value_or(Obstacles::never) > 3 * rules.open_cells() + waiting_moves;
}

std::unique_ptr<StallingSearch> make_stalling_search(const Rules& rules) {
  if (Bitboard<2>::fits(rules.size)) return std::make_unique<StallingBeam<2>>(rules);
  if (Bitboard<4>::fits(rules.size)) return std::make_unique<StallingBeam<4>>(rules);
  if (Bitboard<16>::fits(rules.size)) return std::make_unique<StallingBeam<16>>(rules);
  if (Bitboard<48>::fits(rules.size)) return std::make_unique<StallingBeam<48>>(rules);
  return std::make_unique<StallingBeam<158>>(rules);
}

}  // namespace snakepit
