#include "snakepit/server/cli/service.hpp"

#include <condition_variable>
#include <cstdlib>
#include <mutex>
#include <thread>

#include <spdlog/spdlog.h>
#include <sys/resource.h>

#include "snakepit/server/queue/subjects.hpp"
#include "snakepit/server/runtime/cores.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

// The usual soft limit of 1,024 descriptors is far below what the server can serve.
void allow_all_descriptors() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

// More threads than cores, so that the system shares time between slow planners.
int planner_threads(const ServiceSettings& settings) {
  return settings.planner_threads > 0 ? settings.planner_threads : std::max(4, 2 * usable_cores());
}

std::unique_ptr<Nats> connect_to_queue(const ServiceSettings& settings, Clock& clock) {
  if (settings.queue.urls.empty()) return nullptr;
  const std::string inbox =
      settings.worker ? worker_subject(settings.worker->id, "reply") : "_INBOX." + random_word(20);
  return std::make_unique<Nats>(clock, settings.queue, inbox);
}

// Ends the process unless it is destroyed within a second. What is stored is safe by then.
std::jthread exit_unless_destroyed_soon(int code) {
  return std::jthread([code](const std::stop_token& destroyed) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_for(lock, destroyed, std::chrono::seconds(1),
                                           [] { return false; });
    if (!destroyed.stop_requested()) std::_Exit(code);
  });
}

}  // namespace

Service::Service(const ServiceSettings& settings)
    : settings_(settings),
      loops_(settings.network_threads),
      nats_(connect_to_queue(settings, loops_)),
      pool_(make_thread_pool(loops_, planner_threads(settings))),
      processes_(loops_, *pool_, settings.arena.limits),
      builds_(
          loops_, *pool_, processes_, settings.arena.limits,
          settings.languages.empty() ? built_in_languages() : read_languages(settings.languages),
          settings.worker ? settings.data : ""),
      http_(loops_, *pool_, settings.arena.limits),
      queues_(loops_),
      store_(settings.uses_data ? std::make_unique<Store>(settings.data, loops_) : nullptr),
      arena_(settings.arena, loops_, *pool_, {processes_, builds_, http_, queues_, store_.get()},
             store_.get(), settings.worker ? nullptr : nats_.get()),
      stop_alarm_(loops_.make_alarm([this] { stop_when_quiet(); })) {
  allow_all_descriptors();
  for (const std::string& secret : {settings.data, settings.queue.credentials, settings.queue.key})
    builds_.hide(secret);
  if (settings.worker)
    worker_.emplace(*settings.worker, arena_.runtime, *nats_, arena_.runner, arena_.matches,
                    builds_);
  // The library never tries again, so whoever started this process has to.
  if (nats_) nats_->on_refused = [this] { shut_down(); };
  loops_.on_stop_signal([this] {
    interrupted_ = true;
    shut_down();
  });
}

Service::~Service() {
  // A planner that is still being set up cannot be called off.
  const std::jthread impatience =
      interrupted_ ? exit_unless_destroyed_soon(settings_.exit_code_if_stuck) : std::jthread();
  // A thread of the pool may be waiting for code.
  if (nats_) nats_->close();
  // No other thread may be using a match when it is destroyed.
  pool_.reset();
  store_.reset();
}

std::string Service::listen() {
  web_ = std::make_unique<WebServer>(settings_.web, arena_, loops_);
  return web_->url();
}

std::string Service::listen_for(bool entrants) {
  if (settings_.web.port < 0) settings_.web.port = entrants ? WebSettings{}.port : 0;
  if (!entrants) return listen();
  try {
    std::string url = listen();
    spdlog::info("remote entrants connect to {}; those who do not come forfeit", url);
    return url;
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(std::string(error.what()) +
                             ", and have the entrants connect there. If they are on a running "
                             "server, use its Host page or API instead");
  }
}

void Service::run() {
  loops_.run();
}

void Service::shut_down() {
  // Bots get their whole time to exit, unless somebody is waiting for us to go.
  const std::chrono::milliseconds for_bots(interrupted_ ? 0 : settings_.arena.limits.exit_ms);
  const TimePoint stop_by = loops_.now() + std::chrono::seconds(3) + for_bots;
  const bool begun = stop_by_.has_value();
  stop_by_ = std::min(stop_by, stop_by_.value_or(stop_by));
  if (begun) return;
  if (worker_) worker_->close();
  arena_.close();
  builds_.close();
  stop_alarm_->set(loops_.now());
}

void Service::stop_when_quiet() {
  const bool ends_sent = arena_.matches.count() == 0;
  const bool last_call = loops_.now() + std::chrono::milliseconds(250) >= stop_by_;
  if ((ends_sent || last_call) && web_) web_->close();
  const bool busy = (web_ && web_->has_websockets()) || (store_ && !store_->idle()) ||
                    processes_.any_running() || http_.any_waiting() || queues_.any_waiting() ||
                    (nats_ && nats_->any_waiting()) || (worker_ && worker_->is_sending());
  if ((ends_sent && !busy) || loops_.now() >= stop_by_) {
    loops_.stop();
  } else {
    stop_alarm_->set(loops_.now() + std::chrono::milliseconds(2));
  }
}

}  // namespace snakepit
