#include "snakepit/server/code/adapters.hpp"

#include <algorithm>
#include <set>

#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/bundled.hpp"
#include "snakepit/server/code/outline.hpp"
#include "snakepit/server/code/toolchain.hpp"
#include "snakepit/server/runtime/bot_fault.hpp"

namespace snakepit {
namespace {

namespace fs = std::filesystem;

using Tokens = std::vector<Token>;

Tokens::const_iterator find_run(const Tokens& tokens, std::initializer_list<std::string_view> run) {
  return std::ranges::search(tokens, run, {}, &Token::text).begin();
}

bool has_run(const Tokens& tokens, std::initializer_list<std::string_view> run) {
  return find_run(tokens, run) != tokens.end();
}

bool has_extension(const fs::path& file, const std::set<std::string>& extensions) {
  return extensions.contains(lowercase(file.extension().string()));
}

template <typename Test>
void leave_out_sources(Recipe& recipe, Test is_left_out) {
  const auto rest = std::remove_if(recipe.sources.begin() + 1, recipe.sources.end(), is_left_out);
  recipe.sources.erase(rest, recipe.sources.end());
}

bool is_es_module(const Tokens& tokens) {
  for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
    if (tokens[i].depth > 0 || (i > 0 && tokens[i - 1].text == ".")) continue;
    if (tokens[i].text == "export" || (tokens[i].text == "import" && tokens[i + 1].text != "("))
      return true;
  }
  return false;
}

// Node 18 goes by package.json alone. Gives the type that the bot's .js files now have.
bool declare_module_type(Recipe& recipe, bool has_module_syntax) {
  const auto parsed = [&](const fs::path& folder) {
    const auto file = recipe.files.find(folder / "package.json");
    auto json =
        nlohmann::json::parse(file == recipe.files.end() ? "" : file->second, nullptr, false);
    return json.is_object() && json["type"] == "module";
  };
  const bool declared = parsed(recipe.folder) || parsed("");
  // Also for CommonJS, so that Node does not look for one above the bot's folder.
  if (!declared) recipe.files["package.json"] = has_module_syntax ? R"({"type": "module"})" : "{}";
  if (!declared && !recipe.folder.empty()) recipe.files.erase(recipe.folder / "package.json");
  return declared || has_module_syntax;
}

struct JavaFile {
  // As in "edu.school.", or empty.
  std::string package;
  std::string public_class;
  // Where its word `public` is.
  std::size_t public_at = 0;
  std::set<std::string> classes;
  std::string main_class;
  bool is_unit_test = false;
};

JavaFile read_java(std::string_view source) {
  static const std::set<std::string_view> kinds{"class", "interface", "enum", "record"};
  const Tokens tokens = outline_of(source);
  JavaFile file{.is_unit_test = has_run(tokens, {"org", ".", "junit"})};
  if (auto word = find_run(tokens, {"package"}); word != tokens.end()) {
    while (++word != tokens.end() && word->text != ";") file.package += word->text;
    file.package += '.';
  }
  std::string current;
  const char* modifier = nullptr;
  for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
    const auto [text, depth] = tokens[i];
    if (depth == 0 && text == "public") modifier = text.data();
    if (depth == 0 && kinds.contains(text) && (i == 0 || tokens[i - 1].text != ".")) {
      current = tokens[i + 1].text;
      file.classes.insert(file.package + current);
      if (modifier == nullptr) continue;
      file.public_class = current;
      file.public_at = std::exchange(modifier, nullptr) - source.data();
    }
    const bool is_main = text == "void" && tokens[i + 1].text == "main" && !current.empty();
    if (is_main && (file.main_class.empty() || current == file.public_class)) {
      file.main_class = file.package + current;
    }
  }
  return file;
}

// javac wants .java in lower case, and lets only a class that is not public differ from its file.
void fit_to_javac(Recipe& recipe, std::string& name) {
  auto file = recipe.files.extract(name);
  file.key() = name = fs::path(name).replace_extension(".java");
  const JavaFile java = read_java(file.mapped());
  if (!java.public_class.empty() && java.public_class != fs::path(name).stem()) {
    file.mapped().replace(java.public_at, std::size("public") - 1, "      ");
  }
  recipe.files.insert(std::move(file));
}

}  // namespace

