#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace snakepit {

// A fault in what a user or a bot supplied. The message is for them; the code is the stable one
// that the protocol and the HTTP API report.
class InputError : public std::runtime_error {
 public:
  InputError(std::string code, const std::string& message)
      : std::runtime_error(message), code_(std::move(code)) {}

  const std::string& code() const { return code_; }

 private:
  std::string code_;
};

}  // namespace snakepit
