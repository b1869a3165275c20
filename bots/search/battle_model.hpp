#pragma once

#include <array>
#include <span>
#include <vector>

#include "snakepit/protocol/game/battle.hpp"

namespace snakepit {

// A battle that a search can play and take back in a few nanoseconds a snake. No new food appears
// in it, and no hazard but the trails of snail_mode. Cells are numbers, and snake 0 is the
// searcher's.
class BattleModel {
 public:
  static constexpr int wall = -1;

  struct Fighter {
    int head = 0;
    int length = 0;
    int health = 0;
    bool alive = false;
  };
  using Fighters = std::array<Fighter, battle::max_snakes>;

  // The rivals are numbered from the nearest.
  BattleModel(const Board& board, const Snake& me);

  int snakes() const { return snakes_; }
  int cells() const { return static_cast<int>(squares_.size()); }
  const Fighter& fighter(int snake) const { return fighters_[snake]; }
  // Counted from the head. Near the tail, it may be a cell that the snake has left.
  int body(int snake, int place) const {
    const std::vector<int>& trail = trails_[snake];
    return trail[trail.size() - 1 - place];
  }
  // In the order of Direction.
  const std::array<int, 4>& neighbours(int cell) const { return squares_[cell].neighbours; }
  // In moves, on an empty board.
  int heads_apart(int snake, int other) const;
  bool has_food(int cell) const { return squares_[cell].food; }
  bool is_hazard(int cell) const { return squares_[cell].damage > 0; }
  bool heals(int cell) const { return squares_[cell].damage < -1; }

  // Whether a head can enter the cell `moves` from now, if nobody eats.
  bool is_open(int cell, int moves) const {
    if (cell == wall) return false;
    const Square& square = squares_[cell];
    const Fighter& owner = fighters_[square.owner];
    return !owner.alive ||
           square.entered_at + (tails_stay_ ? forever : owner.length) <= now_ + moves;
  }

  // Takes the cell that each living snake enters.
  void play(std::span<const int> cells);
  void take_back();

 private:
  static constexpr int forever = 1'000'000;

  struct Square {
    std::array<int, 4> neighbours{};
    int entered_at = -2 * forever;
    int owner = 0;
    std::int16_t damage = 0;
    bool food = false;
  };

  int damage_on(int cell) const;

  Size size_;
  bool edges_join_;
  std::vector<Square> squares_;
  Fighters fighters_{};
  // For each snake, its body from the tail and then its moves.
  std::array<std::vector<int>, battle::max_snakes> trails_;
  // Within play(): after their moves, and before heads meet.
  Fighters after_{};
  int snakes_ = 0;
  int now_ = 0;
  bool tails_stay_;
  // What a layer of a trail costs, if tails leave any.
  int trail_damage_;
  // For each move that was played: the fighters before it, and the number of changes.
  std::vector<Fighter> past_fighters_;
  std::vector<std::size_t> past_changes_;
  std::vector<std::pair<int, Square>> changes_;
};

}  // namespace snakepit
