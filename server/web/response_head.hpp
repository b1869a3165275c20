#pragma once

#include "snakepit/server/web/request_head.hpp"

namespace snakepit {

using RawResponse = boost::beast::http::response<boost::beast::http::string_body>;

// A route's answer to `request`, with the headers that every response has.
RawResponse raw_response(HttpResponse plain, const RawRequest& request, bool keep_alive);

// Adds what HTTP itself asks for. The WebSocket handshake, which Beast answers, needs it too.
void add_required_headers(RawResponse& response);

// Adds to a header that is a list.
void append_header(RawResponse& response, boost::beast::http::field name, std::string_view item);

}  // namespace snakepit
