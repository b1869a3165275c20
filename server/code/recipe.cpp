#include "snakepit/server/code/recipe.hpp"

#include <algorithm>
#include <set>

#include <boost/algorithm/string/replace.hpp>
#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/toolchain.hpp"
#include "snakepit/server/runtime/bot_fault.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

namespace fs = std::filesystem;

const Language* language_of(const fs::path& file, const Languages& languages) {
  const std::string extension = lowercase(file.extension().string());
  const auto found = std::ranges::find_if(languages, [&](const Language& language) {
    return std::ranges::count(language.extensions, extension) > 0;
  });
  return found == languages.end() ? nullptr : &*found;
}

bool is_under(const fs::path& file, std::string_view folder) {
  return std::find(file.begin(), file.end(), folder) != file.end();
}

std::string some_of(const std::vector<std::string>& names) {
  constexpr std::size_t most = 8;
  std::string list;
  for (std::size_t i = 0; i < std::min(most, names.size()); ++i) {
    list += (i == 0 ? "" : ", ") + in_quotes(names[i]);
  }
  return names.size() > most ? fmt::format("{} and {} more", list, names.size() - most) : list;
}

BotFault no_source_in(const Source& files, const Languages& languages) {
  std::vector<std::string> names;
  for (const auto& [name, bytes] : files) names.push_back(name);
  std::set<std::string> extensions;
  for (const Language& row : languages)
    extensions.insert(row.extensions.begin(), row.extensions.end());
  return BotFault(fmt::format("has no source file{}; the name of one ends in {}",
                              names.empty() ? "" : ", only " + some_of(names),
                              fmt::join(extensions, " ")));
}

// Those called bot.* or main.* that lie nearest to the top.
std::vector<std::string> named_as_main(std::vector<std::string> sources) {
  std::erase_if(sources, [](const fs::path& file) {
    const std::string stem = lowercase(file.stem().string());
    return stem != "bot" && stem != "main";
  });
  if (sources.empty()) return sources;
  const auto depth = [](const std::string& file) { return std::ranges::count(file, '/'); };
  const auto least = depth(std::ranges::min(sources, {}, depth));
  std::erase_if(sources, [&](const std::string& file) { return depth(file) > least; });
  return sources;
}

std::string find_main(const std::vector<std::string>& sources) {
  const std::vector<std::string> named = named_as_main(sources);
  const std::vector<std::string>& candidates = named.empty() ? sources : named;
  if (candidates.size() == 1) return candidates.front();
  throw BotFault(fmt::format("has no clear main file among {}; {} bot or main, with its extension",
                             some_of(candidates), named.empty() ? "call it" : "call only one"));
}

std::vector<std::string> filled_in(const std::vector<std::string>& command, const Recipe& recipe) {
  const auto as_argument = [&](const fs::path& file) {
    const std::string path = ("." / file).lexically_relative("." / recipe.folder);
    // A compiler would take these for an option, and for a file of options.
    return path.starts_with('-') || path.starts_with('@') ? "./" + path : path;
  };
  std::vector<std::string> words;
  for (const std::string& word : command) {
    if (word == "{sources}") {
      std::ranges::transform(recipe.sources, std::back_inserter(words), as_argument);
    } else {
      words.push_back(boost::replace_all_copy(word, "{main}", as_argument(recipe.main)));
    }
  }
  constexpr std::size_t longest_command = 60'000;
  if (fmt::formatted_size("{}", fmt::join(words, " ")) > longest_command) {
    throw BotFault("has too many source files, or their names are too long");
  }
  return words;
}

std::vector<std::string> sources_among(const Source& files, const Languages& languages) {
  std::vector<std::string> sources;
  for (const auto& [name, bytes] : files) {
    const bool is_its_own = !is_under(name, "node_modules") && !is_under(name, own_folder);
    if (is_its_own && language_of(name, languages) != nullptr) sources.push_back(name);
  }
  if (sources.empty()) throw no_source_in(files, languages);
  return sources;
}

}  // namespace

const Language& find_language(const Source& source, const Languages& languages) {
  return *language_of(find_main(sources_among(source, languages)), languages);
}

Recipe make_recipe(Source source, const Languages& languages) {
  std::erase_if(source, [](const auto& file) { return is_under(file.first, own_folder); });
  Recipe recipe{.files = std::move(source)};
  recipe.sources = sources_among(recipe.files, languages);
  recipe.main = find_main(recipe.sources);
  recipe.folder = fs::path(recipe.main).parent_path();

  const Language& language = *language_of(recipe.main, languages);
  std::erase_if(recipe.sources, [&](const std::string& name) {
    return name == recipe.main || language_of(name, languages) != &language;
  });
  recipe.sources.insert(recipe.sources.begin(), recipe.main);
  for (const std::string& name : recipe.sources)
    recipe.files[name] = as_source_text(recipe.files[name]);
  if (trim(recipe.files[recipe.main]).empty())
    throw BotFault("has nothing in " + in_quotes(recipe.main));

  Toolchain tools = find_toolchain(language);
  recipe.build = std::move(tools.build);
  recipe.run = std::move(tools.run);
  recipe.readable = std::move(tools.readable);
  recipe.socket_pairs = language.socket_pairs;
  if (language.adapt != nullptr) language.adapt(recipe);
  recipe.build = filled_in(recipe.build, recipe);
  recipe.run = filled_in(recipe.run, recipe);
  return recipe;
}

std::string fingerprint_of(const Recipe& recipe) {
  std::string parts = sha256_hex(recipe.folder.string());
  for (const auto* words : {&recipe.build, &recipe.run, &recipe.readable}) {
    for (const std::string& word : *words) parts += sha256_hex(word);
    parts += ' ';
  }
  for (const auto& [name, bytes] : recipe.files) parts += sha256_hex(name) + sha256_hex(bytes);
  return sha256_hex(parts);
}

}  // namespace snakepit
