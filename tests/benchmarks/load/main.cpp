// WebSocket clients by the thousand, on loopback only. Each run ends by itself and prints its
// figures as JSON. load.py starts it.
#include <future>
#include <iostream>

#include "circler.hpp"
#include "lateness.hpp"
#include "link.hpp"

namespace load {
namespace {

constexpr const char* usage =
    "usage: snakepit_load bare-server|lockstep|live PORT SECONDS CLIENTS SPECTATORS\n";

struct Run {
  unsigned short port;
  std::chrono::seconds time;
  int clients;
  int spectators;
  Links players;
  // Spectators have a thread of their own, so that no player waits for them on this side.
  Links stands;
};

// The least that a server can do. It answers every move with the same turn, of the usual size.
void serve_bare(Run& run) {
  std::string body = "[1,1]";
  for (int cell = 1; cell < 54; ++cell) body += fmt::format(",[{},{}]", cell % side, cell / 5);
  const std::string turn = fmt::format(
      R"({{"type":"turn","match":"k3x9k3x9k3x9","tick":1000,"you":0,"deadline_ms":500,"width":14,)"
      R"("height":14,"snakes":[{{"player":0,"body":[{}],"heading":"up","score":53,)"
      R"("moves_left":300}}],"food":[{{"at":[3,4],"value":1}}],"hazards":[],)"
      R"("last":{{"move":"up","source":"sent","latency_ms":1.2}}}})",
      body);
  const int listener = checked(socket(AF_INET, SOCK_STREAM, 0), "socket");
  sockaddr_in address = loopback(run.port);
  socklen_t size = sizeof address;
  checked(bind(listener, reinterpret_cast<sockaddr*>(&address), size), "bind");
  checked(listen(listener, run.clients), "listen");
  checked(getsockname(listener, reinterpret_cast<sockaddr*>(&address), &size), "getsockname");
  std::cout << ntohs(address.sin_port) << std::endl;
  for (int client = 0; client < run.clients; ++client) {
    Link& link = run.players.accept(listener);
    link.on_message = [&](std::string_view message) {
      if (!is_type(message, "hello")) link.send(turn);
    };
  }
  run.players.run_for(run.time);
}

// Ends with the first game, so that every bot is playing throughout.
void measure_lockstep(Run& run) {
  long trips = 0;
  long lengths = 0;
  for (int client = 0; client < run.clients; ++client) {
    Link& link = run.players.connect(run.port);
    link.on_message = [&](std::string_view message) {
      if (is_type(message, "turn")) {
        ++trips;
        lengths += number_after(message, R"("score":)") + 1;
        link.send(answer_to(message));
      } else if (is_type(message, "end") && has(message, "filled")) {
        run.players.stop();
      } else if (!is_type(message, "welcome") && !is_type(message, "start")) {
        throw std::runtime_error(std::string(message));
      }
    };
    link.send(R"({"type":"hello"})");
    link.send(play_message("lockstep", 500, client));
  }
  const double seconds = run.players.run_for(run.time);
  fmt::print(R"({{"trips":{},"seconds":{},"mean_length":{}}})", trips, seconds, lengths / trips);
}

// Every bot asks for its match at the same moment. The spectators all watch the first.
void measure_live(Run& run) {
  std::vector<Arrivals> turns(run.clients);
  std::vector<Arrivals> frames(run.spectators);
  auto measure_from = Clock::time_point::max();
  int late_moves = 0;
  int refused = 0;
  std::jthread invitations;
  for (Arrivals& arrivals : frames) {
    run.stands.connect(run.port).on_message = [&](std::string_view message) {
      if (is_type(message, "frame") && Clock::now() > measure_from) {
        arrivals.note(number_after(message, R"("tick":)"));
      }
    };
  }
  for (int client = 0; client < run.clients; ++client) {
    Link& link = run.players.connect(run.port);
    link.on_message = [&, client](std::string_view message) {
      if (is_type(message, "turn")) {
        if (Clock::now() > measure_from) turns[client].note(number_after(message, R"("tick":)"));
        late_moves += has(message, R"("source":"default")") ? 1 : 0;
        link.send(answer_to(message));
      } else if (is_type(message, "start") && client == 0) {
        const std::string_view match = after(message, R"("match":")");
        const std::string watch =
            fmt::format(R"({{"type":"watch","match":"{}"}})", match.substr(0, match.find('"')));
        invitations = std::jthread([&run, watch] {
          for (const Link& spectator : run.stands.all) spectator.send(watch);
        });
      } else if (is_type(message, "error")) {
        ++refused;
      }
    };
    link.send(R"({"type":"hello"})");
  }
  for (int client = 0; client < run.clients; ++client) {
    run.players.all[client].send(play_message("fixed", tick_length.count(), client));
  }
  measure_from = Clock::now() + std::chrono::seconds(2);
  run.time += std::chrono::seconds(2);
  auto timer =
      std::async(std::launch::async, bare_timer_lateness, measure_from, Clock::now() + run.time);
  std::thread stands([&run] { run.stands.run_for(run.time); });
  run.players.run_for(run.time);
  stands.join();

  std::vector<double> ticks_late;
  std::vector<double> frames_late;
  for (const Arrivals& arrivals : turns) arrivals.add_lateness(ticks_late, arrivals.schedule());
  for (const Arrivals& arrivals : frames) arrivals.add_lateness(frames_late, turns[0].schedule());
  fmt::print(R"({{"ticks":{},"frames":{},"timer":{},"late_moves":{},"refused":{},"dropped":{}}})",
             percentiles_json(ticks_late), percentiles_json(frames_late),
             percentiles_json(timer.get()), late_moves, refused,
             std::ranges::count_if(run.players.all, &Link::failed) +
                 std::ranges::count_if(run.stands.all, &Link::failed));
}

}  // namespace
}  // namespace load

int main(int argc, char** argv) try {
  using namespace load;
  const std::vector<std::string> words(argv, argv + argc);
  for (const auto& [name, scenario] : {std::pair{"bare-server", &serve_bare},
                                       {"lockstep", &measure_lockstep},
                                       {"live", &measure_live}}) {
    if (argc != 6 || words[1] != name) continue;
    Run run{static_cast<unsigned short>(std::stoi(words[2])),
            std::chrono::seconds(std::stoi(words[3])), std::stoi(words[4]), std::stoi(words[5])};
    scenario(run);
    return 0;
  }
  std::cerr << usage;
  return 2;
} catch (const std::exception& error) {
  std::cerr << "snakepit_load: " << error.what() << '\n';
  return 1;
}
