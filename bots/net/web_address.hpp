#pragma once

#include <string>
#include <string_view>

namespace snakepit {

// A ws, wss, http or https address, in the parts that a connection needs.
struct WebAddress {
  bool secure = false;
  // Without the brackets of an IPv6 address.
  std::string host;
  std::string port;
  // For the Host header.
  std::string authority;
  // Percent-encoded, and without a final slash.
  std::string path;
  // With its question mark, or empty.
  std::string query;
  bool ends_with_slash = false;
  // As user:password, or empty.
  std::string credentials{};
};

// Throws InputError.
WebAddress parse_web_address(std::string_view text, bool with_credentials = false);

// For showing an address, however malformed it is.
std::string without_password(std::string_view text);

}  // namespace snakepit
