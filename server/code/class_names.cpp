#include "snakepit/server/code/class_names.hpp"

#include <algorithm>
#include <climits>
#include <cwctype>
#include <map>
#include <regex>
#include <set>

#include <boost/locale/encoding_utf.hpp>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/member.hpp"
#include "snakepit/server/code/utf8_locale.hpp"

namespace snakepit {
namespace {

bool name_fits(const std::string& name, const std::regex& pattern, std::smatch& parts) {
  // std::regex takes stack for each character.
  return name.size() <= 2 * std::size_t{NAME_MAX} && std::regex_match(name, parts, pattern);
}

std::string without_extension(std::string name) {
  name.resize(name.size() - extension_of(name).size());
  return extension_of(name) == ".tar" ? without_extension(name) : name;
}

std::string visible_name(std::string_view name, std::size_t most) {
  std::string visible;
  for (name = first_characters(trim(name), most); !name.empty();) {
    const std::string_view character = first_characters(name, 1);
    visible += printable(character) == character ? character : "_";
    name.remove_prefix(character.size());
  }
  return std::string(trim(visible));
}

// Needs a Utf8Locale.
std::wstring caseless(const std::string& name) {
  std::wstring wide = boost::locale::conv::utf_to_utf<wchar_t>(name);
  for (wchar_t& letter : wide) letter = static_cast<wchar_t>(std::towlower(letter));
  return wide;
}

std::string numbered_name(const std::string& name, int number, std::size_t most) {
  std::string digits = std::to_string(number);
  if (digits.size() + 1 >= most) return digits;
  return visible_name(name, most - digits.size() - 1) + '-' + digits;
}

}  // namespace

HandIn read_hand_in_name(const std::string& name, bool is_folder) {
  static const std::regex moodle(R"((.+?)_(\d+)_assignsubmission_([a-z]+)(?:_(.*))?)");
  // An upload's number is long, which tells it from a date or a version in a plain name.
  static const std::regex canvas(
      R"((.+?)(?:_LATE|_late)?_(\d+)_(?:(\d{3,18})_(.+)|(?:text|link)\.html))");
  std::smatch parts;
  if (name_fits(name, moodle, parts)) {
    return {.key = parts.format("$1_$2_assignsubmission_*"),
            .student = parts[1],
            .own_name = parts[3] == "file" ? std::optional(parts.str(4)) : std::nullopt};
  }
  if (!is_folder && name_fits(name, canvas, parts)) {
    return {.key = parts.format("$1_$2_*"),
            .student = parts[1],
            .own_name = parts[4].matched ? std::optional(parts.str(4)) : std::nullopt,
            .upload = parse_number<std::uint64_t>(parts.str(3)).value_or(0)};
  }
  return {.key = name, .student = is_folder ? name : without_extension(name), .own_name = name};
}

std::string without_copy_number(const std::string& name) {
  static const std::regex copy(R"((.+?)(?:-\d{1,2})+(\.[^.]+))");
  std::smatch parts;
  return name_fits(name, copy, parts) ? parts.format("$1$2") : name;
}

void settle_names(std::vector<ClassEntry>& entries, const Limits& limits) {
  const Utf8Locale locale;
  // Everybody's own name is taken first, so that no numbered name displaces one.
  std::set<std::wstring> taken;
  std::vector<ClassEntry*> repeats;
  for (ClassEntry& entry : entries) {
    entry.name = visible_name(entry.name, limits.max_name);
    if (entry.name.empty()) entry.name = "_";
    if (!taken.insert(caseless(entry.name)).second) repeats.push_back(&entry);
  }
  std::map<std::wstring, int> repeats_of;
  for (ClassEntry* entry : repeats) {
    const std::string name = entry->name;
    do {
      entry->name = numbered_name(name, ++repeats_of[caseless(name)] + 1, limits.max_name);
    } while (!taken.insert(caseless(entry->name)).second);
  }
  std::ranges::sort(entries, {}, [](const ClassEntry& entry) { return caseless(entry.name); });
}

}  // namespace snakepit
