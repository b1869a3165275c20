#include "snakepit/server/code/languages.hpp"

#include <set>

#include <fmt/format.h>

#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/adapters.hpp"
#include "snakepit/server/runtime/files.hpp"
#include "snakepit/server/runtime/toml_text.hpp"

namespace snakepit {

Languages built_in_languages() {
  return {
      {.name = "Python",
       .extensions = {".py"},
       .run = {"python3", "-I", "-B", ".snakepit/run.py", "{main}"},
       .reads = {"/etc/python3*"},
       .package = "python3",
       .adapt = adapt_python},
      {.name = "JavaScript",
       .extensions = {".js", ".mjs", ".cjs"},
       .run = {"node", "--no-warnings", ".snakepit/run.cjs", "{main}"},
       .reads = {"/etc/ssl/openssl.cnf", "/usr/share/nodejs"},
       .package = "nodejs",
       .adapt = adapt_javascript},
      {.name = "C",
       .extensions = {".c"},
       .build = {"gcc", "-O2", "-g1", "-pthread", "-fmax-errors=20", "-o", ".snakepit/bot", "-xc",
                 "{sources}", "-lm"},
       .run = {".snakepit/bot"},
       .package = "gcc",
       .adapt = adapt_c},
      {.name = "C++",
       .extensions = {".cpp", ".cc", ".cxx"},
       .build = {"g++", "-std=gnu++20", "-O2", "-g1", "-pthread", "-fmax-errors=20", "-o",
                 ".snakepit/bot", "-xc++", "{sources}"},
       .run = {".snakepit/bot"},
       .package = "g++",
       .adapt = adapt_cpp},
      {.name = "Java",
       .extensions = {".java"},
       .build = {"javac", "-J-XX:-UsePerfData", "-J-XX:+UseSerialGC", "-J-XX:TieredStopAtLevel=1",
                 "-encoding", "UTF-8", "-proc:none", "-d", ".snakepit", "{sources}"},
       // Java's own warnings would go to stdout, which is for moves.
       .run = {"java", "-XX:-UsePerfData", "-XX:+UseSerialGC", "-Xlog:disable",
               "-XX:+DisplayVMOutputToStderr", "-cp", ".snakepit:."},
       .reads = {"/etc/java*", "/usr/share/java"},
       .package = "default-jdk-headless",
       .socket_pairs = true,
       .adapt = adapt_java},
  };
}

namespace {

class LanguageFile {
 public:
  explicit LanguageFile(std::string file) : file_(std::move(file)) {}

  Languages read(const toml::table& top) {
    Languages rows;
    for (const auto& [key, value] : top) {
      if (lowercase(key.str()) != "languages" || !value.is_array_of_tables()) {
        reject(value, "write [[languages]] above each language");
      }
      for (const toml::node& row : *value.as_array()) rows.push_back(read_row(*row.as_table()));
    }
    if (rows.empty()) reject(top, "there is no language; write [[languages]] above each one");
    return rows;
  }

 private:
  Language read_row(const toml::table& table) {
    Language row;
    for (const auto& [written, value] : table) {
      const std::string key = lowercase(written.str());
      if (key == "name") {
        row.name = read_text(value, key);
      } else if (key == "package") {
        row.package = read_text(value, key);
      } else if (key == "extensions") {
        row.extensions = read_extensions(value);
      } else if (key == "build") {
        row.build = read_command(value, key);
      } else if (key == "run") {
        row.run = read_command(value, key);
      } else if (key == "reads") {
        row.reads = read_paths(value);
      } else if (key == "socket_pairs") {
        if (!value.is_boolean()) reject(value, "\"socket_pairs\" is true or false");
        row.socket_pairs = value.value_or(false);
      } else {
        reject(value, unknown_word("key", key,
                                   {"name", "extensions", "build", "run", "reads", "package",
                                    "socket_pairs"}));
      }
    }
    if (row.name.empty()) reject(table, "this language needs a \"name\"");
    if (row.extensions.empty()) reject(table, "this language needs \"extensions\"");
    if (row.run.empty()) reject(table, "this language needs \"run\"");
    return row;
  }

  std::string read_text(const toml::node& node, const std::string& key) const {
    const std::string text = node.value_or(std::string());
    if (trim(text).empty() || text.find('\0') != std::string::npos) {
      reject(node, in_quotes(key) + " takes text in quotes, which must not be empty");
    }
    return std::string(trim(text));
  }

  std::vector<std::string> read_list(const toml::node& node, const std::string& key) const {
    if (!node.is_array()) reject(node, in_quotes(key) + R"( must be a list, as in ["a", "b"])");
    std::vector<std::string> words;
    for (const toml::node& item : *node.as_array()) words.push_back(read_text(item, key));
    return words;
  }

  std::vector<std::string> read_extensions(const toml::node& node) {
    std::vector<std::string> extensions = read_list(node, "extensions");
    for (std::string& extension : extensions) {
      extension = lowercase(extension.starts_with('.') ? extension : '.' + extension);
      if (extension.size() == 1 || extension.find_first_of("./* ,", 1) != std::string::npos) {
        reject(node, "an extension is like \".rb\", not " + in_quotes(extension));
      }
      if (!extensions_.insert(extension).second)
        reject(node, in_quotes(extension) + " is given twice");
    }
    return extensions;
  }

  std::vector<std::string> read_command(const toml::node& node, const std::string& key) const {
    std::vector<std::string> words = read_list(node, key);
    if (!words.empty() && !words.front().starts_with('/') &&
        words.front().find(' ') != std::string::npos) {
      reject(node, R"(give each word of a command by itself, as in ["ruby", "{main}"])");
    }
    for (const std::string& word : words) {
      const bool is_blank = word.starts_with('{') && word.find('}') == word.size() - 1;
      if (is_blank && word != "{main}" && word != "{sources}") {
        reject(node, unknown_word("placeholder", word, {"{main}", "{sources}"}));
      }
      if (!is_blank && word.find("{sources}") != std::string::npos) {
        reject(node, "{sources} must be a word by itself");
      }
    }
    return words;
  }

  std::vector<std::string> read_paths(const toml::node& node) const {
    std::vector<std::string> paths = read_list(node, "reads");
    for (const std::string& path : paths) {
      if (!path.starts_with('/')) reject(node, in_quotes(path) + " must begin with /");
    }
    return paths;
  }

  [[noreturn]] void reject(const toml::node& node, const std::string& problem) const {
    throw InputError("bad_file", fmt::format("{}:{}: {}", file_,
                                             std::max(1U, node.source().begin.line), problem));
  }

  std::string file_;
  std::set<std::string> extensions_;
};

}  // namespace

Languages read_languages(const std::filesystem::path& file) {
  constexpr std::size_t most_bytes = 1 << 20;
  const std::string text = read_text_file(file, most_bytes);
  Languages rows = LanguageFile(file).read(parse_toml(text, file, "bad_file"));
  std::ranges::move(built_in_languages(), std::back_inserter(rows));
  return rows;
}

}  // namespace snakepit
