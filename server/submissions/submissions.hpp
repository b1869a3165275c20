#pragma once

#include <set>

#include "snakepit/server/runtime/runtime.hpp"
#include "snakepit/server/store/store.hpp"
#include "snakepit/server/store/versions.hpp"
#include "snakepit/server/submissions/checks.hpp"

namespace snakepit {

// A file or an archive, as an entrant sent it.
struct Upload {
  std::string entrant;
  std::string filename;
  std::shared_ptr<const std::string> bytes;
};

// Takes the code that entrants hand in, stores it and checks it.
class Submissions {
 public:
  using OnStored = std::function<void(const Version&, const std::optional<Failure>&)>;

  // Versions are checked under `rules`. Those that were left unchecked are checked now. Throws
  // HostError if this machine has no sandbox.
  Submissions(Runtime runtime, Runner& runner, Builds& builds, Store& store, Rules rules,
              Task on_good_version);

  // The check begins once the version is stored.
  void hand_in(const Upload& upload, OnStored on_stored);
  // Plays one game and stores nothing. Throws InputError if this entrant's last is not yet over.
  void try_out(const Upload& upload, const Rules& rules, Seed seed, Checks::Done done);

  // For the versions that wait for the host. It also happens by itself, now and then.
  void check_again();

  const Rules& rules() const { return rules_; }

 private:
  void check(const Version& version);
  void record(Version version, const CheckResult& result);
  void check_later(const Version& version);

  Runtime runtime_;
  Store& store_;
  Rules rules_;
  Task on_good_version_;
  Checks checks_;
  std::set<std::string> trying_;
  std::vector<Version> to_retry_;
  std::unique_ptr<Alarm> retry_alarm_;
};

}  // namespace snakepit
