#pragma once

#include <string>
#include <vector>

#include "snakepit/server/runtime/descriptor.hpp"

// Confines a program that nobody trusts. sandbox.cpp takes away privileges and files,
// call_filter.cpp takes away system calls, and warden.cpp enforces the limits that the kernel
// cannot.
namespace snakepit {

struct Sandbox {
  // The bot's own files. Only a build may change them.
  std::string home;
  // The host's files and folders that it may read and run. Those that are missing are passed over.
  std::vector<std::string> readable;
  // What stays out of reach although it lies in a readable folder.
  std::vector<std::string> hidden;
  // All of its variables, as NAME=value.
  std::vector<std::string> environment;
  int landlock_abi = 0;
  // Of all its processes together.
  int memory_mb = 0;
  // Threads and processes together.
  int tasks = 0;
  // The one core of a bot that plays.
  int core = 0;
  // Two sockets that reach only each other. Java 17 opens no file without them.
  bool socket_pairs = false;

  // A build may also start processes.
  bool is_build = false;
  int build_seconds = 0;
  int build_disk_mb = 0;
};

// The kernel's version of Landlock, or SNAKEPIT_LANDLOCK_ABI if that is lower. Throws HostError if
// there is none.
int landlock_abi();

// Confines this process, which has one thread, for good. Each request for a new thread or process
// then waits for an answer on the descriptor that is returned. Throws HostError.
Descriptor confine(const Sandbox& sandbox);
// Bounds what the kernel holds for it in pipes. Call it once that descriptor has been sent, since
// the same limit applies to all that this user has in transit.
void limit_descriptors(const Sandbox& sandbox);

// Confines a child process as a trial. Throws HostError, which says what this machine lacks.
void check_sandbox();

}  // namespace snakepit
