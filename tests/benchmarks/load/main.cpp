// WebSocket clients by the thousand, on loopback only. Each run ends by itself and prints its
// figures as JSON. load.py starts it.
#include <future>
#include <iostream>

#include <boost/asio/post.hpp>

#include "circler.hpp"
#include "lateness.hpp"
#include "link.hpp"

namespace load {
namespace {

constexpr const char* usage =
    "usage: snakepit_load echo-server|echo|lockstep|live PORT SECONDS CLIENTS SPECTATORS\n";

struct Run {
  unsigned short port;
  std::chrono::seconds time;
  int clients;
  int spectators;
  boost::asio::io_context context{1};
  // Spectators have a thread of their own, so that no player waits for them on this side.
  boost::asio::io_context stands{1};
  std::deque<Link> links;

  Link& connect() { return links.emplace_back(context, port); }

  double seconds_taken() {
    const auto began = Clock::now();
    context.run_for(time);
    return std::chrono::duration<double>(Clock::now() - began).count();
  }
};

void serve_echo(Run& run) {
  tcp::acceptor acceptor(run.context, {boost::asio::ip::address_v4::loopback(), run.port});
  std::cout << acceptor.local_endpoint().port() << std::endl;
  for (int client = 0; client < run.clients; ++client) {
    Link& link = run.links.emplace_back(acceptor.accept(run.context.get_executor()));
    link.listen([&link](std::string_view message) { link.send(std::string(message)); });
  }
  run.seconds_taken();
}

void measure_echo(Run& run) {
  long trips = 0;
  for (int client = 0; client < run.clients; ++client) {
    Link& link = run.connect();
    link.listen([&](std::string_view message) {
      ++trips;
      link.send(std::string(message));
    });
    link.send(R"({"type":"move","match":"k3x9k3x9k3x9","tick":1000,"move":"right"})");
  }
  const double seconds = run.seconds_taken();
  fmt::print(R"({{"trips":{},"seconds":{}}})", trips, seconds);
}

// Ends with the first game, so that every bot is playing throughout.
void measure_lockstep(Run& run) {
  long trips = 0;
  long lengths = 0;
  for (int client = 0; client < run.clients; ++client) {
    Link& link = run.connect();
    link.listen([&](std::string_view message) {
      if (is_type(message, "turn")) {
        ++trips;
        lengths += number_after(message, R"("score":)") + 1;
        link.send(answer_to(message));
      } else if (is_type(message, "end") && has(message, "filled")) {
        run.context.stop();
      } else if (!is_type(message, "welcome") && !is_type(message, "start")) {
        throw std::runtime_error(std::string(message));
      }
    });
    link.send(R"({"type":"hello"})");
    link.send(play_message("lockstep", 500, client));
  }
  const double seconds = run.seconds_taken();
  fmt::print(R"({{"trips":{},"seconds":{},"mean_length":{}}})", trips, seconds, lengths / trips);
}

// Every bot asks for its match at the same moment. The spectators all watch the first.
void measure_live(Run& run) {
  std::vector<Arrivals> turns(run.clients);
  std::vector<Arrivals> frames(run.spectators);
  auto measure_from = Clock::time_point::max();
  int late_moves = 0;
  int refused = 0;
  for (Arrivals& arrivals : frames) {
    run.links.emplace_back(run.stands, run.port).listen([&](std::string_view message) {
      if (is_type(message, "frame") && Clock::now() > measure_from) {
        arrivals.note(number_after(message, R"("tick":)"));
      }
    });
  }
  for (int client = 0; client < run.clients; ++client) {
    Link& link = run.connect();
    link.listen([&, client](std::string_view message) {
      if (is_type(message, "turn")) {
        if (Clock::now() > measure_from) turns[client].note(number_after(message, R"("tick":)"));
        late_moves += has(message, R"("source":"default")") ? 1 : 0;
        link.send(answer_to(message));
      } else if (is_type(message, "start") && client == 0) {
        const std::string_view match = after(message, R"("match":")");
        const std::string watch =
            fmt::format(R"({{"type":"watch","match":"{}"}})", match.substr(0, match.find('"')));
        boost::asio::post(run.stands, [&run, watch] {
          for (int spectator = 0; spectator < run.spectators; ++spectator)
            run.links[spectator].send(watch);
        });
      } else if (is_type(message, "error")) {
        ++refused;
      }
    });
    link.send(R"({"type":"hello"})");
  }
  for (int client = 0; client < run.clients; ++client) {
    run.links[run.spectators + client].send(play_message("fixed", tick_length.count(), client));
  }
  measure_from = Clock::now() + std::chrono::seconds(2);
  run.time += std::chrono::seconds(2);
  auto timer =
      std::async(std::launch::async, bare_timer_lateness, measure_from, Clock::now() + run.time);
  std::thread stands([&run] { run.stands.run_for(run.time); });
  run.seconds_taken();
  stands.join();

  std::vector<double> ticks_late;
  std::vector<double> frames_late;
  for (const Arrivals& arrivals : turns) arrivals.add_lateness(ticks_late, arrivals.schedule());
  for (const Arrivals& arrivals : frames) arrivals.add_lateness(frames_late, turns[0].schedule());
  fmt::print(R"({{"ticks":{},"frames":{},"timer":{},"late_moves":{},"refused":{},"dropped":{}}})",
             percentiles_json(ticks_late), percentiles_json(frames_late),
             percentiles_json(timer.get()), late_moves, refused,
             std::ranges::count_if(run.links, &Link::failed));
}

}  // namespace
}  // namespace load

int main(int argc, char** argv) try {
  using namespace load;
  const std::vector<std::string> words(argv, argv + argc);
  for (const auto& [name, scenario] : {std::pair{"echo-server", &serve_echo},
                                       {"echo", &measure_echo},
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
