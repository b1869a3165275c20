#pragma once

#include <deque>
#include <map>
#include <set>
#include <variant>

#include "snakepit/server/code/languages.hpp"
#include "snakepit/server/code/source.hpp"
#include "snakepit/server/process/processes.hpp"
#include "snakepit/server/runtime/bot_fault.hpp"

namespace snakepit {

class LazyBuildFolder;

// Files that cannot be read or built.
struct BuildFault : BotFault {
  using BotFault::BotFault;

  // What the compiler printed, if it ran.
  std::vector<std::string> log;
};

using Built = std::variant<Program, BuildFault, HostError>;
// Runs on a thread of the pool, and may throw BotFault or HostError.
using LoadSource = std::function<Source()>;

// A bot's source, wherever it comes from.
struct Code {
  // `load` is skipped if the outcome for this key is still known.
  std::string key;
  LoadSource load;
  // Results are public, so its problem must then quote nothing that it printed.
  bool is_private = false;
  // To build and play under, if not this process's own.
  std::shared_ptr<const Limits> limits;
};

// Turns sources into programs for the sandbox, and builds each distinct one once. Lives on the
// referee's thread. The pool must be destroyed first.
class Builds {
 public:
  using Done = std::function<void(const Built&)>;

  // The bots are kept under `folder`, or under TMPDIR if that is empty.
  Builds(Clock& clock, ThreadPool& pool, Processes& processes, const Limits& limits,
         Languages languages, std::filesystem::path folder = {});
  ~Builds();

  const Limits& limits() const { return limits_; }
  const Languages& languages() const { return languages_; }
  // Throws HostError, which says what this machine lacks.
  void check_sandbox();
  // Keeps every later program from reading this file or folder.
  void hide(const std::filesystem::path& path);

  // A HostError is never remembered. `done` is never called from inside this call.
  void get(const Code& code, Done done);
  // Ends the builds that run. No `done` is called after this.
  void close();

 private:
  struct Bot;
  using BotPtr = std::shared_ptr<Bot>;

  void start_what_fits();
  void load(const BotPtr& bot);
  void take_loaded(const BotPtr& bot);
  void compile(const BotPtr& bot);
  void take_compiled(const BotPtr& bot, std::optional<Built> failure);
  void finish(const BotPtr& bot, Built outcome);
  void hand_out(const BotPtr& bot);
  void forget(const BotPtr& bot);
  void make_room();
  Program program_of(const Bot& bot, bool is_build) const;

  Clock& clock_;
  ThreadPool& pool_;
  Processes& processes_;
  Limits limits_;
  Languages languages_;
  std::unique_ptr<LazyBuildFolder> disk_;
  std::set<std::string> hidden_;
  std::map<std::string, BotPtr> by_key_;
  std::map<std::string, BotPtr> by_fingerprint_;
  // Apart, so that a bot with nothing to compile never waits for one that has.
  std::deque<BotPtr> to_load_;
  std::deque<BotPtr> to_compile_;
  int loading_ = 0;
  std::map<BotPtr, std::unique_ptr<Process>> compiling_;
  // The one that was asked for longest ago comes first.
  std::vector<BotPtr> finished_;
  std::unique_ptr<Alarm> room_alarm_;
  bool sandbox_works_ = false;
  bool closed_ = false;
};

}  // namespace snakepit
