#pragma once

#include <filesystem>

namespace snakepit {

// Writes a data folder's database, as it is at one moment, into a file that stands alone. Writers
// are not held up. An earlier copy is replaced whole or not at all. Throws InputError or HostError.
void back_up(const std::filesystem::path& folder, const std::filesystem::path& copy);

}  // namespace snakepit
