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
  struct Job {
    Work work;
    Done done;
  };

  void serve(const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    while (wake_.wait(lock, stop, [this] { return !waiting_.empty(); }) && !stop.stop_requested()) {
      std::vector<Job> jobs = std::exchange(waiting_, {});
      lock.unlock();
      const Failure together = writes_ ? attempt(jobs) : Failure{};
      const bool singly =
          !writes_ || (together && together->code() != "storage" && jobs.size() > 1);
      for (Job& job : jobs) {
        const Failure failure = singly ? attempt({&job, 1}) : together;
        report(std::move(job), failure);
      }
      lock.lock();
    }
  }

  // A failure crosses threads as plain text. Copies of an exception share theirs, behind a count
  // that ThreadSanitizer cannot see.
  void report(Job job, const Failure& failure) {
    referee_.post([&pending = pending_, job = std::move(job), failed = failure.has_value(),
                   code = failure ? failure->code() : std::string(),
                   message = std::string(failure ? failure->what() : "")] {
      --pending;
      job.done(failed ? Failure(InputError(code, message)) : std::nullopt);
    });
  }

  Failure attempt(std::span<Job> jobs) {
    const auto run_all = [&] {
      for (const Job& job : jobs) job.work(database_);
    };
    try {
      writes_ ? database_.transact(run_all) : run_all();
      return std::nullopt;
    } catch (const InputError& error) {
      return error;
    } catch (const std::exception& error) {
      return InputError("internal", error.what());
    }
  }

  Database database_;
  Clock& referee_;
  int& pending_;
  bool writes_;
  std::mutex mutex_;
  std::condition_variable_any wake_;
  std::vector<Job> waiting_;
  std::jthread thread_{[this](const std::stop_token& stop) { serve(stop); }};
};

Store::Store(const std::filesystem::path& folder, Clock& referee)
    : folder_(folder),
      direct_(folder),
      writer_(std::make_unique<DatabaseThread>(folder, referee, pending_, true)),
      reader_(std::make_unique<DatabaseThread>(folder, referee, pending_, false)) {}

Store::~Store() = default;

void Store::write(Work work, Done done) {
  writer_->add(std::move(work), std::move(done));
}

void Store::read(Work work, Done done) {
  reader_->add(std::move(work), std::move(done));
}

std::shared_ptr<void> Store::claim(const std::string& tournament) const {
  const int file = open((folder_ / "running.lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  if (file < 0) {
    throw InputError("storage", "cannot open running.lock in " + folder_.string() + ": " +
                                    std::generic_category().message(errno));
  }
  std::shared_ptr<void> held(static_cast<void*>(new int(file)), [](void* descriptor) {
    close(*static_cast<int*>(descriptor));
    delete static_cast<int*>(descriptor);
  });
  // One byte of the file, which the system frees however the process ends.
  struct flock byte {};
  byte.l_type = F_WRLCK;
  byte.l_start = std::stoll(tournament.substr(0, 11), nullptr, 36);
  byte.l_len = 1;
  return fcntl(file, F_OFD_SETLK, &byte) == 0 ? held : nullptr;
}

}  // namespace snakepit
