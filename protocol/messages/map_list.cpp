#include "snakepit/protocol/messages/map_list.hpp"

#include <nlohmann/json.hpp>

#include "snakepit/protocol/game/board.hpp"
#include "snakepit/protocol/messages/json.hpp"

namespace snakepit {

std::vector<std::string> preview_of(const BuiltInMap& map) {
  if (!map.picture.empty()) return map.rows();
  constexpr int ticks = 80;
  constexpr int deepest_sign = 9;
  Board board(make_rules({.name = "battle", .map = std::string(map.name)}));
  Board fullest = board;
  Dice dice(1, 0);
  for (; map.change != nullptr && board.tick <= ticks; ++board.tick) {
    // A tail that crosses the middle row.
    const Trail trail{{board.tick % board.size().width, board.size().height / 2}, 7};
    map.change(board, {1, dice, {&trail, 1}});
    if (board.hazards.size() > fullest.hazards.size()) fullest = board;
  }
  std::vector<std::string> rows(board.size().height, std::string(board.size().width, '.'));
  for (const Cell cell : fullest.hazards) {
    const int depth = std::min(deepest_sign, fullest.hazard_depth(cell));
    rows[cell.y][cell.x] = depth == 1 ? '~' : static_cast<char>('0' + depth);
  }
  return rows;
}

std::vector<std::string_view> rulesets_of(const BuiltInMap& map) {
  const bool is_for_all = map.picture.empty() ? map.change == nullptr && map.has_food
                                              : Picture(map.rows()).hazards.empty();
  std::vector<std::string_view> names;
  for (const Ruleset* ruleset : all_rulesets()) {
    if (is_for_all || ruleset->shared_board) names.push_back(ruleset->name);
  }
  return names;
}

std::string maps_json() {
  OrderedJson maps;
  for (const BuiltInMap& map : built_in_maps()) {
    maps.push_back({{"name", map.name},
                    {"summary", map.summary},
                    {"rules", rulesets_of(map)},
                    {"sets_size", !map.picture.empty()},
                    {"preview", preview_of(map)}});
  }
  return dump_in_order(maps);
}

}  // namespace snakepit
