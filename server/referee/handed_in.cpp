#include "snakepit/server/referee/handed_in.hpp"

#include <fmt/format.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/class_folder.hpp"
#include "snakepit/server/store/versions.hpp"

namespace snakepit {

int pinned_version(Database& database, const HandedIn& bot) {
  const auto found = bot.version == 0 ? newest_good_version(database, bot.entrant)
                                      : find_version(database, bot.entrant, bot.version);
  if (found && found->state == "ok") return found->number;
  throw InputError(
      "unknown_bot",
      fmt::format("the entrant {} has handed in no version {}that passed its check",
                  in_quotes(bot.entrant), bot.version == 0 ? "" : fmt::format("{} ", bot.version)));
}

void pin_versions(Database& database, std::span<Entry> entries) {
  for (Entry& entry : entries) {
    if (const auto* bot = entry.bot.as<HandedIn>()) {
      entry.bot = entry_for_version(bot->entrant, pinned_version(database, *bot)).bot;
    }
  }
}

bool any_handed_in(std::span<const Entry> entries) {
  return std::ranges::any_of(
      entries, [](const Entry& entry) { return entry.bot.as<HandedIn>() != nullptr; });
}

LoadSource source_loader(const BotSpec& bot, const Store* store, const Limits& limits) {
  if (const auto* code = bot.as<CodeFile>()) {
    return [file = *code, limits] {
      return file.member.empty() ? read_source(file.path, limits)
                                 : read_class_entry(file.path, file.member, limits);
    };
  }
  return [store, wanted = *bot.as<HandedIn>(), limits] {
    Database database = store->open_directly();
    const Version version = find_version(database, wanted.entrant, wanted.version).value();
    return read_source(version.filename, source_of(database, version), limits);
  };
}

std::optional<Code> code_of(const BotSpec& bot, const Store* store, const Limits& limits) {
  if (const auto* file = bot.as<CodeFile>()) {
    return Code{"code:" + file->path + '\n' + file->member + '\n' + file->fingerprint,
                source_loader(bot, store, limits)};
  }
  if (bot.as<HandedIn>() != nullptr)
    return Code{lowercase(bot.text), source_loader(bot, store, limits), true};
  return bot.as<Code>() != nullptr ? std::optional(*bot.as<Code>()) : std::nullopt;
}

}  // namespace snakepit
