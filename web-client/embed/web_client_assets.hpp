#pragma once

#include <string_view>

namespace snakepit {

struct WebAsset {
  std::string_view path;
  std::string_view content_type;
  std::string_view bytes;
};

// A file of the web client, by a path such as /index.html. Null if there is none.
const WebAsset* find_web_asset(std::string_view path);

}  // namespace snakepit
