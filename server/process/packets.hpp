#pragma once

#include <span>
#include <string>
#include <utility>

#include "snakepit/server/runtime/descriptor.hpp"

// Text and up to four descriptors, sent in one piece between two of our processes.
namespace snakepit {

// Throws HostError.
std::pair<Descriptor, Descriptor> make_socket_pair();

bool send_packet(int socket, std::string text, std::span<const Descriptor> attached = {});
// Empty once the other end has closed.
std::string receive_packet(int socket, std::span<Descriptor> attached);

}  // namespace snakepit
