#include "snakepit/server/process/launcher.hpp"

#include <csignal>
#include <cstring>

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/prctl.h>
#include <sys/socket.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/process/environment.hpp"
#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit {
namespace {

// Not the arena's name, so that `pkill -9 snakepit` leaves the keepers to do their work.
constexpr const char* keeper_name = "bot-keeper";
constexpr const char* starting = "start a bot";

// A packet that carries text, and the descriptors of a bot's streams.
struct LaunchPacket {
  using Numbers = std::array<int, std::tuple_size_v<Streams>>;

  explicit LaunchPacket(std::string& text) : body{text.data(), text.size()} {
    header.msg_iov = &body;
    header.msg_iovlen = 1;
    header.msg_control = attachment.data();
    header.msg_controllen = attachment.size();
  }

  iovec body;
  alignas(cmsghdr) std::array<char, CMSG_SPACE(sizeof(Numbers))> attachment{};
  msghdr header{};
};

bool send_request(const Descriptor& socket, const Program& program, const Streams& streams) {
  std::string text = fmt::format("{}{}{}", program.folder, '\0',
                                 fmt::join(program.command, std::string_view("", 1)));
  LaunchPacket packet(text);
  LaunchPacket::Numbers numbers{};
  std::ranges::transform(streams, numbers.begin(), &Descriptor::get);
  cmsghdr& rights = *CMSG_FIRSTHDR(&packet.header);
  rights.cmsg_len = CMSG_LEN(sizeof numbers);
  rights.cmsg_level = SOL_SOCKET;
  rights.cmsg_type = SCM_RIGHTS;
  std::memcpy(CMSG_DATA(&rights), numbers.data(), sizeof numbers);
  return TEMP_FAILURE_RETRY(sendmsg(socket.get(), &packet.header, MSG_NOSIGNAL)) > 0;
}

// Returns false once the arena has gone.
bool receive_request(Program& program, Streams& streams) {
  std::string text(std::max(0L, recv(STDIN_FILENO, nullptr, 0, MSG_PEEK | MSG_TRUNC)), '\0');
  LaunchPacket packet(text);
  if (recvmsg(STDIN_FILENO, &packet.header, MSG_CMSG_CLOEXEC) <= 0) return false;
  LaunchPacket::Numbers numbers{-1, -1, -1, -1};
  if (const cmsghdr* rights = CMSG_FIRSTHDR(&packet.header)) {
    std::memcpy(numbers.data(), CMSG_DATA(rights), rights->cmsg_len - CMSG_LEN(0));
  }
  std::ranges::transform(numbers, streams.begin(), [](int number) { return Descriptor(number); });
  const auto words = split(text, '\0');
  program = {{words.begin() + 1, words.end()}, std::string(words.front())};
  return true;
}

std::pair<Descriptor, Descriptor> make_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw host_error(starting, errno);
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

std::pair<Descriptor, Descriptor> make_socket_pair() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw host_error(starting, errno);
  }
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

std::vector<char*> as_pointers(std::vector<std::string>& words) {
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  return pointers;
}

// It has the bots' environment, and of our descriptors only the socket for its requests.
Descriptor start_launcher(int memory_mb) {
  auto [ours, theirs] = make_socket_pair();
  std::vector<std::string> arguments{keeper_name, std::to_string(memory_mb)};
  std::vector<std::string> environment = bot_environment(memory_mb);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, theirs.get(), STDIN_FILENO);
  posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
  posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO);
  posix_spawn_file_actions_addclosefrom_np(&files, STDERR_FILENO + 1);
  pid_t launcher = 0;
  const int error = posix_spawn(&launcher, "/proc/self/exe", &files, nullptr,
                                as_pointers(arguments).data(), as_pointers(environment).data());
  posix_spawn_file_actions_destroy(&files);
  if (error != 0) throw host_error(starting, error);
  return std::move(ours);
}

}  // namespace

Streams Launcher::launch(const Program& program) {
  const std::lock_guard lock(mutex_);
  Streams ours;
  Streams theirs;
  std::tie(theirs[0], ours[0]) = make_pipe();
  std::tie(ours[1], theirs[1]) = make_pipe();
  std::tie(ours[2], theirs[2]) = make_pipe();
  std::tie(ours[keeper_socket], theirs[keeper_socket]) = make_socket_pair();
  if (requests_ && send_request(requests_, program, theirs)) return ours;
  requests_ = start_launcher(memory_mb_);
  if (!send_request(requests_, program, theirs)) throw host_error(starting, errno);
  return ours;
}

bool run_if_launcher(std::span<char*> arguments) {
  if (arguments.size() != 2 || std::string_view(arguments[0]) != keeper_name) return false;
  const int memory_mb = std::stoi(arguments[1]);
  prctl(PR_SET_NAME, keeper_name);
  // Ctrl-C, or a signal to the arena's whole group, is for the arena to act on.
  setsid();
  std::signal(SIGCHLD, SIG_IGN);
  Program program;
  for (Streams streams; receive_request(program, streams); streams = {}) {
    const pid_t keeper = fork();
    if (keeper < 0)
      tell_arena(streams, KeeperNews::host_trouble, host_error(starting, errno).what());
    if (keeper != 0) continue;
    dup2(STDOUT_FILENO, STDIN_FILENO);
    keep(program, std::move(streams), memory_mb);
    _exit(0);
  }
  return true;
}

}  // namespace snakepit
