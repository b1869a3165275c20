#include "snakepit/server/code/class_folder.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/archive.hpp"
#include "snakepit/server/code/class_names.hpp"
#include "snakepit/server/code/folder.hpp"
#include "snakepit/server/code/source_builder.hpp"

namespace snakepit {
namespace {

constexpr int most_wrapping_folders = 16;

bool is_zipped(const std::filesystem::path& download) {
  std::error_code ignored;
  return !is_directory(download, ignored);
}

void visit_download(const std::filesystem::path& download, const MemberVisitor& visit) {
  is_zipped(download) ? visit_zip_file(download, visit) : visit_folder(download, visit);
}

// Hidden files, and the lists that a course's site adds.
bool is_no_entry(std::string_view name) {
  const std::string lower = lowercase(name);
  return name.empty() || name.starts_with('.') || is_litter(name) || lower == "index.html" ||
         lower == "index.htm" || (lower.starts_with("grades") && lower.ends_with(".csv"));
}

// The file or folder directly in `wrapper` that a member is, or lies in. A wrapper is empty, or
// ends with a slash.
struct TopItem {
  std::string name;
  bool is_folder = false;
};

TopItem top_item(const Member& member, const std::string& wrapper) {
  const std::size_t end = member.path.find('/', wrapper.size());
  return {member.path.substr(wrapper.size(), end - wrapper.size()),
          member.is_folder || end != std::string::npos};
}

// What lies directly in the wrapper, and whether each is a folder. A path that leaves the wrapper
// at once is in nobody's folder, so it goes to `strays`.
std::map<std::string, bool> items_in(const std::filesystem::path& download,
                                     const std::string& wrapper, std::set<std::string>& strays) {
  std::map<std::string, bool> items;
  visit_download(download, [&](const Member& member) {
    if (member.path.starts_with(wrapper)) {
      const TopItem item = top_item(member, wrapper);
      if (member.path.starts_with('/') || leaves_folder(item.name)) {
        if (!member.is_folder) strays.insert(member.path);
      } else if (!is_no_entry(item.name)) {
        items[item.name] |= item.is_folder;
      }
    }
    return wrapper.starts_with(member.path + '/');
  });
  return items;
}

bool is_main_file(const std::pair<const std::string, bool>& item) {
  const std::string name = lowercase(item.first);
  return !item.second && (name.starts_with("bot.") || name.starts_with("main."));
}

std::vector<ClassEntry> unsettled_entries(const std::filesystem::path& download) {
  std::string wrapper;
  std::set<std::string> strays;
  std::map<std::string, bool> items = items_in(download, wrapper, strays);
  for (int depth = 0; depth < most_wrapping_folders && items.size() == 1; ++depth) {
    const auto [name, is_folder] = *items.begin();
    if (!is_folder || read_hand_in_name(name, true).key != name) break;
    std::map<std::string, bool> inner = items_in(download, wrapper + name + '/', strays);
    // A main file shows a class of one, except in the folder that zipping a class puts around it.
    const bool zipped_class = depth == 0 && is_zipped(download) && inner.size() > 1;
    if (!zipped_class && std::ranges::any_of(inner, is_main_file)) break;
    wrapper += name + '/';
    items = std::move(inner);
  }

  std::vector<ClassEntry> entries;
  std::set<std::string> keys;
  for (const auto& [name, is_folder] : items) {
    const HandIn hand_in = read_hand_in_name(name, is_folder);
    if (keys.insert(hand_in.key).second)
      entries.push_back({hand_in.student, wrapper + hand_in.key});
  }
  for (const std::string& path : strays) {
    entries.push_back({std::filesystem::path(path).stem().string(), path});
  }
  return entries;
}

// Of the copies of a file, the newest gets the name that its author gave it.
void restore_canvas_names(Source& files,
                          const std::map<std::uint64_t, std::string, std::greater<>>& uploads) {
  std::set<std::string> restored;
  for (const auto& [upload, name] : uploads) {
    const std::string original = without_copy_number(name);
    if (!restored.insert(original).second || original == name) continue;
    if (auto copy = files.extract(name)) files[original] = std::move(copy.mapped());
  }
}

}  // namespace

std::vector<ClassEntry> list_class(const std::filesystem::path& folder_or_zip,
                                   const Limits& limits) {
  try {
    std::vector<ClassEntry> entries = unsettled_entries(folder_or_zip);
    if (entries.empty()) throw BotFault("holds no bots");
    settle_names(entries, limits);
    return entries;
  } catch (const BotFault& fault) {
    throw InputError("bad_file",
                     fmt::format("{} {}", printable(folder_or_zip.string()), fault.what()));
  }
}

Source read_class_entry(const std::filesystem::path& folder_or_zip, const std::string& member,
                        const Limits& limits) {
  if (leaves_folder(member)) check_member_path(member);
  const std::string wrapper = member.substr(0, member.rfind('/') + 1);
  // All of the entry's paths start so, which spares reading most names in a large class.
  const std::string start = member.substr(0, member.find('_', wrapper.size()));
  SourceBuilder builder(limits);
  std::map<std::uint64_t, std::string, std::greater<>> uploads;
  visit_download(folder_or_zip, [&](const Member& found) {
    if (!found.path.starts_with(start)) return wrapper.starts_with(found.path + '/');
    const TopItem item = top_item(found, wrapper);
    const HandIn hand_in = read_hand_in_name(item.name, item.is_folder);
    if (wrapper + hand_in.key != member || !hand_in.own_name) return false;
    if (hand_in.upload != 0) uploads[hand_in.upload] = *hand_in.own_name;
    const std::string below = found.path.substr(wrapper.size() + item.name.size());
    return builder.add(plain_path("./" + *hand_in.own_name + below), found);
  });
  Source files = builder.take_files();
  if (files.size() == 1 &&
      std::cmp_greater(files.begin()->second.size(), limits.max_source_bytes)) {
    throw source_over_limit(limits, &Limits::max_source_bytes);
  }
  restore_canvas_names(files, uploads);
  return unwrap_source(std::move(files), limits);
}

}  // namespace snakepit
