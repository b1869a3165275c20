#include "snakepit/server/tournament/toml_file.hpp"

#include <map>
#include <set>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/runtime/toml_text.hpp"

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
  const auto number =
      numbers.contains(key) || std::ranges::count(rule_options(), key, &RuleOption::name) > 0
          ? parse_number<long>(word)
          : std::nullopt;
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

}  // namespace

Definition read_toml_definition(std::string_view text, const std::string& file,
                                const Limits& limits, DefinitionSource source) {
  const toml::table table = parse_toml(text, file, "bad_tournament");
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
