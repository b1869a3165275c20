#pragma once

#include "snakepit/server/web/response_head.hpp"
#include "snakepit/server/web/web_settings.hpp"

namespace snakepit {

// Whether a browser is asking if a page may send a request.
bool is_preflight(const RawRequest& request);

// Lets the page that sent `request` go ahead, or read `response`, if its site is an allowed one.
void add_cors_headers(RawResponse& response, const RawRequest& request,
                      const WebSettings& settings);

}  // namespace snakepit
