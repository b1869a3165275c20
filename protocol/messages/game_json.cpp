#include "snakepit/protocol/messages/game_json.hpp"

#include <fmt/compile.h>
#include <nlohmann/json.hpp>

namespace snakepit {
namespace {

// A coordinate is from -1 to 100.
inline char* write_coordinate(char* out, int value) {
  if (value < 0 || value >= 100) [[unlikely]] {
    *out++ = value < 0 ? '-' : '1';
    if (value >= 100) *out++ = '0';
    value = std::abs(value) % 100;
  }
  *out = static_cast<char>('0' + value / 10);
  out += value >= 10 ? 1 : 0;
  *out++ = static_cast<char>('0' + value % 10);
  return out;
}

constexpr std::size_t most_cell_bytes = sizeof("[100,100]");

char* write_cell(char* out, Cell cell) {
  *out++ = '[';
  out = write_coordinate(out, cell.x);
  *out++ = ',';
  out = write_coordinate(out, cell.y);
  *out++ = ']';
  return out;
}

decltype(RulesRequest::map) read_map(const Field& map) {
  if (map.is_text() && map.text().find('\n') == std::string::npos) return map.text();
  if (map.is_text()) return lines_of(map.text());
  std::vector<std::string> rows;
  map.each([&](const Field& row) { rows.push_back(row.text()); });
  return rows;
}

}  // namespace

void append_cell(JsonText& out, Cell cell) {
  const std::size_t start = out.size();
  out.resize(start + most_cell_bytes);
  out.resize(write_cell(out.data() + start, cell) - out.data());
}

void append_cells(JsonText& out, std::span<const Cell> cells) {
  append_list(out, cells, [&](Cell cell) { append_cell(out, cell); });
}

void append_body(JsonText& out, const Body& body) {
  const std::size_t start = out.size();
  const int length = body.length();
  out.resize(start + length * most_cell_bytes);
  char* next = out.data() + start;
  for (int i = 0; i < length; ++i) {
    *next++ = i == 0 ? '[' : ',';
    next = write_cell(next, body[i]);
  }
  out.resize(next - out.data());
  out.push_back(']');
}

void append_food(JsonText& out, std::span<const Food> food) {
  append_list(out, food, [&](const Food& item) {
    append(out, R"({"at":)");
    append_cell(out, item.at);
    fmt::format_to(fmt::appender(out), FMT_COMPILE(R"(,"value":{}}})"), item.value);
  });
}

void append_food(JsonText& out, const Board& board) {
  if (!board.rules.has_growth()) return append_food(out, board.food);
  append_list(out, board.food, [&](const Food& item) {
    fmt::format_to(fmt::appender(out), R"({{"at":[{},{}],"value":{},"growth":{}}})", item.at.x,
                   item.at.y, item.value, item.growth);
  });
}

void append_growing(JsonText& out, const Rules& rules, const Snake& snake) {
  if (rules.has_growth()) fmt::format_to(fmt::appender(out), R"(,"growing":{})", snake.growing);
}

void append_snake_status(JsonText& out, const Snake& snake) {
  fmt::format_to(fmt::appender(out), FMT_COMPILE(R"("heading":"{}","score":{},"moves_left":)"),
                 name_of(snake.heading), snake.score);
  append(out, snake.moves_left ? fmt::to_string(*snake.moves_left) : "null");
}

OrderedJson as_json(const Rules& rules) {
  OrderedJson json{{"name", rules.ruleset->name},
                   {"width", rules.size.width},
                   {"height", rules.size.height},
                   {"timeout", rules.timeout},
                   {"solid_tail", rules.solid_tail}};
  if (rules.ruleset->shared_board) {
    json["variant"] = name_of(rules.variant);
    json["max_ticks"] = rules.max_ticks;
  }
  for (const RuleOption& option : rule_options()) {
    if (!option.is_usual(rules)) json[std::string(option.name)] = rules.*option.value;
  }
  if (rules.map.picture) json["map"] = rules.map.picture->rows;
  if (rules.map.built_in != nullptr && rules.variant != Variant::royale)
    json[rules.map.picture ? "map_name" : "map"] = rules.map.name();
  return json;
}

OrderedJson as_json(std::span<const PlayerResult> results) {
  OrderedJson list = OrderedJson::array();
  for (const PlayerResult& result : results) {
    OrderedJson& json = list.emplace_back();
    json["player"] = result.player;
    json["name"] = result.name;
    json["rank"] = result.rank;
    json["reason"] = name_of(result.reason);
    json["score"] = result.score;
    json["length"] = result.length;
    json["eaten"] = result.eaten;
    json["moves"] = result.moves;
    json["late_moves"] = result.late_moves;
    if (!result.problem.empty()) json["problem"] = result.problem;
  }
  return list;
}

OrderedJson numbered_players(std::span<const std::string> names) {
  OrderedJson list = OrderedJson::array();
  for (const std::string& name : names) list.push_back({{"player", list.size()}, {"name", name}});
  return list;
}

std::string rules_json(const Rules& rules) {
  return dump_in_order(as_json(rules));
}

Rules read_rules(std::string name, const Field& options) {
  RulesRequest request{.name = std::move(name),
                       .timeout = options["timeout"].optional_whole(),
                       .variant = options["variant"].text_or("standard"),
                       .max_ticks = options["max_ticks"].optional_whole()};
  if (const Field size = options["size"]) {
    const Size sides = size.is_text() ? parse_size(size.text()) : Size{size.whole(), size.whole()};
    request.width = sides.width;
    request.height = sides.height;
  }
  if (const Field width = options["width"]) request.width = width.whole();
  if (const Field height = options["height"]) request.height = height.whole();
  if (const Field solid_tail = options["solid_tail"]) request.solid_tail = solid_tail.flag();
  for (const RuleOption& option : rule_options())
    request.*option.asked = options[option.name].optional_whole();
  if (const Field map = options["map"]) request.map = read_map(map);
  return make_rules(request);
}

Rules read_rules(const Field& rules) {
  return read_rules(rules["name"].text(), rules);
}

EndReason read_end_reason(const Field& reason) {
  const auto* found = std::ranges::find(end_reason_names, reason.text());
  if (found == end_reason_names.end()) reason.reject("an end reason");
  return static_cast<EndReason>(found - end_reason_names.begin());
}

std::vector<PlayerResult> read_results(const Field& results) {
  std::vector<PlayerResult> all;
  results.each([&](const Field& result) {
    all.push_back({.player = result["player"].whole(),
                   .name = result["name"].text(),
                   .rank = result["rank"].whole(),
                   .reason = read_end_reason(result["reason"]),
                   .score = result["score"].whole(),
                   .length = result["length"].whole(),
                   .eaten = result["eaten"].whole(),
                   .moves = result["moves"].whole(),
                   .late_moves = result["late_moves"].whole(),
                   .problem = result["problem"].text_or("")});
  });
  return all;
}

}  // namespace snakepit
