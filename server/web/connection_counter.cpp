#include "snakepit/server/web/connection_counter.hpp"

#include <utility>

#include "snakepit/server/runtime/metrics.hpp"

namespace snakepit {

ConnectionCounter::Ticket ConnectionCounter::admit(const std::string& address) {
  const std::lock_guard lock(mutex_);
  if (total_ >= limits_.max_connections) {
    throw server_busy(limits_, &Limits::max_connections, "the server has too many connections");
  }
  int& from_address = by_address_[address];
  if (!address.empty() && from_address >= limits_.guest_connections) {
    throw server_busy(limits_, &Limits::guest_connections, "your address has too many connections");
  }
  ++total_;
  metrics::connections_changed(1);
  ++from_address;
  return {this,
          [self = shared_from_this(), address](void* /*counter*/) { self->release(address); }};
}

ConnectionCounter::Ticket ConnectionCounter::admit_upload(std::uint64_t bytes) {
  const std::lock_guard lock(mutex_);
  // One alone has passed its route's own limit, which is enough.
  if (upload_bytes_ > 0 && std::cmp_greater(upload_bytes_ + bytes, limits_.max_upload_bytes)) {
    throw server_busy(limits_, &Limits::max_upload_bytes,
                      "too many bytes are being uploaded; try again");
  }
  upload_bytes_ += bytes;
  return {this, [self = shared_from_this(), bytes](void* /*counter*/) {
            const std::lock_guard held(self->mutex_);
            self->upload_bytes_ -= bytes;
          }};
}

void ConnectionCounter::release(const std::string& address) {
  const std::lock_guard lock(mutex_);
  --total_;
  metrics::connections_changed(-1);
  if (--by_address_[address] == 0) by_address_.erase(address);
}

}  // namespace snakepit
