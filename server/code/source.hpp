#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "snakepit/server/runtime/limits.hpp"

namespace snakepit {

// A bot's files, by their paths inside its own folder. Wrapping folders and litter are gone, and
// no path leaves the folder. The bytes are as they were handed in.
using Source = std::map<std::string, std::string>;

// One file, or an archive of them. These throw BotFault for what is wrong with the bot's files, and
// HostError if this machine cannot read them.
Source read_source(std::string_view filename, std::string_view bytes, const Limits& limits);
// A file, an archive or a folder.
Source read_source(const std::filesystem::path& path, const Limits& limits);

// Equal for equal files.
std::string fingerprint_of(const Source& source);

// A source file as a compiler wants it: UTF-8 with \n and no byte-order mark, however it was saved.
std::string as_source_text(std::string_view bytes);

}  // namespace snakepit
