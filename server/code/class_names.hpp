#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "snakepit/server/code/class_folder.hpp"

namespace snakepit {

// What the name of a file or folder in a class download says.
struct HandIn {
  // The same for everything that belongs to one entry.
  std::string key;
  std::string student;
  // Its name among the bot's files: empty for Moodle's folder, and none if it is no part of them.
  std::optional<std::string> own_name;
  // Canvas numbers its uploads in order. 0 if it is not from there.
  std::uint64_t upload = 0;
};

HandIn read_hand_in_name(const std::string& name, bool is_folder);

// bot.py for bot-1.py, which is what Canvas calls a file that is handed in again.
std::string without_copy_number(const std::string& name);

// Makes the names visible, short enough and different, and sorts by them.
void settle_names(std::vector<ClassEntry>& entries, const Limits& limits);

}  // namespace snakepit
