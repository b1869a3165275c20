#include "snakepit/server/tournament/bot_versions.hpp"

#include <nlohmann/json.hpp>

#include "snakepit/server/referee/handed_in.hpp"
#include "snakepit/server/runtime/files.hpp"

namespace snakepit {
namespace {

// The files that a command names. A runtime elsewhere on the machine is not one of them.
Source files_of(const Program& program, const Limits& limits) {
  Source files;
  for (const std::string& word : program.command) {
    const auto path = (std::filesystem::path(program.folder) / word).lexically_normal();
    const bool is_runtime =
        &word == &program.command.front() && !path.string().starts_with(program.folder);
    if (std::error_code ignored; is_runtime || !is_regular_file(path, ignored)) continue;
    try {
      files[word] = read_file(path, limits.max_unpacked_bytes);
    } catch (const InputError& unreadable) {
      files[word] = unreadable.what();
    }
  }
  return files;
}

}  // namespace

Json current_version(Database& database, const BotSpec& bot, const Limits& limits) {
  if (const auto* handed_in = bot.as<HandedIn>()) return pinned_version(database, *handed_in);
  if (const auto* program = bot.as<Program>()) return fingerprint_of(files_of(*program, limits));
  if (bot.as<CodeFile>() == nullptr) return nullptr;
  try {
    return fingerprint_of(source_loader(bot, nullptr, limits)());
  } catch (const BotFault& broken) {
    return fingerprint_of(Source{{"", broken.what()}});
  }
}

Json current_versions(Database& database, std::span<const Entry> players, const Limits& limits) {
  Json versions = Json::object();
  for (const Entry& player : players)
    versions[player.name] = current_version(database, player.bot, limits);
  return versions;
}

void use_versions(Definition& definition, const Json& versions) {
  for (Entry& player : definition.players) {
    const Field version = Field(versions, "storage")[player.name];
    if (auto* code = std::get_if<CodeFile>(&player.bot.kind)) {
      code->fingerprint = version.text_or("");
    } else if (const auto* bot = player.bot.as<HandedIn>()) {
      player.bot = entry_for_version(bot->entrant, version.whole()).bot;
    }
  }
}

}  // namespace snakepit
