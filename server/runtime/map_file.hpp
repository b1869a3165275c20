#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace snakepit {

// The lines of the picture that `map` is the path of, from that folder. Empty if it is to be read
// as a name, or is a picture itself. Throws InputError.
std::optional<std::vector<std::string>> read_map_file(const std::string& map,
                                                      const std::filesystem::path& folder = {});

}  // namespace snakepit
