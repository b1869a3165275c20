#pragma once

#include <memory>
#include <unordered_map>

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>

#include "snakepit/server/arena/arena.hpp"
#include "snakepit/server/web/connection_counter.hpp"
#include "snakepit/server/web/web_settings.hpp"

namespace snakepit {

// Naming the executor keeps type erasure out of every read and write.
using LoopExecutor = boost::asio::io_context::executor_type;
using Socket = boost::asio::basic_stream_socket<boost::asio::ip::tcp, LoopExecutor>;

// What the connections of one listener share.
struct Site {
  Arena& arena;
  const WebSettings settings;
  const Limits limits;
  LoopExecutor referee;
  std::shared_ptr<ConnectionCounter> connections;
  bool listens_on_loopback = true;
  // The open WebSockets. For the referee's thread alone.
  std::unordered_map<const Peer*, std::weak_ptr<Peer>> peers;
};

}  // namespace snakepit
