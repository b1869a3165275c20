#include <regex>

#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/api/call.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

Submissions& submissions_of(const Call& call) {
  if (call.arena.submissions) return *call.arena.submissions;
  throw InputError("forbidden",
                   "this server takes no code; its host must start it with --submissions");
}

Upload upload_of(const Call& call) {
  constexpr std::size_t longest_filename = 255;
  const std::string path = call.query("filename");
  const std::string filename = path.substr(path.find_last_of("/\\") + 1);
  if (filename.empty() || filename.size() > longest_filename || printable(filename) != filename) {
    throw InputError("bad_request",
                     R"("filename" must be the file's name, as in ?filename=bot.py)");
  }
  if (call.request.body.empty())
    throw InputError("bad_request", "the body must be the file, but it is empty");
  return {call.caller.name, filename, std::make_shared<const std::string>(call.request.body)};
}

// With the place that the problem names, for an editor to mark.
Json problem_json(const std::string& problem, const std::string& log) {
  static const std::regex place(R"(([^\s:;"]+\.\w+)(?:, line |:)(\d{1,9}))");
  std::smatch found;
  const bool has_place = std::regex_search(problem, found, place);
  return {{"problem", problem},
          {"file", has_place ? found.str(1) : ""},
          {"line", has_place ? std::stoi(found.str(2)) : 0},
          {"log", log}};
}

std::string version_text(const Version& version, const std::string& log) {
  Json json = problem_json(version.problem, log);
  json.update({{"version", version.number},
               {"state", version.state},
               {"filename", version.filename},
               {"created", version.created}});
  return dump_json(json);
}

HttpResponse trial_response(const CheckResult& result) {
  if (result.host_trouble) return error_response(Failure(*result.host_trouble));
  Json json = problem_json(result.problem, result.log);
  json["ok"] = result.ok;
  json["output"] = as_json(result.seat_log)["output"];
  json["replay"] =
      result.replay && result.replay->ticks > 0 ? Json::parse(encode(*result.replay)) : Json();
  return {.body = dump_json(json)};
}

void answer_with_version(const Call& call, HttpResponse (*answer)(Database&, const Version&)) {
  constexpr std::size_t place_of_number = 5;
  call.read([answer, entrant = call.id,
             asked = call.request.path.at(place_of_number)](Database& database) {
    const auto version = find_version(database, entrant, parse_number<int>(asked).value_or(0));
    if (!version) throw not_found("version", asked);
    return answer(database, *version);
  });
}

}  // namespace

void create_version(const Call& call) {
  Submissions& submissions = submissions_of(call);
  submissions.hand_in(
      upload_of(call), [respond = call.respond](const Version& version, const auto& failure) {
        respond(failure ? error_response(*failure)
                        : HttpResponse{.status = 201, .body = version_text(version, "")});
      });
}

void get_version(const Call& call) {
  answer_with_version(call, [](Database& database, const Version& version) {
    return HttpResponse{.body = version_text(version, log_of(database, version))};
  });
}

void get_version_source(const Call& call) {
  answer_with_version(call, [](Database& database, const Version& version) {
    static const std::regex unsafe("[^A-Za-z0-9._-]");
    const std::string filename = std::regex_replace(version.filename, unsafe, "_");
    return HttpResponse{.content_type = "application/octet-stream",
                        .body = source_of(database, version),
                        .headers = {{"Content-Disposition", "attachment; filename=" + filename}}};
  });
}

void create_trial(const Call& call) {
  Submissions& submissions = submissions_of(call);
  const Rules rules =
      call.query("rules").empty() ? submissions.rules() : make_rules({.name = call.query("rules")});
  const Json asked{{"seed", call.query("seed")}};
  const Seed seed =
      call.query("seed").empty() ? random_seed() : Field(asked, "bad_request")["seed"].seed();
  submissions.try_out(upload_of(call), rules, seed,
                      [later = call.detached()](const CheckResult& result) {
                        // Writing the replay takes a while.
                        later.read([result](Database&) { return trial_response(result); });
                      });
}

}  // namespace snakepit
