#include "snakepit/server/match/timetable.hpp"

#include <algorithm>

namespace snakepit {
namespace {

// This many ticks in one millisecond do not hold each other up.
constexpr long roomy = 4;
constexpr int fewest_telling_ticks = 1000;
constexpr long busy_messages = 5000;

long millisecond_of(std::chrono::milliseconds period, TimePoint time) {
  return time.time_since_epoch() % period / std::chrono::milliseconds(1);
}

}  // namespace

TimePoint Timetable::book(std::chrono::milliseconds period, TimePoint now) {
  Bookings& bookings = by_period_[period];
  // Some millisecond always has no more than the mean.
  const long full = std::max(roomy, bookings.total / period.count() + 1);
  TimePoint begin = now;
  while (bookings.by_millisecond[millisecond_of(period, begin)] >= full) {
    begin = std::chrono::floor<std::chrono::milliseconds>(begin) + std::chrono::milliseconds(1);
  }
  ++bookings.by_millisecond[millisecond_of(period, begin)];
  ++bookings.total;
  return begin;
}

void Timetable::cancel(std::chrono::milliseconds period, TimePoint begin) {
  Bookings& bookings = by_period_.at(period);
  const long place = millisecond_of(period, begin);
  if (--bookings.by_millisecond.at(place) == 0) bookings.by_millisecond.erase(place);
  if (--bookings.total == 0) by_period_.erase(period);
}

void Timetable::tick_played(Duration lateness, long messages, TimePoint now) {
  constexpr std::chrono::seconds window{1};
  if (now >= counting_since_ + window) {
    const bool overloaded = ticks_ >= fewest_telling_ticks && 2 * late_ticks_ > ticks_;
    overloaded_until_ = overloaded ? counting_since_ + 3 * window : TimePoint{};
    counting_since_ = now;
    messages_ = ticks_ = late_ticks_ = 0;
  }
  ++ticks_;
  messages_ += messages;
  if (messages_ >= busy_messages) busy_until_ = now + 2 * window;
  if (lateness > std::chrono::milliseconds(limits_.max_lateness_ms)) ++late_ticks_;
}

}  // namespace snakepit
