#pragma once

#include <memory>

#include <nats/nats.h>

#include "snakepit/server/queue/nats.hpp"

namespace snakepit {

struct NatsOptions {
  std::unique_ptr<natsOptions, decltype(&natsOptions_Destroy)> options{nullptr,
                                                                       natsOptions_Destroy};
  // The servers, without their secrets.
  std::string address;
};

// The servers, credentials and TLS. Throws InputError.
NatsOptions make_nats_options(const NatsSettings& settings);

// What the library last had to say on this thread.
std::string nats_error(natsStatus status);

}  // namespace snakepit
