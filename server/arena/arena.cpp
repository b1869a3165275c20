#include "snakepit/server/arena/arena.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/server/runtime/cores.hpp"

namespace snakepit {

namespace {

std::vector<const Ruleset*> ladders_for_handed_in(const ArenaSettings& settings) {
  std::vector<const Ruleset*> rulesets(settings.ladder_rules.size());
  std::ranges::transform(settings.ladder_rules, rulesets.begin(),
                         [](const std::string& name) { return &find_ruleset(name); });
  if (!settings.submissions) rulesets.clear();
  return rulesets;
}

}  // namespace

Arena::Arena(const ArenaSettings& chosen, Clock& clock, ThreadPool& pool,
             BotConnections connections, Store* data, Nats* nats)
    : settings(chosen),
      runtime{clock, pool, settings.limits},
      store(data),
      access(data, settings.operator_token),
      matches(runtime),
      sessions(clock),
      seating(sessions, access, connections),
      runner(runtime, matches, seating),
      queue(nats != nullptr ? std::make_unique<QueueRunner>(runtime, *nats, runner, matches,
                                                            connections.builds, data)
                            : nullptr),
      rated_runner(queue ? static_cast<Runner&>(*queue) : runner),
      matchmaker(runtime, runner, data),
      lobby(clock, matches, runner, !settings.no_exhibitions),
      tournaments({runtime, rated_runner, data},
                  settings.concurrency > 0 ? settings.concurrency : usable_cores()),
      ladder({runtime, rated_runner, data}, ladders_for_handed_in(settings)),
      joins(runtime),
      token_check_(clock.make_alarm([this] { expel_revoked(); })) {
  if (settings.submissions) {
    submissions.emplace(runtime, rated_runner, connections.builds, *data,
                        make_rules({.name = settings.ladder_rules.front()}),
                        [this] { ladder.versions_changed(); });
    if (queue) queue->on_new_worker = [this] { submissions->check_again(); };
  }
  expel_revoked();
}

void Arena::close() {
  tournaments.close();
  matches.close();
  if (queue) queue->close();
}

void Arena::expel_revoked(const Task& then) {
  token_check_->set(runtime.clock.now() + std::chrono::seconds(1));
  if (sessions.connected_entrants().empty()) return then();
  access.refresh([this, then](const std::optional<Failure>& failure) {
    if (failure) spdlog::error("cannot check tokens: {}", failure->what());
    for (const auto& session : sessions.connected_entrants()) {
      if (access.identify_hash(session->token_hash).role != Role::entrant) sessions.expel(session);
    }
    then();
  });
}

}  // namespace snakepit
