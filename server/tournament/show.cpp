#include "snakepit/server/tournament/show.hpp"

#include <nlohmann/json.hpp>

#include "snakepit/server/tournament/standings.hpp"
#include "snakepit/server/tournament/stored_contest.hpp"

namespace snakepit {
namespace {

// A larger round takes several steps.
constexpr std::size_t most_matches_in_a_step = 32;

using StoredFixtures = std::map<long, std::vector<std::string>>;

struct ShowStep {
  std::string round;
  std::vector<std::string> matches;
  bool is_whole = true;
};

// Gives the contest the results of its next step, as far as they are stored.
ShowStep take_show_step(Contest& contest, const StoredFixtures& stored) {
  ShowStep step;
  while (const auto fixture = contest.next_fixture()) {
    const std::string round = contest.round_of(*fixture);
    if (!step.matches.empty() &&
        (round != step.round || step.matches.size() >= most_matches_in_a_step))
      break;
    step.round = round;
    const auto found = stored.find(*fixture);
    step.is_whole = found != stored.end();
    if (!step.is_whole) break;
    Contest::Results results;
    for (const std::string& summary : found->second) {
      results.push_back(results_that_count(summary));
      step.matches.push_back(summary);
    }
    contest.restore(*fixture, results);
  }
  return step;
}

Json report_so_far(const TournamentRecord& record, const Contest& contest) {
  const TournamentRecord so_far{.id = record.id,
                                .secret = record.secret,
                                .state = contest.finished() ? "finished" : "running"};
  Json report = parse_json(finish_report(draft_report(so_far, contest)).report);
  report["name"] = parse_json(record.summary)["name"];
  return report;
}

}  // namespace

std::string show_step(Database& database, const std::string& id, int step) {
  const TournamentRecord record = stored_tournament(database, id);
  StoredFixtures stored;
  each_tournament_match(database, id, [&](long fixture, const std::string& summary) {
    stored[fixture].push_back(summary);
  });
  Contest contest(definition_of(record));
  int reached = 0;
  while (reached < step && !contest.finished() && take_show_step(contest, stored).is_whole)
    ++reached;
  Json json{{"step", reached},
            {"before", report_so_far(record, contest)},
            {"after", nullptr},
            {"matches", Json::array()}};
  const ShowStep next = take_show_step(contest, stored);
  json["round"] = next.round;
  json["state"] = record.state;
  if (!next.is_whole || next.matches.empty()) return dump_json(json);
  json["after"] = report_so_far(record, contest);
  for (const std::string& summary : next.matches) json["matches"].push_back(parse_json(summary));
  return dump_json(json);
}

}  // namespace snakepit
