#pragma once

#include <string>

#include "snakepit/bots/net/web_address.hpp"

namespace snakepit {

// A POST of JSON to a bot, or a GET if it has no body.
struct OutgoingRequest {
  // `route` is added to the address's path.
  OutgoingRequest(const WebAddress& base, std::string_view route, std::string json);

  std::string as_bytes() const;
  // Becomes the request that a redirect asks for. Throws BotFault if that is not allowed, and
  // InputError if its address is no good.
  void redirect(unsigned status, std::string_view location);

  WebAddress address;
  std::string body;
  // Sent as a bearer token, if there is one.
  std::string token;
  int redirects = 0;
};

// Throws BotFault for broken data, or more than `most_bytes`.
std::string gunzip(std::string_view bytes, std::size_t most_bytes);

}  // namespace snakepit
