#pragma once

#include <memory>

#include "snakepit/protocol/game/dice.hpp"
#include "snakepit/protocol/game/picture.hpp"

namespace snakepit {

class Board;

// A cell that a snake's tail has just left.
struct Trail {
  Cell cell;
  int length = 0;
};

// What a changing map may use of the tick that has just been played, or of the opening.
struct MapTick {
  Seed seed;
  Dice& dice;
  std::span<const Trail> trails;
};

// A row of the table of maps. It has a picture, or else it is for battle on a board of any size.
struct BuiltInMap {
  std::string_view name;
  std::string_view summary;
  // With a space between its rows.
  std::string_view picture;
  void (*change)(Board&, const MapTick&) = nullptr;
  // If there are any, the board must be a square with one of them.
  std::vector<int> sides;
  bool has_food = true;

  std::vector<std::string> rows() const;
};

const std::vector<BuiltInMap>& built_in_maps();
// Null if there is none.
const BuiltInMap* find_map(std::string_view name);

// The map of a game. Both are null for the plain board.
struct Map {
  const BuiltInMap* built_in = nullptr;
  std::shared_ptr<const Picture> picture;

  std::span<const Cell> walls() const { return picture ? picture->walls : std::span<const Cell>{}; }
  std::string_view name() const { return built_in != nullptr ? built_in->name : ""; }

  bool operator==(const Map& other) const {
    return picture && other.picture ? picture->rows == other.picture->rows
                                    : picture == other.picture && built_in == other.built_in;
  }
};

}  // namespace snakepit
