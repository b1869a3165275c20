#include "snakepit/server/submissions/submissions.hpp"

#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/referee/handed_in.hpp"
#include "snakepit/server/runtime/cores.hpp"

namespace snakepit {
namespace {

constexpr std::chrono::seconds retry_interval{30};
// Most games are over by then, and their replay and output still fit on a page.
constexpr int trial_ticks = 2000;

void check_space(Database& database, const Upload& upload, const Limits& limits) {
  const SpaceUsed used = space_used_by(database, upload.entrant);
  if (used.versions_in_the_last_hour >= limits.max_versions_an_hour) {
    throw too_many(limits, &Limits::max_versions_an_hour,
                   "you have handed in too many versions in the last hour");
  }
  if (used.bytes + std::ssize(*upload.bytes) > limits.max_entrant_bytes) {
    throw InputError("too_large",
                     limit_passed(limits, &Limits::max_entrant_bytes,
                                  "your versions would take too many bytes; ask the host for more")
                         .what());
  }
}

}  // namespace

Submissions::Submissions(Runtime runtime, Runner& runner, Builds& builds, Store& store, Rules rules,
                         Task on_good_version)
    : runtime_(runtime),
      store_(store),
      rules_(std::move(rules)),
      on_good_version_(std::move(on_good_version)),
      // More than the cores, since a bot that hangs holds its place without using one.
      checks_(runtime.clock, runner, builds, 2 * usable_cores()),
      retry_alarm_(runtime.clock.make_alarm([this] { check_again(); })) {
  builds.check_sandbox();
  Database database = store.open_directly();
  for (const Version& version : unchecked_versions(database)) check(version);
}

void Submissions::hand_in(const Upload& upload, OnStored on_stored) {
  const auto version = std::make_shared<Version>();
  store_.write(
      [version, upload, &limits = runtime_.limits](Database& database) {
        check_space(database, upload, limits);
        *version = add_version(database, upload.entrant, upload.filename, *upload.bytes);
      },
      [this, version, on_stored = std::move(on_stored)](const std::optional<Failure>& failure) {
        if (!failure) check(*version);
        on_stored(*version, failure);
      });
}

void Submissions::try_out(const Upload& upload, const Rules& rules, Seed seed, Checks::Done done) {
  if (!trying_.insert(upload.entrant).second) {
    throw InputError("too_many", "your last try is still being played; wait for it to end");
  }
  checks_.build_and_play(
      {.entry = entry_for_version(upload.entrant, 0),
       .rules = rules,
       .seed = seed,
       .ticks = trial_ticks},
      [upload, limits = runtime_.limits] {
        return read_source(upload.filename, *upload.bytes, limits);
      },
      [this, entrant = upload.entrant, done = std::move(done)](const CheckResult& result) {
        trying_.erase(entrant);
        done(result);
      });
}

void Submissions::check(const Version& version) {
  const Entry entry = entry_for_version(version.entrant, version.number);
  checks_.build_and_play({.entry = entry, .rules = rules_},
                         source_loader(entry.bot, &store_, runtime_.limits),
                         [this, version](const CheckResult& result) { record(version, result); });
}

void Submissions::record(Version version, const CheckResult& result) {
  version.state = result.host_trouble ? "checking" : (result.ok ? "ok" : "failed");
  version.problem = result.host_trouble
                        ? std::string("waits for the host: ") + result.host_trouble->what()
                        : result.problem;
  spdlog::log(result.host_trouble ? spdlog::level::warn : spdlog::level::info,
              "version {} of {} {}", version.number, in_quotes(version.entrant),
              result.host_trouble ? version.problem : "is checked: " + version.state);
  store_.write(
      [version, log = result.log](Database& database) { update_version(database, version, log); },
      [this, version](const std::optional<Failure>& failure) {
        if (failure || version.state == "checking") return check_later(version);
        if (version.state == "ok") on_good_version_();
      });
}

void Submissions::check_again() {
  for (const Version& version : std::exchange(to_retry_, {})) check(version);
}

void Submissions::check_later(const Version& version) {
  if (to_retry_.empty()) retry_alarm_->set(runtime_.clock.now() + retry_interval);
  to_retry_.push_back(version);
}

}  // namespace snakepit
