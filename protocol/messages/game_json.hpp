#pragma once

#include <span>
#include <string>

#include <fmt/format.h>

#include "snakepit/protocol/game/result.hpp"
#include "snakepit/protocol/messages/json.hpp"

// The JSON form of the game's values. What is sent on every tick is appended straight to
// text, with no tree in between.
namespace snakepit {

using JsonText = fmt::memory_buffer;

inline void append(JsonText& out, std::string_view text) {
  out.append(text.data(), text.data() + text.size());
}

// Calls `write` for each item, between brackets and commas.
template <typename Items, typename Write>
void append_list(JsonText& out, const Items& items, Write write) {
  out.push_back('[');
  const std::size_t start = out.size();
  for (const auto& item : items) {
    const std::size_t before = out.size();
    if (before != start) out.push_back(',');
    const std::size_t after_comma = out.size();
    write(item);
    // `write` may pass over an item.
    if (out.size() == after_comma) out.resize(before);
  }
  out.push_back(']');
}

void append_cell(JsonText& out, Cell cell);
void append_cells(JsonText& out, std::span<const Cell> cells);
void append_body(JsonText& out, const Body& body);
void append_food(JsonText& out, std::span<const Food> food);
// These two add what only a game with growth has.
void append_food(JsonText& out, const Board& board);
void append_growing(JsonText& out, const Rules& rules, const Snake& snake);
// `"heading":...,"score":...,"moves_left":...`
void append_snake_status(JsonText& out, const Snake& snake);

OrderedJson as_json(const Rules& rules);
OrderedJson as_json(std::span<const PlayerResult> results);
OrderedJson numbered_players(std::span<const std::string> names);

std::string rules_json(const Rules& rules);

// Reads the options of the ruleset `name` from an object's fields. These throw InputError.
Rules read_rules(std::string name, const Field& options);
// Reads what rules_json wrote.
Rules read_rules(const Field& rules);
EndReason read_end_reason(const Field& reason);
std::vector<PlayerResult> read_results(const Field& results);

}  // namespace snakepit
