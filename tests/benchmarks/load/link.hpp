#pragma once

#include <array>
#include <chrono>
#include <deque>
#include <functional>
#include <string>
#include <string_view>
#include <system_error>

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/epoll.h>
#include <sys/socket.h>
#include <unistd.h>

// WebSockets on loopback with no library: one read for each wake-up, and one send for each message.
namespace load {

inline int checked(long result, const char* call) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), call);
  return static_cast<int>(result);
}

inline sockaddr_in loopback(unsigned short port) {
  return {.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

// Either end. Messages are whole text frames of under 64 KiB, and a client's mask is zero.
class Link {
 public:
  Link(int socket, bool is_client) : socket_(socket), is_client_(is_client) {}
  Link(const Link&) = delete;
  ~Link() { close(socket_); }

  std::function<void(std::string_view)> on_message;

  void send(std::string_view message) const {
    thread_local std::string frame;
    const std::size_t size = message.size();
    frame = {'\x81', static_cast<char>((is_client_ ? 128 : 0) + std::min<std::size_t>(size, 126))};
    if (size >= 126) frame += {static_cast<char>(size / 256), static_cast<char>(size % 256)};
    send_bytes(frame.append(is_client_ ? 4 : 0, '\0').append(message));
  }

  void send_bytes(std::string_view bytes) const {
    ::send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
  }

  void skip_http_head() {
    while (!inbox_.ends_with("\r\n\r\n")) {
      if (!fill_inbox()) throw std::runtime_error("the handshake was cut off");
    }
    inbox_.clear();
  }

  // Returns false once the other end has gone.
  bool read() {
    failed_ = !fill_inbox();
    std::string_view rest = inbox_;
    const auto byte = [&](int place) { return static_cast<unsigned char>(rest[place]); };
    while (rest.size() >= 4) {
      const bool is_long = byte(1) % 128 == 126;
      const std::size_t head = (is_long ? 4 : 2) + (is_client_ ? 0 : 4);
      const std::size_t size = is_long ? byte(2) * 256 + byte(3) : byte(1) % 128;
      if (rest.size() < head + size) break;
      if (byte(0) == 0x81) on_message(rest.substr(head, size));
      rest.remove_prefix(head + size);
    }
    inbox_.erase(0, inbox_.size() - rest.size());
    return !failed_;
  }

  bool failed() const { return failed_; }
  int socket() const { return socket_; }

 private:
  bool fill_inbox() {
    std::array<char, 16384> block;
    const long size = ::read(socket_, block.data(), block.size());
    if (size > 0) inbox_.append(block.data(), size);
    return size > 0;
  }

  int socket_;
  bool is_client_;
  bool failed_ = false;
  std::string inbox_;
};

// The links that one thread serves.
class Links {
 public:
  Links() = default;
  Links(const Links&) = delete;
  ~Links() { close(epoll_); }

  std::deque<Link> all;

  Link& connect(unsigned short port) {
    Link& link = add(checked(::socket(AF_INET, SOCK_STREAM, 0), "socket"), true);
    const sockaddr_in address = loopback(port);
    checked(::connect(link.socket(), reinterpret_cast<const sockaddr*>(&address), sizeof address),
            "connect");
    link.send_bytes(
        "GET /ws HTTP/1.1\r\nHost: 127.0.0.1\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n"
        "Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n");
    link.skip_http_head();
    return link;
  }

  Link& accept(int listener) {
    Link& link = add(checked(::accept(listener, nullptr, nullptr), "accept"), false);
    link.skip_http_head();
    link.send_bytes("HTTP/1.1 101 Switching Protocols\r\n\r\n");
    return link;
  }

  // Returns the seconds that it took, which are fewer after stop() or when all links have closed.
  double run_for(std::chrono::seconds time) {
    const auto began = std::chrono::steady_clock::now();
    auto now = began;
    for (std::array<epoll_event, 128> events; open_ > 0 && now < began + time;) {
      const int count = epoll_wait(epoll_, events.data(), events.size(), 100);
      for (int event = 0; event < count; ++event) {
        Link& link = *static_cast<Link*>(events[event].data.ptr);
        if (link.read()) continue;
        epoll_ctl(epoll_, EPOLL_CTL_DEL, link.socket(), nullptr);
        --open_;
      }
      now = std::chrono::steady_clock::now();
    }
    return std::chrono::duration<double>(now - began).count();
  }

  void stop() { open_ = 0; }

 private:
  Link& add(int socket, bool is_client) {
    Link& link = all.emplace_back(socket, is_client);
    const int on = 1;
    setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
    epoll_event event{.events = EPOLLIN, .data = {.ptr = &link}};
    checked(epoll_ctl(epoll_, EPOLL_CTL_ADD, socket, &event), "epoll_ctl");
    ++open_;
    return link;
  }

  int epoll_ = checked(epoll_create1(0), "epoll_create1");
  int open_ = 0;
};

}  // namespace load
