#pragma once

#include <string>
#include <string_view>

#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/json.hpp"

namespace snakepit {

// A message between an arena and a worker: a line of JSON, and then any bytes.
class Packet {
 public:
  // The text must outlive it. Reading throws InputError.
  explicit Packet(std::string_view text)
      : head_(parse_json(text.substr(0, text.find('\n')))),
        body_(text.find('\n') == std::string_view::npos ? "" : text.substr(text.find('\n') + 1)) {}

  static std::string encode(const Json& head, std::string_view body = "") {
    return dump_json(head).append("\n").append(body);
  }

  Field head() const { return {head_, "bad_message"}; }
  Field operator[](std::string_view key) const { return head()[key]; }
  std::string_view body() const { return body_; }

 private:
  Json head_;
  std::string_view body_;
};

// An id or a hash, which is safe as a part of a subject.
inline std::string read_id(const Field& field) {
  constexpr std::size_t longest = 64;
  std::string id = field.text();
  const bool is_plain =
      id.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789") == std::string::npos;
  if (id.empty() || id.size() > longest || !is_plain) field.reject("an id");
  return id;
}

inline std::vector<std::string> read_texts(const Field& list) {
  std::vector<std::string> texts;
  list.each([&](const Field& item) { texts.push_back(item.text()); });
  return texts;
}

}  // namespace snakepit
