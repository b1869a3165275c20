#pragma once

#include <functional>
#include <memory>
#include <utility>

#include <boost/asio/buffer.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/container/static_vector.hpp>

#include "snakepit/bots/net/web_address.hpp"

namespace snakepit {

// An outgoing stream for Beast, with TLS or without. Handlers lose their type on the way in, so
// that the TLS code is compiled once and not for every operation; that saves a minute of building.
class Transport {
 public:
  using executor_type = boost::asio::io_context::executor_type;
  using OnConnect = std::function<void(boost::system::error_code)>;

  explicit Transport(const executor_type& executor);
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;
  ~Transport();

  executor_type get_executor() const { return executor_; }

  // Tries each address of the host in turn. TLS trusts the system's certificates, or those that
  // SSL_CERT_FILE names.
  void connect(const WebAddress& address, OnConnect done);
  // Fails whatever is pending.
  void close();
  // Many servers send a reply in two parts, and hold the second until the first is acknowledged.
  void acknowledge_at_once();
  // Reads the trusted certificates, which the first TLS connection otherwise waits for.
  static void prepare_tls();
  template <typename Buffers, typename Handler>
  void async_read_some(const Buffers& buffers, Handler handler) {
    read(first_pieces<boost::asio::mutable_buffer>(buffers), erase(std::move(handler)));
  }

  template <typename Buffers, typename Handler>
  void async_write_some(const Buffers& buffers, Handler handler) {
    write(first_pieces<boost::asio::const_buffer>(buffers), erase(std::move(handler)));
  }

 private:
  struct State;
  using OnBytes = std::function<void(boost::system::error_code, std::size_t)>;
  template <typename Buffer>
  using Pieces = boost::container::static_vector<Buffer, 16>;

  template <typename Buffer, typename Buffers>
  static Pieces<Buffer> first_pieces(const Buffers& buffers) {
    Pieces<Buffer> pieces;
    auto next = boost::asio::buffer_sequence_begin(buffers);
    const auto end = boost::asio::buffer_sequence_end(buffers);
    for (; next != end && pieces.size() < pieces.capacity(); ++next) pieces.emplace_back(*next);
    return pieces;
  }

  template <typename Handler>
  static OnBytes erase(Handler handler) {
    return [held = std::make_shared<Handler>(std::move(handler))](
               boost::system::error_code error, std::size_t bytes) { (*held)(error, bytes); };
  }

  void read(const Pieces<boost::asio::mutable_buffer>& pieces, OnBytes done);
  void write(const Pieces<boost::asio::const_buffer>& pieces, OnBytes done);

  executor_type executor_;
  std::shared_ptr<State> state_;
};

}  // namespace snakepit
