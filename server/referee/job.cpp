#include "snakepit/server/referee/job.hpp"

#include <filesystem>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {

std::string new_match_id() {
  return random_word(12);
}

// Defaults are left out, since a stored tournament is found again by its exact text.
Json entry_json(const Entry& entry) {
  Json json{{"name", entry.name}, {"bot", entry.bot.text}};
  if (entry.parallel > 1) json["parallel"] = entry.parallel;
  if (const auto* code = entry.bot.as<CodeFile>(); code != nullptr && !code->member.empty())
    json["member"] = code->member;
  return json;
}

Entry load_entry(const Field& entry, const Rules& rules, const std::string& folder) {
  BotSpec bot = parse_bot(entry["bot"].text(), rules, folder);
  if (auto* code = std::get_if<CodeFile>(&bot.kind)) code->member = entry["member"].text_or("");
  return {entry["name"].text(), bot, entry["parallel"].optional_whole().value_or(1)};
}

std::vector<Entry> parse_entries(std::span<const std::string> bots, const Rules& rules,
                                 int parallel) {
  std::vector<Entry> entries;
  for (const std::string& text : bots) {
    const BotSpec bot = parse_bot(text, rules);
    entries.push_back({bot.name, bot, parallel});
  }
  return entries;
}

Entry entry_for_client(const std::string& name, const std::string& resume_key) {
  return {name, {.name = name, .kind = ConnectedClient{resume_key}}};
}

Entry entry_for_version(const std::string& entrant, int version) {
  return {entrant,
          {fmt::format("entrant:{}@{}", entrant, version), entrant, HandedIn{entrant, version}}};
}

Entry entry_for_member(const std::string& name, const std::string& download,
                       const std::string& member, const std::string& folder) {
  return {name,
          {"code:" + download, name, CodeFile{std::filesystem::path(folder) / download, member}}};
}

bool any_remote(std::span<const Entry> entries) {
  return std::ranges::any_of(
      entries, [](const Entry& entry) { return entry.bot.as<RemoteBot>() != nullptr; });
}

}  // namespace snakepit
