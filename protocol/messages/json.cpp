#include "snakepit/protocol/messages/json.hpp"

#include <cmath>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/game/rules.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

// The library has no depth limit, and recurses when it copies or prints.
void check_depth(std::string_view text, int max_depth) {
  int depth = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char letter = text[i];
    if (letter == '"') {
      in_string = !in_string;
    } else if (in_string) {
      if (letter == '\\') ++i;
    } else if (letter == ']' || letter == '}') {
      --depth;
    } else if ((letter == '[' || letter == '{') && ++depth > max_depth) {
      throw InputError("limit", fmt::format("JSON may be nested at most {} deep", max_depth));
    }
  }
}

std::string describe_value(const Json& value) {
  if (value.is_string()) return in_quotes(value.get_ref<const std::string&>());
  if (value.is_array()) return fmt::format("a list of {}", value.size());
  return value.is_object() ? "an object" : value.dump();
}

}  // namespace

Json parse_json(std::string_view text, int max_depth) {
  check_depth(text, max_depth);
  // The library takes a zero byte for the end of the text.
  if (text.find('\0') != std::string_view::npos) {
    throw InputError("bad_json", "not valid JSON: it holds a zero byte");
  }
  try {
    return Json::parse(text);
  } catch (const Json::exception& error) {
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find("] ") + 2);
    throw InputError("bad_json", "not valid JSON: " + printable(cause.substr(0, 200)));
  }
}

std::string dump_json(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string dump_in_order(const OrderedJson& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string json_string(std::string_view text) {
  const auto is_plain = [](char letter) {
    return letter >= ' ' && letter < 127 && letter != '"' && letter != '\\';
  };
  if (std::ranges::all_of(text, is_plain)) return fmt::format("\"{}\"", text);
  return dump_json(Json(text));
}

Field Field::operator[](std::string_view key) const {
  if (value_ == nullptr || !value_->is_object()) reject("an object");
  const auto found = value_->find(key);
  return {found == value_->end() ? nullptr : &*found, code_,
          path_.empty() ? std::string(key) : fmt::format("{}.{}", path_, key)};
}

Field::operator bool() const {
  return value_ != nullptr && !value_->is_null();
}

bool Field::is_text() const {
  return *this && value_->is_string();
}

std::string Field::text() const {
  if (!is_text()) reject("text");
  return value_->get<std::string>();
}

bool Field::flag() const {
  if (!*this || !value_->is_boolean()) reject("true or false");
  return value_->get<bool>();
}

double Field::number() const {
  if (!*this || !value_->is_number()) reject("a number");
  return value_->get<double>();
}

int Field::whole(int least, int most) const {
  if (!*this || !value_->is_number() || number() != std::floor(number())) reject("a whole number");
  if (number() < least || number() > most) reject(fmt::format("from {} to {}", least, most));
  return static_cast<int>(number());
}

Seed Field::seed() const {
  if (is_text()) {
    if (const auto seed = parse_number<Seed>(trim(text()))) return *seed;
  } else if (*this && value_->is_number() && number() >= 0) {
    if (value_->is_number_integer()) return value_->get<Seed>();
    // Above 2^53 a float no longer says which whole number was meant.
    if (number() <= 0x1p53 && number() == std::floor(number())) return static_cast<Seed>(number());
  }
  reject(fmt::format("a whole number from 0 to {}", std::numeric_limits<Seed>::max()));
}

Direction Field::direction() const {
  const auto direction = is_text() ? parse_direction(text()) : std::nullopt;
  if (!direction) reject("up, down, left or right");
  return *direction;
}

Cell Field::cell() const {
  if (!*this || !value_->is_array() || value_->size() != 2) reject("a cell, [x, y]");
  const auto pair = list();
  return {pair[0].whole(-1, max_board_side), pair[1].whole(-1, max_board_side)};
}

void Field::each(const std::function<void(const Field&)>& visit) const {
  if (!*this || !value_->is_array()) reject("a list");
  std::size_t place = 0;
  for (const Json& item : *value_) visit({&item, code_, fmt::format("{}[{}]", path_, place++)});
}

std::vector<Field> Field::list() const {
  std::vector<Field> items;
  each([&](const Field& item) { items.push_back(item); });
  return items;
}

std::vector<Cell> Field::cells() const {
  std::vector<Cell> cells;
  if (*this) each([&](const Field& item) { cells.push_back(item.cell()); });
  return cells;
}

void Field::reject(std::string_view expected) const {
  const std::string subject = path_.empty() ? "the JSON" : in_quotes(path_);
  throw InputError(
      std::string(code_),
      value_ == nullptr
          ? fmt::format("{} is missing; it must be {}", subject, expected)
          : fmt::format("{} must be {}, not {}", subject, expected, describe_value(*value_)));
}

}  // namespace snakepit
