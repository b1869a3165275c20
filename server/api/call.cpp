#include "snakepit/server/api/call.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

std::pair<Store::Work, Store::Done> answering(std::function<HttpResponse(Database&)> answer,
                                              const Respond& respond) {
  const auto response = std::make_shared<HttpResponse>();
  return {
      [response, answer = std::move(answer)](Database& database) { *response = answer(database); },
      [response, respond](const std::optional<Failure>& failure) {
        respond(failure ? error_response(*failure) : std::move(*response));
      }};
}

}  // namespace

std::string Call::query(const std::string& key) const {
  const auto found = request.query.find(key);
  return found == request.query.end() ? "" : found->second;
}

int Call::number(const std::string& key, int usual, int least, int most) const {
  if (query(key).empty()) return usual;
  const auto value = parse_number<int>(query(key));
  if (value && *value >= least && *value <= most) return *value;
  throw InputError("bad_request", fmt::format("\"{}\" must be from {} to {}, not {}", key, least,
                                              most, in_quotes(query(key))));
}

bool Call::flag(const std::string& key) const {
  const std::string word = lowercase(query(key));
  if (word.empty() || word == "false" || word == "true") return word == "true";
  throw InputError("bad_request",
                   fmt::format("\"{}\" must be true or false, not {}", key, in_quotes(word)));
}

Call Call::detached() const {
  static const HttpRequest gone;
  return {arena, gone, id, respond, caller};
}

Paging Call::paging() const {
  Paging paging{.limit = limit()};
  if (query("cursor").empty()) return paging;
  const auto before = parse_number<std::int64_t>(query("cursor"));
  if (!before) throw InputError("bad_request", R"("cursor" must be the "next" of an earlier page)");
  paging.before = *before;
  return paging;
}

Json Call::json_body() const {
  return parse_json(request.body, arena.settings.limits.max_depth);
}

void Call::read(std::function<HttpResponse(Database&)> answer) const {
  auto [work, done] = answering(std::move(answer), respond);
  arena.store->read(std::move(work), std::move(done));
}

void Call::write(std::function<HttpResponse(Database&)> answer) const {
  auto [work, done] = answering(std::move(answer), respond);
  arena.store->write(std::move(work), std::move(done));
}

HttpResponse page_response(const char* name, Json items, std::optional<std::int64_t> next) {
  return {.body = dump_json(
              {{name, std::move(items)}, {"next", next ? Json(std::to_string(*next)) : Json()}})};
}

HttpResponse page_response(const char* name, const Page& page) {
  Json items = Json::array();
  for (const std::string& summary : page.summaries) items.push_back(Json::parse(summary));
  return page_response(name, std::move(items), page.next);
}

void check_requested_bot(const Arena& arena, const BotSpec& bot) {
  if (bot.as<HandedIn>() != nullptr && !arena.submissions) {
    throw InputError("forbidden",
                     "entrant: bots need a server that was started with --submissions");
  }
  arena.seating.check(bot);
}

InputError not_found(const char* what, const std::string& id) {
  return {"not_found", fmt::format("there is no {} {}", what, in_quotes(id))};
}

}  // namespace snakepit
