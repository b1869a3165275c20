#include "snakepit/server/process/packets.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include <sys/socket.h>

#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit {
namespace {

struct Envelope {
  using Numbers = std::array<int, 4>;

  explicit Envelope(std::string& text) : body{text.data(), text.size()} {
    header.msg_iov = &body;
    header.msg_iovlen = 1;
    header.msg_control = attachment.data();
    header.msg_controllen = attachment.size();
  }

  iovec body;
  alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(Numbers))> attachment{};
  msghdr header{};
};

}  // namespace

std::pair<Descriptor, Descriptor> make_socket_pair() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw host_error("start a bot", errno);
  }
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

bool send_packet(int socket, std::string text, std::span<const Descriptor> attached) {
  Envelope packet(text);
  Envelope::Numbers numbers{};
  std::ranges::transform(attached, numbers.begin(), &Descriptor::get);
  const std::size_t bytes = attached.size() * sizeof(int);
  cmsghdr& rights = *CMSG_FIRSTHDR(&packet.header);
  rights.cmsg_len = CMSG_LEN(bytes);
  rights.cmsg_level = SOL_SOCKET;
  rights.cmsg_type = SCM_RIGHTS;
  std::memcpy(CMSG_DATA(&rights), numbers.data(), bytes);
  packet.header.msg_controllen = CMSG_SPACE(bytes);
  return TEMP_FAILURE_RETRY(sendmsg(socket, &packet.header, MSG_NOSIGNAL)) > 0;
}

std::string receive_packet(int socket, std::span<Descriptor> attached) {
  std::string text(std::max(0L, recv(socket, nullptr, 0, MSG_PEEK | MSG_TRUNC)), '\0');
  Envelope packet(text);
  if (recvmsg(socket, &packet.header, MSG_CMSG_CLOEXEC) <= 0) return {};
  Envelope::Numbers numbers{-1, -1, -1, -1};
  if (const cmsghdr* rights = CMSG_FIRSTHDR(&packet.header)) {
    std::memcpy(numbers.data(), CMSG_DATA(rights), rights->cmsg_len - CMSG_LEN(0));
  }
  for (std::size_t i = 0; i < attached.size(); ++i) attached[i] = Descriptor(numbers.at(i));
  return text;
}

}  // namespace snakepit
