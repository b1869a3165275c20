#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <unordered_map>

#include "snakepit/server/runtime/limits.hpp"

namespace snakepit {

// Counts open connections, in all and per address, and what they are uploading. Safe on any thread.
class ConnectionCounter : public std::enable_shared_from_this<ConnectionCounter> {
 public:
  // The connection counts until this is destroyed.
  using Ticket = std::shared_ptr<void>;

  explicit ConnectionCounter(const Limits& limits) : limits_(limits) {}

  // An empty address counts toward the total alone. Throws InputError with the code `busy`.
  Ticket admit(const std::string& address);
  // Room for a large body, until the ticket is destroyed. Throws likewise.
  Ticket admit_upload(std::uint64_t bytes);

 private:
  void release(const std::string& address);

  Limits limits_;
  std::mutex mutex_;
  int total_ = 0;
  std::uint64_t upload_bytes_ = 0;
  std::unordered_map<std::string, int> by_address_;
};

}  // namespace snakepit
