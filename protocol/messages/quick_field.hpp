#pragma once

#include <array>
#include <exception>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <boost/json/monotonic_resource.hpp>
#include <boost/json/parse.hpp>

#include "snakepit/protocol/game/rules.hpp"

namespace snakepit {

// As Field, over Boost.JSON. It keeps no path, so it can only say that something is amiss.
class QuickField {
 public:
  struct Rejected : std::exception {};

  explicit QuickField(const boost::json::value* value) : value_(value) {}

  QuickField operator[](std::string_view key) const {
    return QuickField(needed(needed(value_).if_object()).if_contains(key));
  }
  explicit operator bool() const { return value_ != nullptr && !value_->is_null(); }

  std::string text() const { return std::string(needed(needed(value_).if_string())); }

  int whole(int least = std::numeric_limits<int>::min(),
            int most = std::numeric_limits<int>::max()) const {
    const std::int64_t number = needed(needed(value_).if_int64());
    if (number < least || number > most) reject();
    return static_cast<int>(number);
  }
  std::optional<int> optional_whole() const { return *this ? whole() : std::optional<int>{}; }

  Direction direction() const {
    const auto direction = parse_direction(text());
    if (!direction) reject();
    return *direction;
  }

  Cell cell() const {
    const auto& pair = items();
    if (pair.size() != 2) reject();
    return {QuickField(&pair.front()).whole(-1, max_board_side),
            QuickField(&pair.back()).whole(-1, max_board_side)};
  }

  std::vector<Cell> cells() const {
    if (!*this) return {};
    std::vector<Cell> cells;
    cells.reserve(items().size());
    for (const auto& item : items()) cells.push_back(QuickField(&item).cell());
    return cells;
  }

  std::vector<QuickField> list() const {
    std::vector<QuickField> fields;
    for (const auto& item : items()) fields.emplace_back(&item);
    return fields;
  }
  std::vector<QuickField> optional_list() const {
    return *this ? list() : std::vector<QuickField>{};
  }

  [[noreturn]] static void reject(std::string_view /*expected*/ = {}) { throw Rejected(); }

 private:
  template <typename Part>
  static const Part& needed(const Part* part) {
    if (part == nullptr) reject();
    return *part;
  }

  const boost::json::array& items() const { return needed(needed(value_).if_array()); }

  const boost::json::value* value_;
};

// A parsed text, which needs no allocation if it is of the usual size. A bad text reads as null.
class QuickJson {
 public:
  explicit QuickJson(std::string_view text) : root_(boost::json::parse(text, error_, &memory_)) {}

  QuickField root() const { return QuickField(&root_); }

 private:
  std::array<unsigned char, 16384> room_;
  boost::json::monotonic_resource memory_{room_.data(), room_.size()};
  boost::json::error_code error_;
  boost::json::value root_;
};

}  // namespace snakepit
