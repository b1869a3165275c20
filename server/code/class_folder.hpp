#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "snakepit/server/code/source.hpp"

namespace snakepit {

struct ClassEntry {
  // Passes check_name(), and differs from the others in more than letter case.
  std::string name;
  // Says which files of the download are this entrant's. It is UTF-8, but not always a path.
  std::string member;
};

// Everybody in a folder or a zip of bots, broken or not, sorted by name. Nothing is unpacked.
// Throws InputError if the download itself is missing, unreadable or empty.
std::vector<ClassEntry> list_class(const std::filesystem::path& folder_or_zip,
                                   const Limits& limits);

// Unpacks that entry alone, and throws as read_source() does.
Source read_class_entry(const std::filesystem::path& folder_or_zip, const std::string& member,
                        const Limits& limits);

}  // namespace snakepit
