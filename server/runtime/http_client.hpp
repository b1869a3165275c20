#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "snakepit/bots/net/web_address.hpp"
#include "snakepit/server/runtime/event_loops.hpp"
#include "snakepit/server/runtime/host_error.hpp"
#include "snakepit/server/runtime/limits.hpp"
#include "snakepit/server/runtime/thread_pool.hpp"

namespace snakepit {

struct HttpReply {
  unsigned status = 0;
  std::string body;
  // Empty if a whole reply came.
  std::string failure;
  bool connected = true;
  bool timed_out = false;
  // Set if the failure was this machine's.
  std::optional<HostError> host_trouble;
};

// Calls one server, one request at a time, and keeps the connection if the server allows it. It
// follows redirects within that server. A request that is under way keeps it alive.
class HttpClient {
 public:
  using OnReply = std::function<void(HttpReply)>;

  virtual ~HttpClient() = default;

  // A POST of JSON, or a GET if there is no body. `route` is added to the address's path. An
  // earlier request is given up, and never answered. `done` is not called from inside this.
  virtual void request(std::string_view route, std::string body, Duration time, OnReply done) = 0;
};

// Lives on the referee's thread.
class HttpClients {
 public:
  HttpClients(EventLoops& loops, ThreadPool& pool, const Limits& limits)
      : shared_{loops, pool, limits} {}

  // `token` is sent with each request, as a bearer token.
  std::shared_ptr<HttpClient> open(WebAddress address, std::string token = "");
  bool any_waiting() const { return shared_.requests_under_way > 0; }

  struct Shared {
    EventLoops& loops;
    ThreadPool& pool;
    Limits limits;
    int requests_under_way = 0;
    bool tls_prepared = false;
  };

 private:
  Shared shared_;
};

}  // namespace snakepit
