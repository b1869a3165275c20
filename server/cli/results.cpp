#include "snakepit/server/cli/results.hpp"

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/report/table.hpp"

namespace snakepit {

std::string format_results(std::vector<PlayerResult> results) {
  std::ranges::stable_sort(results, {}, &PlayerResult::rank);
  Table rows{{"Rank", "Player", "Score", "Length", "Moves", "Late", "End"}};
  for (const PlayerResult& result : results) {
    rows.push_back({std::to_string(result.rank), result.name, std::to_string(result.score),
                    std::to_string(result.length), std::to_string(result.moves),
                    std::to_string(result.late_moves), std::string(name_of(result.reason))});
  }
  return format_table(rows, "rlrrrrl");
}

std::string format_problems(const std::vector<PlayerResult>& results) {
  std::string text;
  for (const PlayerResult& result : results) {
    if (!result.problem.empty())
      text += in_quotes(result.name) + ' ' + printable(result.problem) + '\n';
  }
  return text;
}

}  // namespace snakepit
