#pragma once

#include "snakepit/server/match/watchable.hpp"
#include "snakepit/server/referee/runner.hpp"
#include "snakepit/server/store/matches.hpp"
#include "snakepit/server/store/store.hpp"

namespace snakepit {

// What anyone may know of a match, as the API gives it.
Json live_summary(const Watchable& match);
Json finished_summary(const MatchRecord& record);

// It is slow for a long match, so it belongs on the store's thread.
StoredMatch stored_form(const MatchRecord& record);
StoredSeatLog stored_form(const SeatLog& log);

// Stores a match before its end is announced. Only the newest `keep` of its kind stay, and `also`
// runs in the same transaction.
Runner::OnRecord archive_in(Store* store, int keep = std::numeric_limits<int>::max(),
                            std::function<void(Database&, const MatchRecord&)> also = {});

void log_not_stored(const MatchRecord& record, const std::optional<Failure>& failure);

}  // namespace snakepit
