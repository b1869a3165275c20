#pragma once

#include "snakepit/server/runtime/http_client.hpp"

namespace snakepit {

// For a command that calls a server: a POST if there is a body, or else a GET. It blocks.
inline HttpReply request_and_wait(const WebAddress& address, const std::string& body, Duration time,
                                  const std::string& token = "") {
  constexpr int longest_reply = 16 << 20;
  EventLoops loops(1);
  const auto pool = make_thread_pool(loops, 1);
  HttpClients clients(loops, *pool, {.max_message_bytes = longest_reply});
  HttpReply reply;
  clients.open(address, token)->request("", body, time, [&](HttpReply given) {
    reply = std::move(given);
    loops.stop();
  });
  loops.run();
  return reply;
}

}  // namespace snakepit
