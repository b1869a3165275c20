#include "snakepit/server/runtime/thread_pool.hpp"

#include <algorithm>

#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>
#include <sched.h>
#include <unistd.h>

#include "snakepit/bots/search/deadline.hpp"

namespace snakepit {
namespace {

// On Linux this lowers the one thread, so that ticks and sockets get a core first.
int lower_priority(Lane lane) {
  const sched_param none{};
  if (lane == Lane::spare) return sched_setscheduler(0, SCHED_IDLE, &none);
  return lane == Lane::slow ? nice(5) : 0;
}

cpu_set_t allowed_cores() {
  cpu_set_t cores;
  CPU_ZERO(&cores);
  sched_getaffinity(0, sizeof cores, &cores);
  return cores;
}

// Even spare work makes a core look taken, and the system then moves the referee to a busier one.
void keep_off(int core, cpu_set_t cores) {
  if (core >= 0) CPU_CLR(core, &cores);
  if (CPU_COUNT(&cores) > 0) sched_setaffinity(0, sizeof cores, &cores);
}

class AsioPool final : public ThreadPool {
 public:
  AsioPool(Clock& referee, int threads)
      : referee_(referee), quick_(threads), slow_(threads), spare_(threads) {}

  void run(Lane lane, Task work, Done done) override {
    auto job = [this, lane, referees_core = sched_getcpu(), work = std::move(work),
                done = std::move(done)]() mutable {
      [[maybe_unused]] thread_local const int lowered = lower_priority(lane);
      if (lane == Lane::spare) keep_off(referees_core, cores_);
      const Duration before = thread_cpu_time();
      work();
      referee_.post([done = std::move(done), spent = thread_cpu_time() - before] { done(spent); });
    };
    boost::asio::post(lane == Lane::quick ? quick_ : (lane == Lane::slow ? slow_ : spare_),
                      std::move(job));
  }

 private:
  Clock& referee_;
  cpu_set_t cores_ = allowed_cores();
  boost::asio::thread_pool quick_;
  boost::asio::thread_pool slow_;
  boost::asio::thread_pool spare_;
};

}  // namespace

std::unique_ptr<ThreadPool> make_thread_pool(Clock& referee, int threads_per_lane) {
  return std::make_unique<AsioPool>(referee, threads_per_lane);
}

}  // namespace snakepit
