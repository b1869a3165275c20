#include "snakepit/server/runtime/map_file.hpp"

#include "snakepit/protocol/game/maps.hpp"
#include "snakepit/server/runtime/files.hpp"

namespace snakepit {

std::optional<std::vector<std::string>> read_map_file(const std::string& map,
                                                      const std::filesystem::path& folder) {
  if (map.empty() || find_map(map) != nullptr || map.find('\n') != std::string::npos)
    return std::nullopt;
  // A bare word that is no file is a misspelt name.
  if (std::error_code ignored;
      map.find_first_of("./") == std::string::npos && !exists(folder / map, ignored))
    return std::nullopt;
  constexpr std::size_t longest_file = 256 * 1024;
  return lines_of(read_text_file(folder / map, longest_file));
}

}  // namespace snakepit
