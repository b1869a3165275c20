#pragma once

#include <functional>
#include <memory>
#include <string>

#include "snakepit/bots/client/web_address.hpp"
#include "snakepit/server/runtime/event_loops.hpp"
#include "snakepit/server/runtime/limits.hpp"

namespace snakepit {

struct HttpReply {
  unsigned status = 0;
  std::string body;
  // Empty if a whole reply came.
  std::string failure;
  bool connected = true;
};

// Calls one server, one request at a time, and keeps the connection if the server allows it. It
// follows no redirect. A request that is under way keeps it alive.
class HttpClient {
 public:
  using OnReply = std::function<void(HttpReply)>;

  virtual ~HttpClient() = default;

  // A POST of JSON, or a GET if there is no body. `route` is added to the address's path. An
  // earlier request is given up, and never answered. `done` is not called from inside this.
  virtual void request(std::string_view route, const std::string& body, Duration time,
                       OnReply done) = 0;
};

// Lives on the referee's thread.
class HttpClients {
 public:
  HttpClients(EventLoops& loops, const Limits& limits) : loops_(loops), limits_(limits) {}

  std::shared_ptr<HttpClient> open(WebAddress address);
  bool any_waiting() const { return waiting_.use_count() > 1; }

 private:
  EventLoops& loops_;
  Limits limits_;
  // Each request that is under way holds a copy.
  std::shared_ptr<char> waiting_ = std::make_shared<char>();
};

}  // namespace snakepit
