#include "snakepit/server/code/member.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/runtime/bot_fault.hpp"

namespace snakepit {
namespace {

constexpr std::size_t longest_path = 1024;
constexpr std::size_t longest_path_part = 255;
constexpr std::size_t deepest_path = 32;

bool is_litter_name(std::string_view name) {
  // .bin is npm's folder of links.
  static constexpr auto names =
      std::to_array<std::string_view>({"__macosx",    "__pycache__",
                                       ".bin",        ".cache",
                                       ".directory",  ".ds_store",
                                       ".git",        ".gitattributes",
                                       ".github",     ".gitignore",
                                       ".gitkeep",    ".hg",
                                       ".idea",       ".ipynb_checkpoints",
                                       ".mypy_cache", ".pytest_cache",
                                       ".ruff_cache", ".svn",
                                       ".venv",       ".vs",
                                       ".vscode",     "desktop.ini",
                                       "icon\r",      "thumbs.db",
                                       "venv"});
  return name.starts_with("._") || name.starts_with(".#") ||
         std::ranges::count(names, lowercase(name)) > 0;
}

}  // namespace

std::string plain_path(std::string path) {
  std::ranges::replace(path, '\\', '/');
  std::vector<std::string_view> parts = split(path, '/');
  std::erase_if(parts, [](std::string_view part) { return part.empty() || part == "."; });
  // Some zips list their own top as "/".
  const bool absolute = path.starts_with('/') && !parts.empty();
  return fmt::format("{}{}", absolute ? "/" : "", fmt::join(parts, "/"));
}

bool leaves_folder(std::string_view path) {
  const std::vector<std::string_view> parts = split(path, '/');
  const bool on_drive = parts[0].size() == 2 && parts[0].ends_with(':');
  return path.starts_with('/') || on_drive || std::ranges::count(parts, "..") > 0;
}

bool is_litter(std::string_view path) {
  return !leaves_folder(path) && std::ranges::any_of(split(path, '/'), is_litter_name);
}

void check_member_path(std::string_view path) {
  const auto refuse = [&](std::string_view cause) {
    throw BotFault(fmt::format("has a path that {}: {}", cause, in_quotes(path)));
  };
  const std::vector<std::string_view> parts = split(path, '/');
  if (path.empty()) throw BotFault("has a file without a name");
  if (leaves_folder(path)) refuse("leaves its folder");
  if (path.find('\0') != std::string_view::npos) refuse("holds a NUL");
  if (parts.size() > deepest_path) refuse(fmt::format("is more than {} deep", deepest_path));
  if (path.size() > longest_path ||
      std::ranges::max(parts, {}, &std::string_view::size).size() > longest_path_part) {
    refuse("is too long");
  }
}

std::string extension_of(std::string_view path) {
  return lowercase(std::filesystem::path(path).extension().string());
}

}  // namespace snakepit
