#pragma once

#include <string_view>

#include "snakepit/server/web/web_settings.hpp"

namespace snakepit {

// Keeps a foreign web page from driving the server, directly (Origin) or by pointing a name of its
// own at the server's address (Host). Throws InputError with the code `forbidden`.
void check_site(const WebSettings& settings, bool listens_on_loopback, std::string_view host,
                std::string_view origin);

// Whether --allow-origin names the site.
bool is_allowed_origin(const WebSettings& settings, std::string_view origin);

}  // namespace snakepit
