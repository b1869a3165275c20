#include "snakepit/bots/search/territory.hpp"

#include <bit>
#include <bitset>

namespace snakepit {
namespace {

// Sets of cells, a bit for each.
__extension__ using FewCells = unsigned __int128;

int count(FewCells cells) {
  return std::popcount(static_cast<std::uint64_t>(cells)) +
         std::popcount(static_cast<std::uint64_t>(cells >> 64U));
}
bool any(FewCells cells) {
  return cells != 0;
}
void add(FewCells& cells, int cell) {
  static constexpr auto bits = [] {
    std::array<FewCells, 128> all{};
    for (unsigned bit = 0; bit < all.size(); ++bit) all[bit] = FewCells{1} << bit;
    return all;
  }();
  cells |= bits[cell];
}

template <std::size_t most>
int count(const std::bitset<most>& cells) {
  return static_cast<int>(cells.count());
}
template <std::size_t most>
bool any(const std::bitset<most>& cells) {
  return cells.any();
}
template <std::size_t most>
void add(std::bitset<most>& cells, int cell) {
  cells[cell] = true;
}

template <typename Cells>
class Flood final : public Territory {
 public:
  Flood(const Board& board, const BattleModel& model)
      : size_(board.size()),
        wraps_(board.rules.edges_join()),
        most_moves_(std::min(30, std::max(size_.width, size_.height) * 3 / 2)) {
    for (int number = 0; number < size_.cells(); ++number) {
      const Cell cell = size_.cell(number);
      if (!board.is_wall(cell) && !battle::is_lethal(board, cell)) add(floor_, number);
      if (model.is_hazard(number)) add(hazards_, number);
      if (model.heals(number)) add(healing_, number);
      if (model.has_food(number)) food_.push_back(number);
      if (cell.x == 0) add(left_edge_, number);
      if (cell.x == size_.width - 1) add(right_edge_, number);
    }
  }

  Shares share_out(const BattleModel& model) const override {
    Fronts fronts = fronts_of(model);
    Cells open = floor_ & ~bodies_of(model);
    Cells food{};
    for (const int cell : food_) {
      if (model.has_food(cell)) add(food, cell);
    }
    const bool needs_healing = model.fighter(0).health < battle::full_health / 2;
    const Cells my_meals = needs_healing ? food | healing_ : food;
    const auto spread = [&](Cells& front) {
      if (!any(front)) return;
      front = around(front) & open;
      open ^= front;
    };

    const Land bare{.moves_to_food = most_moves_ + 4};
    Shares shares{bare, bare};
    Cells my_land{};
    Cells their_land{};
    for (int moves = 1; moves <= most_moves_; ++moves) {
      if (moves > 1) free_tails(model, moves, open);
      // Of two that reach a cell together the longer has it, and a rival if they are equal.
      spread(fronts.strong_rivals);
      spread(fronts.mine);
      spread(fronts.weak_rivals);
      const Cells theirs = fronts.strong_rivals | fronts.weak_rivals;
      if (!any(fronts.mine | theirs)) break;
      my_land |= fronts.mine;
      their_land |= theirs;
      if (moves < shares.mine.moves_to_food && any(fronts.mine & my_meals))
        shares.mine.moves_to_food = moves;
      if (moves < shares.theirs.moves_to_food && any(theirs & food))
        shares.theirs.moves_to_food = moves;
    }
    const auto measure = [&](Land& land, const Cells& cells) {
      land.cells = count(cells);
      land.hazards = count(cells & hazards_);
      land.food = count(cells & food);
    };
    measure(shares.mine, my_land);
    measure(shares.theirs, their_land);
    return shares;
  }

 private:
  // The cells that were reached on the latest move.
  struct Fronts {
    Cells strong_rivals{};
    Cells mine{};
    Cells weak_rivals{};
  };

  static Fronts fronts_of(const BattleModel& model) {
    Fronts fronts;
    add(fronts.mine, model.fighter(0).head);
    for (int snake = 1; snake < model.snakes(); ++snake) {
      const BattleModel::Fighter& rival = model.fighter(snake);
      const bool is_weak = rival.length < model.fighter(0).length;
      if (rival.alive) add(is_weak ? fronts.weak_rivals : fronts.strong_rivals, rival.head);
    }
    return fronts;
  }

  // Without the tails, which leave on the first move.
  static Cells bodies_of(const BattleModel& model) {
    Cells bodies{};
    for (int snake = 0; snake < model.snakes(); ++snake) {
      const BattleModel::Fighter& fighter = model.fighter(snake);
      for (int place = 0; fighter.alive && place < fighter.length - 1; ++place)
        add(bodies, model.body(snake, place));
    }
    return bodies;
  }

  static void free_tails(const BattleModel& model, int moves, Cells& open) {
    for (int snake = 0; snake < model.snakes(); ++snake) {
      const BattleModel::Fighter& fighter = model.fighter(snake);
      if (!fighter.alive || moves > fighter.length) continue;
      const int left = model.body(snake, fighter.length - moves);
      if (model.is_open(left, moves)) add(open, left);
    }
  }

  // It may hold bits beyond the board.
  Cells around(const Cells& cells) const {
    const int width = size_.width;
    Cells near =
        (cells & ~right_edge_) << 1 | (cells & ~left_edge_) >> 1 | cells << width | cells >> width;
    if (!wraps_) return near;
    const int column = size_.cells() - width;
    return near | (cells & right_edge_) >> (width - 1) | (cells & left_edge_) << (width - 1) |
           cells << column | cells >> column;
  }

  Size size_;
  bool wraps_;
  // What lies further off will have changed by then.
  int most_moves_;
  Cells floor_{};
  Cells hazards_{};
  Cells healing_{};
  Cells left_edge_{};
  Cells right_edge_{};
  std::vector<int> food_;
};

}  // namespace

std::unique_ptr<Territory> make_territory(const Board& board, const BattleModel& model) {
  if (model.cells() <= Territory::quick_cells)
    return std::make_unique<Flood<FewCells>>(board, model);
  if (model.cells() <= 384) return std::make_unique<Flood<std::bitset<384>>>(board, model);
  if (model.cells() <= 1024) return std::make_unique<Flood<std::bitset<1024>>>(board, model);
  if (model.cells() <= 2560) return std::make_unique<Flood<std::bitset<2560>>>(board, model);
  return std::make_unique<Flood<std::bitset<max_board_side * max_board_side>>>(board, model);
}

}  // namespace snakepit
