#include "snakepit/server/players/bot_spec.hpp"

#include <filesystem>
#include <optional>

#include <fmt/format.h>

#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

constexpr std::size_t longest_command = 60'000;

// Quotes and backslashes work as in a shell. Nothing else does: no shell is run.
std::vector<std::string> split_command(std::string_view command) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (std::size_t i = 0; i < command.size(); ++i) {
    const char letter = command[i];
    if (quote == 0 && trim({&letter, 1}).empty()) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) words.emplace_back();
    const char next = i + 1 < command.size() ? command[i + 1] : '\0';
    if (letter == '\\' && next != 0 &&
        (quote == 0 || (quote == '"' && (next == '"' || next == '\\')))) {
      words.back() += command[++i];
    } else if (letter == quote || (quote == 0 && (letter == '"' || letter == '\''))) {
      quote = quote == 0 ? letter : '\0';
    } else {
      words.back() += letter;
    }
  }
  if (quote != 0 || words.empty() || command.find('\0') != std::string_view::npos) {
    throw InputError("bad_bot",
                     "exec: needs a command with its quotes closed, as in "
                     "exec:python3 bot.py, not " +
                         in_quotes(command));
  }
  if (command.size() > longest_command) {
    throw InputError("bad_bot", fmt::format("an exec: command may have {} bytes", longest_command));
  }
  return words;
}

}  // namespace

BotSpec parse_bot(std::string_view text, const Rules& rules, const std::string& folder) {
  text = trim(text);
  const auto colon = text.find(':');
  const std::string kind = lowercase(trim(text.substr(0, colon)));
  const std::string rest(colon == std::string_view::npos ? "" : trim(text.substr(colon + 1)));
  if (kind == "exec") return {"exec:" + rest, "exec:" + rest, Program{split_command(rest), folder}};
  if (kind == "code") {
    if (rest.empty() || rest.find('\0') != std::string::npos) {
      throw InputError("bad_bot", "code: needs a file, a folder or a zip, as in code:bot.py");
    }
    return {"code:" + rest, "code:" + rest, CodeFile{std::filesystem::path(folder) / rest}};
  }
  if (kind == "entrant") {
    const auto at = rest.rfind('@');
    const auto version =
        at == std::string::npos ? std::nullopt : parse_number<int>(rest.substr(at + 1));
    const std::string name = version ? rest.substr(0, at) : rest;
    if (name.empty() || version.value_or(1) < 1) {
      throw InputError("bad_bot",
                       "entrant: needs a name, as in entrant:ada, or entrant:ada@3 for a version");
    }
    return {"entrant:" + rest, rest, HandedIn{name, version.value_or(0)}};
  }
  if (kind == "remote") {
    if (rest.empty())
      throw InputError("bad_bot", "remote: needs an entrant's name, as in remote:ada");
    return {"remote:" + rest, rest, RemoteBot{rest}};
  }
  if (kind == "http" || kind == "https") {
    const WebAddress address = parse_web_address(text, true);
    return {std::string(text), kind + "://" + address.authority + address.path, address};
  }
  const bool has_port = parse_number<int>(split(rest, '/').front()) &&
                        (kind == "localhost" || kind.find('.') != std::string::npos);
  if (has_port || rest.find('@') != std::string::npos) {
    throw InputError("unknown_bot", "unknown bot " + in_quotes(without_password(text)) +
                                        "; a Battlesnake bot's address begins with http://");
  }
  if (kind.find_first_of("./ ") != std::string::npos) {
    throw InputError(
        "unknown_bot",
        "unknown bot " + in_quotes(text) +
            "; to run a program, put exec: before its command, as in \"exec:python3 bot.py\", "
            "or code: before its file");
  }
  PlannerChoice choice(text);
  choice.check_plays(rules);
  return {choice.name(), choice.name(), choice};
}

}  // namespace snakepit
