#include "snakepit/server/store/writer_queue.hpp"

#include <thread>

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

namespace snakepit {

WriterQueue::WriterQueue(const std::filesystem::path& folder)
    : folder_(open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)) {}

WriterQueue::~WriterQueue() {
  if (folder_ >= 0) close(folder_);
}

void WriterQueue::wait_turn(std::chrono::milliseconds patience,
                            const std::function<void()>& take_lock) const {
  const auto give_up = std::chrono::steady_clock::now() + patience;
  while (flock(folder_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK &&
         std::chrono::steady_clock::now() < give_up) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  try {
    take_lock();
  } catch (...) {
    flock(folder_, LOCK_UN);
    throw;
  }
  flock(folder_, LOCK_UN);
}

}  // namespace snakepit
