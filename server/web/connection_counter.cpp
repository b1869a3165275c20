#include "snakepit/server/web/connection_counter.hpp"

#include "snakepit/server/runtime/metrics.hpp"

namespace snakepit {

ConnectionCounter::Ticket ConnectionCounter::admit(const std::string& address) {
  const auto refuse = [&](Limit limit, std::string_view problem) {
    throw InputError("busy", limit_passed(limits_, limit, problem).what());
  };
  const std::lock_guard lock(mutex_);
  if (total_ >= limits_.max_connections) {
    refuse(&Limits::max_connections, "the server has too many connections");
  }
  int& from_address = by_address_[address];
  if (!address.empty() && from_address >= limits_.guest_connections) {
    refuse(&Limits::guest_connections, "your address has too many connections");
  }
  ++total_;
  metrics::connections_changed(1);
  ++from_address;
  return {this,
          [self = shared_from_this(), address](void* /*counter*/) { self->release(address); }};
}

void ConnectionCounter::release(const std::string& address) {
  const std::lock_guard lock(mutex_);
  --total_;
  metrics::connections_changed(-1);
  if (--by_address_[address] == 0) by_address_.erase(address);
}

}  // namespace snakepit
