#pragma once

#include <string>

#include <boost/beast/http/message.hpp>
#include <boost/beast/http/string_body.hpp>

#include "snakepit/server/api/http.hpp"

namespace snakepit {

// What the head of a request means, by RFC 9110 and 9112. These throw InputError.

using RawRequest = boost::beast::http::request<boost::beast::http::string_body>;

// Without its body. An https address is taken only from a proxy, since only that can have had TLS.
HttpRequest plain_request(const RawRequest& head, bool behind_proxy);

// Refuses a body whose end is in doubt, or whose coding is not known.
void check_transfer_coding(const RawRequest& head);

// Refuses a Host that is repeated or malformed.
void check_host_syntax(const RawRequest& head);
void check_host_is_given(const RawRequest& head);

// Whether the client waits for leave to send its body.
bool expects_continue(const RawRequest& head);

}  // namespace snakepit
