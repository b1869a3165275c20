#include "snakepit/server/referee/job.hpp"

#include <filesystem>

#include <nlohmann/json.hpp>

#include "snakepit/protocol/messages/game_json.hpp"

namespace snakepit {

std::string encode(const Job& job) {
  Json json{{"rules", Json(as_json(job.rules))},
            {"pace", name_of(job.timing.pace)},
            {"tick_ms", job.timing.tick.count()},
            {"seed", std::to_string(job.seed)},
            {"kind", job.kind},
            {"tournament", job.tournament},
            {"folder", job.folder},
            {"replay_bytes", job.replay_bytes},
            {"audience_wait_ms", job.audience_wait.count()},
            {"grace_ms", job.grace.count()},
            {"expected_for_ms", job.expected_for.count()}};
  if (job.start_time) json["start_ms"] = job.start_time->count();
  if (const auto& most = job.short_game) {
    json["short_game"] = {{"ticks", most->ticks},
                          {"late_moves", most->late_moves},
                          {"thinking_ms", most->thinking.count()}};
  }
  for (const Entry& entry : job.seats) json["seats"].push_back(entry_json(entry));
  return dump_json(json);
}

Job decode_job(std::string_view text) {
  const Json json = parse_json(text);
  const Field root(json, "bad_job");
  const auto time = [&](const char* key) { return std::chrono::milliseconds(root[key].seed()); };
  Job job{.rules = read_rules(root["rules"]),
          .timing = make_timing(parse_pace(root["pace"].text()), root["tick_ms"].whole(1)),
          .seed = root["seed"].seed(),
          .kind = root["kind"].text(),
          .tournament = root["tournament"].text(),
          .folder = root["folder"].text(),
          .replay_bytes = root["replay_bytes"].seed(),
          .audience_wait = time("audience_wait_ms"),
          .grace = time("grace_ms"),
          .expected_for = time("expected_for_ms")};
  if (root["start_ms"]) job.start_time = time("start_ms");
  if (const Field most = root["short_game"]) {
    job.short_game = {most["ticks"].whole(), most["late_moves"].whole(),
                      std::chrono::milliseconds(most["thinking_ms"].whole())};
  }
  for (const Field& seat : root["seats"].list()) {
    job.seats.push_back(load_entry(seat, job.rules, job.folder));
  }
  return job;
}

// Defaults are left out, since a stored tournament is found again by its exact text.
Json entry_json(const Entry& entry) {
  Json json{{"name", entry.name}, {"bot", entry.bot.text}};
  if (entry.parallel > 1) json["parallel"] = entry.parallel;
  if (const auto* code = entry.bot.as<CodeFile>(); code != nullptr && !code->member.empty())
    json["member"] = code->member;
  if (const auto* client = entry.bot.as<ConnectedClient>()) json["resume"] = client->resume_key;
  return json;
}

Entry load_entry(const Field& entry, const Rules& rules, const std::string& folder) {
  if (entry["resume"]) return entry_for_client(entry["name"].text(), entry["resume"].text());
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
