#pragma once

#include <string_view>

namespace snakepit {

struct WebAsset {
  struct Form {
    std::string_view bytes;
    // With its quotes.
    std::string_view etag;
  };

  std::string_view path;
  std::string_view content_type;
  Form plain;
  Form gzipped;
};

// A file of the web client, by a path such as /index.html. Null if there is none.
const WebAsset* find_web_asset(std::string_view path);

}  // namespace snakepit
