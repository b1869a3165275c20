#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace snakepit {

// Trouble with this machine, such as a shortage. It is nobody's loss, and may pass.
class HostError : public std::runtime_error {
 public:
  // `code` is what the protocol and the HTTP API report.
  explicit HostError(const std::string& message, const char* code = "busy")
      : std::runtime_error(message), code_(code) {}

  const char* code() const { return code_; }

 private:
  const char* code_;
};

inline HostError storage_error(const std::string& message) {
  return HostError(message, "storage");
}

// Whether an errno says that this machine has run out of something.
bool is_shortage(int error);

// "cannot <action>: ...", with what is short and the way to get more of it.
HostError host_error(std::string_view action, int error);

// Throws HostError unless a few descriptors are free. Many calls hide that cause behind another.
void check_descriptors(std::string_view action);

}  // namespace snakepit
