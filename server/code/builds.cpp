#include "snakepit/server/code/builds.hpp"

#include <fmt/ranges.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/code/build_folder.hpp"
#include "snakepit/server/code/build_log.hpp"
#include "snakepit/server/process/environment.hpp"
#include "snakepit/server/runtime/files.hpp"

namespace snakepit {

struct Builds::Bot {
  std::vector<std::string> keys;
  Limits limits;
  std::vector<Done> waiting;
  std::optional<Built> outcome;
  // Each Program holds a copy, so the count says whether its files are in use.
  std::shared_ptr<const void> lease = std::make_shared<int>();
  BuildLog log;

  // The pool sets these.
  LoadSource load;
  std::optional<Built> load_failure;
  int landlock_abi = 0;
  Recipe recipe;
  std::string fingerprint;
  std::filesystem::path home;
  std::uintmax_t bytes = 0;
};

Builds::Builds(Clock& clock, ThreadPool& pool, Processes& processes, const Limits& limits,
               Languages languages, std::filesystem::path folder)
    : clock_(clock),
      pool_(pool),
      processes_(processes),
      limits_(limits),
      languages_(std::move(languages)),
      disk_(std::make_unique<LazyBuildFolder>(std::move(folder))),
      room_alarm_(clock.make_alarm([this] { make_room(); })) {}

Builds::~Builds() = default;

void Builds::check_sandbox() {
  if (!sandbox_works_) snakepit::check_sandbox();
  sandbox_works_ = true;
}

void Builds::hide(const std::filesystem::path& path) {
  if (!path.empty()) hidden_.insert(absolute(path));
}

void Builds::get(const Code& code, Done done) {
  if (closed_) return;
  BotPtr& bot = by_key_[code.key];
  if (!bot) {
    bot = std::make_shared<Bot>(
        Bot{.keys = {code.key}, .limits = code.limits ? *code.limits : limits_, .load = code.load});
    to_load_.push_back(bot);
  }
  bot->waiting.push_back(std::move(done));
  clock_.post([this, bot] { bot->outcome ? hand_out(bot) : start_what_fits(); });
}

void Builds::close() {
  closed_ = true;
  compiling_.clear();
}

void Builds::start_what_fits() {
  for (; !closed_ && !to_load_.empty() && loading_ < limits_.builds_at_once; to_load_.pop_front()) {
    load(to_load_.front());
  }
  for (; !closed_ && !to_compile_.empty() && std::ssize(compiling_) < limits_.builds_at_once;
       to_compile_.pop_front()) {
    compile(to_compile_.front());
  }
}

void Builds::load(const BotPtr& bot) {
  ++loading_;
  const auto work = [this, &bot = *bot] {
    try {
      bot.landlock_abi = landlock_abi();
      Recipe recipe = make_recipe(bot.load(), languages_);
      bot.home = disk_->get().lay_out(recipe);
      bot.bytes = disk_space_of(bot.home, UINTMAX_MAX);
      bot.fingerprint =
          fingerprint_of(recipe) + fmt::format("{}", fmt::join(changed_limits(bot.limits), " "));
      recipe.files.clear();
      bot.recipe = std::move(recipe);
    } catch (const BotFault& fault) {
      bot.load_failure = BuildFault(fault.what());
    } catch (const HostError& trouble) {
      bot.load_failure = HostError(trouble.what(), trouble.code());
    } catch (const std::exception& trouble) {
      bot.load_failure = HostError(trouble.what());
    }
  };
  pool_.run(Lane::slow, work, [this, bot](Duration /*cpu_time*/) {
    --loading_;
    bot->load = nullptr;
    take_loaded(bot);
    start_what_fits();
  });
}

void Builds::take_loaded(const BotPtr& bot) {
  if (bot->load_failure) return finish(bot, *bot->load_failure);
  const auto [known, is_new] = by_fingerprint_.emplace(bot->fingerprint, bot);
  if (is_new)
    return bot->recipe.build.empty() ? finish(bot, Program{}) : to_compile_.push_back(bot);

  const BotPtr same = known->second;
  const std::string key = bot->keys.front();
  std::ranges::move(bot->waiting, std::back_inserter(same->waiting));
  bot->fingerprint.clear();
  forget(bot);
  by_key_[key] = same;
  same->keys.push_back(key);
  if (same->outcome) hand_out(same);
}

void Builds::compile(const BotPtr& bot) {
  const auto add_to_log = [bot](std::string_view line) { bot->log.add(line); };
  const auto on_end = [this, bot](const std::string& how, const std::string& /*advice*/) {
    if (how == "exited with code 0") return take_compiled(bot, std::nullopt);
    BuildFault fault(bot->log.problem(how));
    fault.log = bot->log.lines();
    take_compiled(bot, fault);
  };
  compiling_[bot] = processes_.start(
      program_of(*bot, true),
      {.on_output = add_to_log,
       .on_error_output = add_to_log,
       .on_end = on_end,
       .on_host_trouble = [this, bot](const HostError& trouble) { take_compiled(bot, trouble); }});
}

void Builds::take_compiled(const BotPtr& bot, std::optional<Built> failure) {
  compiling_.erase(bot);
  bot->log = {};
  const auto tidy = [&bot = *bot, failed = failure.has_value()] {
    remove_folder(failed ? bot.home : bot.home / bot.recipe.folder / scratch_folder);
    make_runnable(bot.home);
    bot.bytes = disk_space_of(bot.home, UINTMAX_MAX);
  };
  pool_.run(Lane::slow, tidy, [this, bot, failure = std::move(failure)](Duration /*cpu_time*/) {
    finish(bot, failure.value_or(Program{}));
  });
  start_what_fits();
}

void Builds::finish(const BotPtr& bot, Built outcome) {
  bot->outcome = std::move(outcome);
  std::holds_alternative<HostError>(*bot->outcome) ? forget(bot) : finished_.push_back(bot);
  hand_out(bot);
  make_room();
}

void Builds::hand_out(const BotPtr& bot) {
  if (std::erase(finished_, bot) > 0) finished_.push_back(bot);
  // A program is made afresh, since more may have been hidden.
  const Built built =
      std::holds_alternative<Program>(*bot->outcome) ? program_of(*bot, false) : *bot->outcome;
  for (const Done& done : std::exchange(bot->waiting, {})) {
    if (!closed_) done(built);
  }
}

void Builds::forget(const BotPtr& bot) {
  for (const std::string& key : bot->keys) by_key_.erase(key);
  by_fingerprint_.erase(bot->fingerprint);
  if (bot->home.empty()) return;
  pool_.run(
      Lane::slow, [home = bot->home] { remove_folder(home); }, [](Duration /*cpu_time*/) {});
}

void Builds::make_room() {
  // This also bounds how many failures are remembered.
  constexpr std::uintmax_t least_cost = 64 * 1024;
  const auto cost = [&](const BotPtr& bot) { return std::max(least_cost, bot->bytes); };
  std::uintmax_t total = 0;
  for (const BotPtr& bot : finished_) total += cost(bot);
  const auto most = static_cast<std::uintmax_t>(limits_.build_cache_mb) << 20U;
  for (auto bot = finished_.begin(); bot != finished_.end() && total > most;) {
    if ((*bot)->lease.use_count() > 1 || !(*bot)->waiting.empty()) {
      ++bot;
      continue;
    }
    total -= cost(*bot);
    forget(*bot);
    bot = finished_.erase(bot);
  }
  // The rest are playing.
  if (total > most) room_alarm_->set(clock_.now() + std::chrono::seconds(1));
}

Program Builds::program_of(const Bot& bot, bool is_build) const {
  const std::string folder = bot.recipe.folder.empty() ? bot.home : bot.home / bot.recipe.folder;
  const int memory_mb = is_build ? bot.limits.build_memory_mb : bot.limits.bot_memory_mb;
  Sandbox sandbox{.home = bot.home,
                  .readable = bot.recipe.readable,
                  .hidden = {hidden_.begin(), hidden_.end()},
                  .environment = sandbox_environment(memory_mb),
                  .landlock_abi = bot.landlock_abi,
                  .memory_mb = memory_mb,
                  .tasks = is_build ? bot.limits.build_processes : bot.limits.bot_threads,
                  .socket_pairs = bot.recipe.socket_pairs,
                  .is_build = is_build,
                  .build_seconds = bot.limits.build_seconds,
                  .build_disk_mb = bot.limits.build_disk_mb};
  // All of TMPDIR, where other arenas keep their bots too.
  sandbox.hidden.push_back(bot.home.parent_path().parent_path());
  const std::string scratch = fmt::format("{}/{}", folder, scratch_folder);
  sandbox.environment.push_back("HOME=" + (is_build ? scratch : folder));
  if (is_build) sandbox.environment.push_back("TMPDIR=" + scratch);
  return {is_build ? bot.recipe.build : bot.recipe.run, folder, std::move(sandbox), bot.lease};
}

}  // namespace snakepit
