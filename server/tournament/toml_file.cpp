#include "snakepit/server/tournament/toml_file.hpp"

#include <map>
#include <regex>
#include <set>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <toml++/toml.h>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

// games = "2" can only mean 2.
Json without_needless_quotes(const std::string& text, std::string_view path) {
  static const std::set<std::string_view> numbers{"games",         "rounds",  "tick_ms", "start_ms",
                                                  "grace_seconds", "width",   "height",  "timeout",
                                                  "max_ticks",     "parallel"};
  const std::string_view key = path.substr(path.rfind('.') + 1);
  const std::string word = lowercase(trim(text));
  if (key == "solid_tail" && (word == "true" || word == "false")) return word == "true";
  const auto number = numbers.contains(key) ? parse_number<long>(word) : std::nullopt;
  return number ? Json(*number) : Json(text);
}

// Turns TOML into JSON, with keys in lower case, and remembers each one's line.
class TomlLines {
 public:
  explicit TomlLines(std::string file) : file_(std::move(file)) {}

  Json convert(const toml::node& node, const std::string& path) {
    if (!lines_.emplace(path, node.source().begin.line).second) {
      throw InputError("bad_tournament", fmt::format("{}:{}: {} is given twice", file_,
                                                     node.source().begin.line, in_quotes(path)));
    }
    if (const auto* table = node.as_table()) {
      Json object = Json::object();
      for (const auto& [key, value] : *table) {
        const std::string name = lowercase(key.str());
        object[name] = convert(value, path.empty() ? name : fmt::format("{}.{}", path, name));
      }
      return object;
    }
    if (const auto* array = node.as_array()) {
      Json list = Json::array();
      for (const auto& item : *array)
        list.push_back(convert(item, fmt::format("{}[{}]", path, list.size())));
      return list;
    }
    if (const auto* text = node.as_string()) return without_needless_quotes(text->get(), path);
    if (const auto* whole = node.as_integer()) return whole->get();
    if (const auto* number = node.as_floating_point()) return number->get();
    if (const auto* flag = node.as_boolean()) return flag->get();
    throw InputError("bad_tournament", locate(path) + "put a date or time in quotes");
  }

  // A key that is missing is laid at its table.
  std::string locate(const std::string& key) const {
    for (const std::string& path : {key, key.substr(0, key.rfind('.'))}) {
      if (lines_.contains(path)) return fmt::format("{}:{}: ", file_, lines_.at(path));
    }
    return file_ + ": ";
  }

 private:
  std::string file_;
  std::map<std::string, unsigned> lines_;
};

const char* toml_advice(std::string_view line) {
  if (line.find("“") != std::string_view::npos) return "; use straight quotes";
  if (line.find('\\') != std::string_view::npos)
    return "; put text with backslashes in 'single quotes'";
  if (trim(line) == "[players]") return "; write [[players]] above each player";
  if (!trim(line).starts_with('[') && line.find_first_of("\"'") == std::string_view::npos) {
    return "; a line is like key = \"text\" or key = 10";
  }
  return "";
}

// Text that is pasted from a web page or a word processor has spaces that only look like spaces.
std::string with_plain_spaces(std::string text) {
  for (const std::string_view odd :
       {"\u00A0", "\u2002", "\u2003", "\u2007", "\u2009", "\u202F", "\u3000", "\u200B", "\uFEFF"}) {
    const bool has_width = odd != "\u200B" && odd != "\uFEFF";
    boost::replace_all(text, odd, has_width ? " " : "");
  }
  return text;
}

// TOML's integers end at 2^63, and half of all seeds are larger.
std::string with_seed_in_quotes(std::string_view text) {
  static const std::regex large_seed(R"(^([ \t]*["']?seed["']?[ \t]*=[ \t]*)([0-9]{19,})\b)",
                                     std::regex::icase);
  constexpr std::size_t longest_seed_line = 200;
  std::string mended;
  for (const std::string_view line : split(text, '\n')) {
    mended += line.size() > longest_seed_line
                  ? std::string(line)
                  : std::regex_replace(std::string(line), large_seed, "$1\"$2\"");
    mended += '\n';
  }
  return mended;
}

// A file that is TOML as it stands is never mended.
toml::table parse_mending(std::string_view text) {
  try {
    return toml::parse(text);
  } catch (const toml::parse_error&) {
    return toml::parse(with_seed_in_quotes(with_plain_spaces(std::string(text))));
  }
}

// The parser recurses once for each part of a dotted key, without a limit.
void check_key_depth(const std::vector<std::string_view>& lines, const std::string& file) {
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (std::ranges::count(lines[i], '.') <= 256) continue;
    throw InputError("bad_tournament",
                     fmt::format("{}:{}: a line may have 256 dots at most", file, i + 1));
  }
}

}  // namespace

Definition read_toml_definition(std::string_view text, const std::string& file,
                                const Limits& limits, DefinitionSource source) {
  const std::vector<std::string_view> rows = split(text, '\n');
  check_key_depth(rows, file);
  toml::table table;
  try {
    table = parse_mending(text);
  } catch (const toml::parse_error& error) {
    const std::size_t line = std::clamp<std::size_t>(error.source().begin.line, 1, rows.size());
    const bool encoding = error.description().find("utf-8") != std::string_view::npos;
    throw InputError(
        "bad_tournament",
        fmt::format("{}:{}: {}{}", file, line, printable(error.description()),
                    encoding ? "; save the file as UTF-8" : toml_advice(rows[line - 1])));
  }
  TomlLines lines(file);
  const Json json = lines.convert(table, "");
  if (json.contains("players") && json["players"].is_object()) {
    throw InputError("bad_tournament",
                     lines.locate("players") + "write [[players]] above each player");
  }
  source.locate = [&](const std::string& key) { return lines.locate(key); };
  return read_definition(json, limits, source);
}

}  // namespace snakepit
