#include "snakepit/server/runtime/workers.hpp"

#include <ctime>

#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>
#include <sched.h>
#include <unistd.h>

namespace snakepit {
namespace {

Duration thread_cpu_time() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
}

// On Linux this lowers the one thread, so that ticks and sockets get a core first.
int lower_priority(Lane lane) {
  const sched_param none{};
  if (lane == Lane::spare) return sched_setscheduler(0, SCHED_IDLE, &none);
  return lane == Lane::slow ? nice(5) : 0;
}

class WorkerPool final : public Workers {
 public:
  WorkerPool(Clock& referee, int threads)
      : referee_(referee), quick_(threads), slow_(threads), spare_(threads) {}

  void run(Lane lane, Task work, Done done) override {
    auto job = [this, lane, work = std::move(work), done = std::move(done)]() mutable {
      [[maybe_unused]] thread_local const int lowered = lower_priority(lane);
      const Duration before = thread_cpu_time();
      work();
      referee_.post([done = std::move(done), spent = thread_cpu_time() - before] { done(spent); });
    };
    boost::asio::post(lane == Lane::quick ? quick_ : (lane == Lane::slow ? slow_ : spare_),
                      std::move(job));
  }

 private:
  Clock& referee_;
  boost::asio::thread_pool quick_;
  boost::asio::thread_pool slow_;
  boost::asio::thread_pool spare_;
};

}  // namespace

std::unique_ptr<Workers> make_worker_pool(Clock& referee, int threads_per_lane) {
  return std::make_unique<WorkerPool>(referee, threads_per_lane);
}

int usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

}  // namespace snakepit
