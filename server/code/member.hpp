#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace snakepit {

// One thing inside an archive or a folder.
struct Member {
  // As plain_path() gives it. It may still leave the folder.
  std::string path;
  bool is_folder = false;
  // Why it cannot be taken, such as "a link", or nothing.
  std::string flaw;
  // A file's bytes, or nothing if there are more than `most`. It works once, during the visit.
  std::function<std::optional<std::string>(std::size_t most)> read;
};

// Returns whether to look inside, if the member is a folder. An archive shows everything anyway.
using MemberVisitor = std::function<bool(const Member&)>;

// With / for \, and without "." or empty parts. An absolute path stays absolute.
std::string plain_path(std::string path);

bool leaves_folder(std::string_view path);

// Whether it is, or lies inside, something that a system or a tool leaves behind.
bool is_litter(std::string_view path);

// Throws BotFault unless a file can safely be made at this plain path.
void check_member_path(std::string_view path);

// In lower case and with its dot, or nothing.
std::string extension_of(std::string_view path);

}  // namespace snakepit
