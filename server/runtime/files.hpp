#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace snakepit {

// Throws InputError if it cannot be read or is too large.
std::string read_file(const std::filesystem::path& path, std::size_t most_bytes);
// The same as UTF-8, however it was saved.
std::string read_text_file(const std::filesystem::path& path, std::size_t most_bytes);

// Throws InputError now, rather than after the work that the file is to hold.
void check_writable(const std::filesystem::path& path);
// A file that is there is replaced whole or not at all. Throws std::runtime_error.
void write_file(const std::filesystem::path& path, std::string_view text);

// The bytes that a folder takes up, with a block for each entry. Stops counting at `most`, and
// gives that if a part of the folder is closed to us.
std::uintmax_t disk_space_of(const std::filesystem::path& folder, std::uintmax_t most);

}  // namespace snakepit
