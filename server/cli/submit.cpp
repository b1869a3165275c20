#include <iostream>
#include <thread>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/cli/one_request.hpp"
#include "snakepit/server/code/zip.hpp"
#include "snakepit/server/runtime/files.hpp"

namespace snakepit {
namespace {

// Its name and its bytes. A folder goes as a zip.
std::pair<std::string, std::string> file_to_hand_in(const std::filesystem::path& path) {
  // The server has the say on how much it takes.
  constexpr int most_bytes = 1 << 30;
  if (!is_directory(path)) return {path.filename(), read_file(path, most_bytes)};
  try {
    return {"bot.zip", as_zip(read_source(path, {.max_source_bytes = most_bytes,
                                                 .max_unpacked_bytes = most_bytes}))};
  } catch (const BotFault& fault) {
    throw std::runtime_error(in_quotes(path.string()) + ' ' + fault.what());
  }
}

Json call_api(const SubmitFlags& flags, const std::string& path, const std::string& body = "",
              const std::string& query = "") {
  WebAddress address = parse_web_address(flags.server);
  // A bot's own address will do too.
  if (address.path.ends_with("/ws")) address.path.erase(address.path.rfind('/'));
  address.path += "/api/v1/" + path;
  address.ends_with_slash = false;
  address.query = query;
  const HttpReply reply =
      request_and_wait(address, body, std::chrono::minutes(1), std::string(trim(flags.token)));
  if (!reply.failure.empty()) {
    throw std::runtime_error(
        fmt::format("no answer from {}: {}", address.authority, reply.failure));
  }
  Json json = Json::accept(reply.body) ? parse_json(reply.body) : Json();
  if (reply.status / 100 == 2 && json.is_object()) return json;
  throw std::runtime_error(json.contains("message") && path != "me"
                               ? Field(json, "bad_reply")["message"].text()
                               : fmt::format("{} is no Snakepit server that takes code (status {})",
                                             address.authority, reply.status));
}

}  // namespace

int run_submit(const SubmitFlags& flags) {
  const std::string token(trim(flags.token));
  if (token.empty() || printable(token) != token) {
    throw InputError("usage", "set SNAKEPIT_TOKEN to the token that you got when you joined");
  }
  const auto [filename, bytes] = file_to_hand_in(flags.path);
  if (bytes.empty()) throw std::runtime_error(in_quotes(flags.path) + " is empty");
  const Json caller = call_api(flags, "me");
  const std::string name = Field(caller, "bad_reply")["name"].text();
  if (name.empty())
    throw InputError("bad_token", "SNAKEPIT_TOKEN is not the token of any entrant there");

  const std::string versions = "entrants/" + percent_encoded(name) + "/versions";
  Json reply = call_api(flags, versions, bytes, "?filename=" + percent_encoded(filename));
  const Field version(reply, "bad_reply");
  const int number = version["version"].whole();
  std::cerr << "Handed in version " << number << " as " << in_quotes(name) << ". Checking it.\n";
  while (version["state"].text() == "checking" && version["problem"].text().empty()) {
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
    reply = call_api(flags, fmt::format("{}/{}", versions, number));
  }

  const std::string state = version["state"].text();
  const std::string problem = printable(version["problem"].text());
  const std::string log = state == "failed" ? version["log"].text() : "";
  for (const std::string_view line : split(log, '\n')) {
    if (!line.empty()) std::cout << printable(line) << '\n';
  }
  std::cout << fmt::format("Version {}: {}{}\n", number, printable(state),
                           problem.empty() ? "" : "; it " + problem);
  return state == "ok" ? exit_done : exit_failed;
}

}  // namespace snakepit
