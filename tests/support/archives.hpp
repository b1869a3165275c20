#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <sys/stat.h>

#include "snakepit/server/runtime/bot_fault.hpp"

namespace snakepit::test {

struct Packed {
  std::string name;
  std::string bytes = "x";
  // 0 as Windows has it. In a tar, that makes a hard link.
  unsigned mode = S_IFREG | 0644;
  unsigned flags = 0;
};

// A zip's flags.
constexpr unsigned zip_encrypted = 1;
constexpr unsigned zip_sizes_follow = 8;
constexpr unsigned zip_utf8 = 2048;

// Written by hand, since a library would mend what the tests want broken.
std::string make_zip(const std::vector<Packed>& members);
std::string make_tar(const std::vector<Packed>& members);
std::string make_gzip(const std::string& bytes);

class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() { remove_all(path); }

  std::filesystem::path write(const std::string& name, const std::string& bytes = "x") const;

  std::filesystem::path path;
};

// The message of the BotFault that the action throws, or "accepted".
template <typename Action>
std::string bot_fault_of(Action action) {
  try {
    action();
  } catch (const BotFault& fault) {
    return fault.what();
  }
  return "accepted";
}

}  // namespace snakepit::test
