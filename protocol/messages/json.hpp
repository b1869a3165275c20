#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "snakepit/protocol/game/dice.hpp"
#include "snakepit/protocol/game/geometry.hpp"

namespace snakepit {

using Json = nlohmann::json;
// For messages and files that people read, whose fields keep their order.
using OrderedJson = nlohmann::ordered_json;

inline constexpr int default_max_depth = 32;

// Throws InputError: `bad_json`, or `limit` for deeper nesting than `max_depth`.
Json parse_json(std::string_view text, int max_depth = default_max_depth);

// These do not throw: bytes that are not UTF-8 become U+FFFD.
std::string dump_json(const Json& value);
std::string dump_in_order(const OrderedJson& value);
std::string json_string(std::string_view text);

// A value inside a JSON document, which must outlive it. Reading it as the wrong type throws an
// InputError that has the given code and names the field. Null counts as absent.
class Field {
 public:
  Field(const Json& root, std::string_view error_code) : value_(&root), code_(error_code) {}

  Field operator[](std::string_view key) const;
  explicit operator bool() const;
  bool is_text() const;

  std::string text() const;
  bool flag() const;
  // 10.0 is a whole number too.
  int whole(int least = std::numeric_limits<int>::min(),
            int most = std::numeric_limits<int>::max()) const;
  double number() const;
  // From a decimal string or a number.
  Seed seed() const;
  Direction direction() const;
  Cell cell() const;
  std::vector<Field> list() const;
  // Visits a list item by item, so that a huge one is refused at its first fault.
  void each(const std::function<void(const Field&)>& visit) const;
  std::vector<Cell> cells() const;

  std::string text_or(std::string_view fallback) const {
    return *this ? text() : std::string(fallback);
  }
  std::optional<int> optional_whole() const { return *this ? whole() : std::optional<int>{}; }
  // An absent list is empty.
  std::vector<Field> optional_list() const { return *this ? list() : std::vector<Field>{}; }

  // Throws: `"tick" must be <expected>, not <what it is>`.
  [[noreturn]] void reject(std::string_view expected) const;

 private:
  Field(const Json* value, std::string_view code, std::string path)
      : value_(value), code_(code), path_(std::move(path)) {}

  const Json* value_;
  std::string_view code_;
  std::string path_;
};

}  // namespace snakepit
