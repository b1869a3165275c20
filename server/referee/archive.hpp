#pragma once

#include "snakepit/server/referee/live_matches.hpp"
#include "snakepit/server/store/matches.hpp"
#include "snakepit/server/store/store.hpp"

namespace snakepit {

// What anyone may know of a match, as the API gives it. Seed and results come with `with_results`.
std::string match_summary(const Match& match, bool with_results);

// What to store of a match that is over. It is slow for a long one, and safe on the store's thread.
StoredMatch record_of(const Match& match);

// Stores a match before its end is announced. Only the newest `keep` of its kind stay, and `also`
// runs in the same transaction.
LiveMatches::OnOver archive_in(Store* store, int keep = std::numeric_limits<int>::max(),
                               void (*also)(Database&, const Match&) = nullptr);

// Tells the players of a match, and the log, that its result was lost.
void report_not_stored(Match& match, const InputError& failure);

}  // namespace snakepit
