#pragma once

#include <string>

#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit {

// An InputError or a HostError, kept for later. It is plain text, because copies of an exception
// share theirs behind a count that ThreadSanitizer cannot see.
class Failure {
 public:
  explicit Failure(const InputError& error) : code_(error.code()), message_(error.what()) {}
  explicit Failure(const HostError& error)
      : host_code_(error.code()), code_(error.code()), message_(error.what()) {}

  // Call it inside a catch. What is neither of the two is a fault of our own.
  static Failure caught() {
    try {
      throw;
    } catch (const InputError& error) {
      return Failure(error);
    } catch (const HostError& error) {
      return Failure(error);
    } catch (const std::exception& error) {
      return Failure(InputError("internal", error.what()));
    }
  }

  bool is_hosts() const { return host_code_ != nullptr; }
  const std::string& code() const { return code_; }
  const std::string& what() const { return message_; }

  [[noreturn]] void raise() const {
    if (is_hosts()) throw HostError(message_, host_code_);
    throw InputError(code_, message_);
  }

 private:
  const char* host_code_ = nullptr;
  std::string code_;
  std::string message_;
};

}  // namespace snakepit
