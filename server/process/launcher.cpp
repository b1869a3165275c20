#include "snakepit/server/process/launcher.hpp"

#include <csignal>

#include <fcntl.h>
#include <nlohmann/json.hpp>
#include <spawn.h>
#include <sys/prctl.h>

#include "snakepit/server/process/environment.hpp"
#include "snakepit/server/process/packets.hpp"
#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Sandbox, home, readable, hidden, environment, landlock_abi,
                                   memory_mb, tasks, core, socket_pairs, is_build, build_seconds,
                                   build_disk_mb)

namespace {

// Not the arena's name, so that `pkill -9 snakepit` leaves the keepers to do their work.
constexpr const char* keeper_name = "bot-keeper";
constexpr const char* starting = "start a bot";

// As MessagePack, since a path need not be UTF-8.
bool send_request(const Descriptor& socket, const Program& program, const Streams& streams) {
  nlohmann::json request{{"command", program.command}, {"folder", program.folder}};
  if (program.sandbox) request["sandbox"] = *program.sandbox;
  std::string bytes;
  nlohmann::json::to_msgpack(request, bytes);
  return send_packet(socket.get(), std::move(bytes), streams);
}

// Returns false once the arena has gone.
bool receive_request(Program& program, Streams& streams) {
  const std::string bytes = receive_packet(STDIN_FILENO, streams);
  if (bytes.empty()) return false;
  const auto request = nlohmann::json::from_msgpack(bytes);
  program = {};
  request["command"].get_to(program.command);
  request["folder"].get_to(program.folder);
  if (request.contains("sandbox")) request["sandbox"].get_to(program.sandbox.emplace());
  return true;
}

std::pair<Descriptor, Descriptor> make_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) throw host_error(starting, errno);
  return {Descriptor(ends[0]), Descriptor(ends[1])};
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
