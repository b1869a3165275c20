#pragma once

#include <filesystem>

#include "snakepit/server/code/member.hpp"
#include "snakepit/server/runtime/descriptor.hpp"

namespace snakepit {

// These throw HostError if this machine is at fault, and otherwise BotFault.

// Follows no link inside the folder.
void visit_folder(const std::filesystem::path& folder, const MemberVisitor& visit);

// For reading. Refuses a device or a pipe without waiting for it.
Descriptor open_plain_file(const std::filesystem::path& path, int more_flags = 0);

// Nothing if it has more than `most` bytes.
std::optional<std::string> read_plain_file(const std::filesystem::path& path, std::size_t most,
                                           int more_flags = 0);

}  // namespace snakepit
