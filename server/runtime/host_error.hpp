#pragma once

#include <stdexcept>
#include <string_view>

namespace snakepit {

// Trouble with this machine, such as a shortage. It is nobody's loss, and may pass.
class HostError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Whether an errno says that this machine has run out of something.
bool is_shortage(int error);

// "cannot <action>: ...", with what is short and the way to get more of it.
HostError host_error(std::string_view action, int error);

// Throws HostError unless a few descriptors are free. Many calls hide that cause behind another.
void check_descriptors(std::string_view action);

}  // namespace snakepit
