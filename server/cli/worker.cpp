#include <array>
#include <filesystem>

#include <unistd.h>

#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/runtime/cores.hpp"
#include "snakepit/server/runtime/secrets.hpp"

namespace snakepit {
namespace {

std::string host_name() {
  std::array<char, 256> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

// The arena has judged each job by its own limits, which come with the job.
void make_room_for_any_job(Limits& limits) {
  limits.max_tick_ms = limits.max_cells = limits.max_tick_rate = std::numeric_limits<int>::max();
  limits.max_message_bytes = 1024 * 1024;
}

}  // namespace

int run_worker(ServiceSettings settings) {
  if (settings.queue.urls.empty()) {
    throw InputError("usage", "a worker needs --queue, as in --queue nats://HOST:4222");
  }
  WorkerSettings& worker = settings.worker.value();
  worker.id = random_word(12);
  if (worker.name.empty()) worker.name = host_name();
  if (worker.slots == 0) worker.slots = usable_cores();
  make_room_for_any_job(settings.arena.limits);
  if (!settings.data.empty()) std::filesystem::create_directories(settings.data);
  settings.uses_data = false;
  settings.exit_code_if_stuck = exit_done;

  Service service(settings);
  service.run();
  return service.interrupted() ? exit_done : exit_failed;
}

}  // namespace snakepit
