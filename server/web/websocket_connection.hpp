#pragma once

#include <string>

#include <boost/beast/http/message.hpp>
#include <boost/beast/http/string_body.hpp>

#include "snakepit/server/web/site.hpp"

namespace snakepit {

// Accepts the upgrade, then carries messages between the socket and the referee.
void serve_websocket(Site& site, Socket socket,
                     const boost::beast::http::request<boost::beast::http::string_body>& upgrade,
                     std::string address, ConnectionCounter::Ticket ticket);

}  // namespace snakepit
