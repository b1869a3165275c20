#include "snakepit/server/runtime/host_error.hpp"

#include <array>
#include <system_error>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

namespace snakepit {
namespace {

const char* shortage_of(int error) {
  switch (error) {
    case EMFILE:
    case ETOOMANYREFS:
      return "file descriptors; raise `ulimit -n`";
    case ENFILE:
      return "file descriptors; raise fs.file-max";
    case EAGAIN:
      return "processes or threads; raise `ulimit -u`, or the container's limit on them";
    case ENOMEM:
    case ENOBUFS:
      return "memory";
    default:
      return nullptr;
  }
}

}  // namespace

bool is_shortage(int error) {
  return shortage_of(error) != nullptr;
}

HostError host_error(std::string_view action, int error) {
  const std::string problem =
      fmt::format("cannot {}: {}", action, std::generic_category().message(error));
  return HostError(is_shortage(error)
                       ? fmt::format("{}; this machine is out of {}", problem, shortage_of(error))
                       : problem);
}

void check_descriptors(std::string_view action) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw host_error(action, errno);
  for (const int end : ends) close(end);
}

}  // namespace snakepit
