#include "snakepit/server/runtime/metrics.hpp"

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>

namespace snakepit::metrics {
namespace {

struct Meters {
  template <typename Meter>
  prometheus::Family<Meter>& family(prometheus::detail::Builder<Meter> builder,
                                    const std::string& name, const char* help) {
    return builder.Name("snakepit_" + name).Help(help).Register(registry);
  }

  prometheus::Histogram& times(const std::string& name, const char* help) {
    const prometheus::Histogram::BucketBoundaries seconds{
        0.0001, 0.00025, 0.0005, 0.001, 0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 5};
    return family(prometheus::BuildHistogram(), name, help).Add({}, seconds);
  }

  using Counters = prometheus::Family<prometheus::Counter>;

  prometheus::Registry registry;
  prometheus::Histogram& lateness =
      times("tick_lateness_seconds", "How long after it was due a fixed tick was played");
  prometheus::Histogram& latency =
      times("move_latency_seconds", "From a turn to an outside player's move");
  prometheus::Counter& late_moves =
      family(prometheus::BuildCounter(), "late_moves_total", "Ticks that a player had no move for")
          .Add({});
  prometheus::Gauge& live_matches =
      family(prometheus::BuildGauge(), "live_matches", "Matches being played").Add({});
  prometheus::Gauge& connections =
      family(prometheus::BuildGauge(), "connections", "Open connections").Add({});
  Counters& matches = family(prometheus::BuildCounter(), "matches_total", "Matches started");
  Counters& drops =
      family(prometheus::BuildCounter(), "drops_total", "WebSockets that the server cut off");
  Counters& refusals = family(prometheus::BuildCounter(), "refusals_total",
                              "Messages and requests that got an error");
  Counters& results =
      family(prometheus::BuildCounter(), "worker_results_total", "What workers sent back");

  using Gauges = prometheus::Family<prometheus::Gauge>;
  Gauges& workers = family(prometheus::BuildGauge(), "workers", "Workers of this release");
  Gauges& slots =
      family(prometheus::BuildGauge(), "worker_slots", "Matches that they can play at once");
  Gauges& jobs_waiting =
      family(prometheus::BuildGauge(), "jobs_waiting", "Jobs that no worker has");
  Gauges& jobs_playing = family(prometheus::BuildGauge(), "jobs_playing", "Jobs that workers have");

  // A counter that starts at zero shows its first rise.
  Meters() {
    matches.Add({{"kind", "guest"}});
    drops.Add({{"cause", "unread"}});
    refusals.Add({{"code", "limit"}});
  }
};

Meters& meters() {
  static Meters all;
  return all;
}

double in_seconds(Duration time) {
  return std::chrono::duration<double>(time).count();
}

}  // namespace

void tick_played(Duration lateness) {
  meters().lateness.Observe(in_seconds(lateness));
}

void move_received(Duration latency) {
  meters().latency.Observe(in_seconds(latency));
}

void move_missed() {
  meters().late_moves.Increment();
}

void match_started(const std::string& kind) {
  meters().matches.Add({{"kind", kind}}).Increment();
  meters().live_matches.Increment();
}

void match_ended() {
  meters().live_matches.Decrement();
}

void connections_changed(int by) {
  meters().connections.Increment(by);
}

void connection_dropped(const char* cause) {
  meters().drops.Add({{"cause", cause}}).Increment();
}

void refused(const std::string& code) {
  meters().refusals.Add({{"code", code}}).Increment();
}

void queue_measured(QueueLevels levels) {
  meters().workers.Add({}).Set(levels.workers);
  meters().slots.Add({}).Set(levels.slots);
  meters().jobs_waiting.Add({}).Set(levels.jobs_waiting);
  meters().jobs_playing.Add({}).Set(levels.jobs_playing);
}

void result_came(const char* outcome) {
  meters().results.Add({{"outcome", outcome}}).Increment();
}

std::string as_text() {
  return prometheus::TextSerializer().Serialize(meters().registry.Collect());
}

}  // namespace snakepit::metrics