void adapt_python(Recipe& recipe) {
  recipe.files[recipe.folder / own_folder / "run.py"] = bundled::python_runner;
}

void adapt_javascript(Recipe& recipe) {
  recipe.files[recipe.folder / own_folder / "run.cjs"] = bundled::javascript_runner;
  std::string& main = recipe.files[recipe.main];
  const Tokens tokens = outline_of(main);
  bool is_module = has_extension(recipe.main, {".mjs"});
  if (has_extension(recipe.main, {".js"}))
    is_module = declare_module_type(recipe, is_es_module(tokens));
  recipe.run.emplace_back(is_module ? "module" : "commonjs");
  const bool exports_it = has_run(tokens, {"export", "function", "chooseMove"});
  // Nothing outside a module can reach a function that it does not export.
  if (is_module && !exports_it && has_run(tokens, {"chooseMove"})) {
    main += main.ends_with('\n') ? "" : "\n";
    main += R"(;if (typeof chooseMove === "function") globalThis.chooseMove = chooseMove;)";
  }
}

void adapt_c(Recipe& recipe) {
  std::set<fs::path> included;
  for (auto& [name, text] : recipe.files) {
    if (has_extension(name, {".h", ".hh", ".hpp", ".hxx"})) {
      text = as_source_text(text);
    } else if (std::ranges::count(recipe.sources, name) == 0) {
      continue;
    }
    const Tokens tokens = outline_of(text);
    for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
      const std::string_view next = tokens[i + 1].text;
      if (tokens[i].text != "include" || !next.starts_with('"')) continue;
      included.insert(
          (fs::path(name).parent_path() / next.substr(1, next.size() - 2)).lexically_normal());
    }
  }
  // A test or an older try has a main() of its own.
  const auto has_main = [&](const std::string& name) {
    return has_run(outline_of(recipe.files[name]), {"int", "main", "("});
  };
  const bool main_is_there = has_main(recipe.main);
  leave_out_sources(recipe, [&](const std::string& name) {
    return included.contains(name) || (main_is_there && has_main(name));
  });
  if (has_backtrace_library(recipe.build.front())) {
    recipe.files[recipe.folder / own_folder / "crash.c"] = bundled::crash_handler;
    recipe.build.insert(recipe.build.end(), {".snakepit/crash.c", "-lbacktrace"});
  }
}

void adapt_cpp(Recipe& recipe) {
  adapt_c(recipe);
  const bool uses_library = std::ranges::any_of(recipe.files, [](const auto& file) {
    const auto has = [&](const char* text) { return file.second.find(text) != std::string::npos; };
    return has_extension(file.first, {".cpp", ".cc", ".cxx", ".h", ".hh", ".hpp", ".hxx"}) &&
           (has("snakepit/bots/") || has("snakepit/protocol/"));
  });
  if (!uses_library) return;
  const BotLibrary library = find_bot_library();
  recipe.build.emplace_back("-xnone");
  std::ranges::copy(library.flags, std::back_inserter(recipe.build));
  std::ranges::copy(library.readable, std::back_inserter(recipe.readable));
}

void adapt_java(Recipe& recipe) {
  const JavaFile main = read_java(recipe.files[recipe.main]);
  std::string main_class = main.main_class;
  leave_out_sources(recipe, [&](const std::string& name) {
    const JavaFile other = read_java(recipe.files[name]);
    if (main_class.empty()) main_class = other.main_class;
    return other.is_unit_test || other.classes.contains(main.main_class);
  });
  for (std::string& name : recipe.sources) fit_to_javac(recipe, name);
  recipe.main = recipe.sources.front();

  // Files are read from the top of the packages, as they are on its author's machine.
  std::string package_path = '/' + main.package;
  std::ranges::replace(package_path, '.', '/');
  if (const std::string path = '/' + recipe.folder.string() + '/'; path.ends_with(package_path)) {
    recipe.folder = fs::path(path.substr(0, path.size() - package_path.size())).relative_path();
  }
  // If no main method was seen, javac or java will say best what is wrong.
  if (main_class.empty()) main_class = main.classes.empty() ? "Bot" : *main.classes.begin();
  // java would take these for an option.
  if (main_class.starts_with('-') || main_class.starts_with('@')) {
    throw BotFault("has no class that can be run in " + in_quotes(recipe.main));
  }
  recipe.run.push_back(main_class);
}

}  // namespace snakepit
