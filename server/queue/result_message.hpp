#pragma once

#include "snakepit/server/match/match_record.hpp"
#include "snakepit/server/referee/job.hpp"

namespace snakepit {

// What a worker sends of a match that it has played to its end.
std::string encode_result(const MatchRecord& record);

struct CheckedResult {
  MatchRecord record;
  // As it stood at the end.
  Game game;
};

// Plays the result's replay again. Of the record, only the logs, times and problems are taken on
// trust. Throws InputError unless it is a true and whole game of that job.
CheckedResult check_result(std::string_view text, const Job& job);

MatchHeader header_of(const Job& job);
// For a job that ends without a result.
MatchRecord aborted_record(const Job& job);

}  // namespace snakepit
