#pragma once

#include <filesystem>
#include <string_view>

#include "snakepit/server/code/member.hpp"
#include "snakepit/server/runtime/limits.hpp"

namespace snakepit {

// By its content or its name. That includes kinds that visit_archive() refuses, such as rar.
bool is_archive(std::string_view filename, std::string_view bytes);

// A zip, tar or tar.gz. Throws BotFault if it is another kind, or damaged.
void visit_archive(std::string_view bytes, const Limits& limits, const MemberVisitor& visit);

// A zip of any size. Only the members that are read are unpacked.
void visit_zip_file(const std::filesystem::path& path, const MemberVisitor& visit);

}  // namespace snakepit
