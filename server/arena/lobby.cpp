#include "snakepit/server/arena/lobby.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

using namespace std::chrono_literals;

// However fast matches come and go, the list is sent no more often than this.
constexpr auto refresh_interval = 250ms;
constexpr std::size_t matches_listed = 24;

struct Exhibition {
  RulesRequest rules;
  std::vector<std::string> planners;
  int head_start;
};

const std::vector<Exhibition>& exhibition_programme() {
  static const std::vector<Exhibition> programme{
      {{.name = "snek"}, {"marathon", "shortcut", "predictive", "sprint"}, 300},
      {{.name = "battle", .min_food = 6, .map = "rooms"},
       {"hunter", "hunter", "hunter", "hunter"},
       40},
      {{.name = "classic"}, {"sprint", "closed-loop", "repair", "perturbed"}, 200},
  };
  return programme;
}

}  // namespace

Lobby::Lobby(Clock& clock, LiveMatches& matches, Runner& runner, bool exhibitions)
    : clock_(clock),
      matches_(matches),
      runner_(runner),
      exhibitions_(exhibitions),
      alarm_(clock.make_alarm([this] { refresh(); })) {
  matches_.on_change = [this] { refresh_soon(); };
}

void Lobby::enter(const std::shared_ptr<Peer>& peer) {
  visitors_[peer.get()] = peer;
  start_exhibition();
  peer->send(listing());
}

void Lobby::leave(const Peer& peer) {
  if (visitors_.erase(&peer) > 0 && visitors_.empty()) refresh_soon();
}

void Lobby::refresh_soon() {
  alarm_->set(next_refresh_);
}

void Lobby::refresh() {
  next_refresh_ = clock_.now() + refresh_interval;
  if (visitors_.empty()) {
    const auto race = matches_.find(exhibition_);
    if (race && race->audience().size() == 0) runner_.abort(exhibition_);
    return;
  }
  start_exhibition();
  const SharedText message = listing();
  for (const auto& [key, visitor] : visitors_) {
    if (const auto peer = visitor.lock()) peer->send_unhurried(message);
  }
}

void Lobby::start_exhibition() {
  if (!exhibitions_ || matches_.count() > 0) return;
  if (clock_.now() < next_exhibition_) {
    alarm_->set(next_exhibition_);
    return;
  }
  const auto& programme = exhibition_programme();
  const Exhibition& race = programme[exhibitions_held_++ % programme.size()];
  const Rules rules = make_rules(race.rules);
  const Job job{.rules = rules,
                .seed = random_seed(),
                .seats = parse_entries(race.planners, rules),
                .kind = "exhibition",
                .replay_bytes = 0,
                .audience_wait = 10s,
                .head_start = race.head_start};
  try {
    exhibition_ = runner_.start(job, {.on_end = [this](const MatchRecord& /*record*/) {
                                  if (!visitors_.empty()) next_exhibition_ = clock_.now() + 3s;
                                }});
  } catch (const InputError& error) {
    spdlog::debug("no exhibition race: {}", error.what());
  }
}

SharedText Lobby::listing() const {
  const auto matches = matches_.newest(matches_listed);
  std::vector<const MatchHeader*> headers;
  headers.reserve(matches.size());
  for (const auto& match : matches) headers.push_back(&match->header());
  return share(encode_lobby(headers, matches_.count()));
}

}  // namespace snakepit
