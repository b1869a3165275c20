#pragma once

#include "snakepit/server/api/http.hpp"

namespace snakepit {

// Whether Accept-Encoding takes gzip, and likes it no less than no coding.
bool prefers_gzip(const HttpRequest& request);

// The answer to a GET, or the 304 or 412 that If-None-Match or If-Match makes of it.
HttpResponse under_conditions(std::string_view if_match, std::string_view if_none_match,
                              HttpResponse response);

// The same for a request that changes something, before it does. Throws InputError.
void check_conditions(const HttpRequest& request);

}  // namespace snakepit
