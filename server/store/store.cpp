#include "snakepit/server/store/store.hpp"

#include <condition_variable>
#include <mutex>
#include <span>
#include <thread>
#include <utility>
#include <vector>

#include <fcntl.h>
#include <unistd.h>

namespace snakepit {

// A thread with a connection of its own.
class Store::DatabaseThread {
 public:
  DatabaseThread(const std::filesystem::path& folder, Clock& referee, int& pending, bool writes)
      : database_(folder), referee_(referee), pending_(pending), writes_(writes) {}

  void add(Work work, Done done) {
    ++pending_;
    const std::lock_guard lock(mutex_);
    waiting_.push_back({std::move(work), std::move(done)});
    wake_.notify_one();
  }

 private:
  struct Request {
    Work work;
    Done done;
  };

  void serve(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (wake_.wait(lock, stop, [this] { return !waiting_.empty(); }) && !stop.stop_requested()) {
      std::vector<Request> requests = std::exchange(waiting_, {});
      lock.unlock();
      const auto together = writes_ ? attempt(requests) : std::nullopt;
      // One request that is refused must not take the others with it.
      const bool singly = !writes_ || (together && !together->is_hosts() && requests.size() > 1);
      for (Request& request : requests) {
        auto failure = singly ? attempt({&request, 1}) : together;
        referee_.post(
            [&pending = pending_, request = std::move(request), failure = std::move(failure)] {
              --pending;
              request.done(failure);
            });
      }
      lock.lock();
    }
  }

  std::optional<Failure> attempt(std::span<Request> requests) {
    const auto run_all = [&] {
      for (const Request& request : requests) request.work(database_);
    };
    try {
      writes_ ? database_.transact(run_all) : run_all();
      return std::nullopt;
    } catch (const std::exception&) {
      return Failure::caught();
    }
  }

  Database database_;
  Clock& referee_;
  int& pending_;
  bool writes_;
  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::vector<Request> waiting_;
  std::jthread thread_{[this](const std::stop_token& stop) { serve(stop); }};
};

Store::Store(const std::filesystem::path& folder, Clock& referee)
    : folder_(folder),
      writer_(std::make_unique<DatabaseThread>(folder, referee, pending_, true)),
      reader_(std::make_unique<DatabaseThread>(folder, referee, pending_, false)),
      quick_reader_(std::make_unique<DatabaseThread>(folder, referee, pending_, false)) {}

Store::~Store() = default;

void Store::write(Work work, Done done) {
  writer_->add(std::move(work), std::move(done));
}

void Store::read(Work work, Done done) {
  reader_->add(std::move(work), std::move(done));
}

void Store::look_up(Work work, Done done) {
  quick_reader_->add(std::move(work), std::move(done));
}

Descriptor Store::claim(std::int64_t number) const {
  Descriptor file(open((folder_ / "running.lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  if (!file) throw host_error("open running.lock in " + folder_.string(), errno);
  // One byte of the file, which the system frees however the process ends.
  const struct flock byte {
    .l_type = F_WRLCK, .l_start = number, .l_len = 1
  };
  return fcntl(file.get(), F_OFD_SETLK, &byte) == 0 ? std::move(file) : Descriptor();
}

}  // namespace snakepit
