#pragma once

#include <string>

#include "snakepit/server/runtime/clock.hpp"

// What this process counts, for Prometheus. Like the log it is shared by all, and safe on any
// thread. Labels come from fixed sets, never from a user.
namespace snakepit::metrics {

// How long after it was due a tick at fixed pace was played.
void tick_played(Duration lateness);
// From a turn to the outside player's move.
void move_received(Duration latency);
void move_missed();
void match_started(const std::string& kind);
void match_ended();
void connections_changed(int by);
// The server closed a WebSocket against the client's will.
void connection_dropped(const char* cause);
void refused(const std::string& code);

// What only an arena with --queue has.
struct QueueLevels {
  int workers = 0;
  int slots = 0;
  int jobs_waiting = 0;
  int jobs_playing = 0;
};
void queue_measured(QueueLevels levels);
// A worker's result was accepted, refused or stale, or the worker failed or gave the job back.
void result_came(const char* outcome);

std::string as_text();

}  // namespace snakepit::metrics
