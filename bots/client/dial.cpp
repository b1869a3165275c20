#include "snakepit/bots/client/dial.hpp"

#include <set>
#include <thread>

#include <nlohmann/json.hpp>

#include "snakepit/bots/client/server_link.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

class Dialler {
 public:
  Dialler(BotDriver& driver, const DialSettings& settings)
      : driver_(driver), settings_(settings), hello_(settings.hello) {}

  void run() {
    const WebAddress address = parse_web_address(settings_.url);
    while (!finished()) {
      try {
        converse(*open_server_link(address));
      } catch (const LinkError& error) {
        wait_to_retry(error);
      }
    }
  }

 private:
  using Clock = std::chrono::steady_clock;

  bool finished() const { return settings_.matches > 0 && matches_ended_ >= settings_.matches; }

  void report(const std::string& problem) const {
    if (settings_.on_problem) settings_.on_problem(problem);
  }

  void wait_to_retry(const LinkError& error) {
    if (std::exchange(welcomed_, false)) {
      report(std::string(error.what()) + "; reconnecting");
      give_up_at_ = Clock::now() + settings_.patience;
    }
    if (Clock::now() >= give_up_at_) throw error;
    std::this_thread::sleep_for(std::chrono::milliseconds(250));
  }

  void converse(ServerLink& link) {
    link.send(encode(hello_));
    while (!finished()) {
      const std::string text = link.receive();
      if (const auto quick_reply = driver_.answer_if_turn(text)) {
        link.send(*quick_reply);
        continue;
      }
      const Json json = parse_json(text);
      const Field message(json, "bad_message");
      if (const auto reply = driver_.answer(message)) {
        link.send(*reply);
      } else {
        follow(link, message);
      }
    }
  }

  void follow(ServerLink& link, const Field& message) {
    const std::string type = message["type"].text();
    if (type == "welcome") {
      welcomed_ = true;
      const std::string resume = message["resume"].text();
      // A new key means that the server no longer knows of our matches.
      if (std::exchange(hello_.resume, resume) != resume) matches_.clear();
      if (settings_.ladder) link.send(encode(*settings_.ladder));
      ask_if_idle(link);
    } else if (type == "start") {
      matches_.insert(message["match"].text());
    } else if (type == "end") {
      if (matches_.erase(message["match"].text()) == 0) return;
      ++matches_ended_;
      if (settings_.on_end) settings_.on_end(read_end(message));
      ask_if_idle(link);
    } else if (type == "error") {
      handle_error(message["code"].text(), printable(message["message"].text()));
    }
  }

  void ask_if_idle(ServerLink& link) {
    if (settings_.play && matches_.empty() && !finished()) link.send(encode(*settings_.play));
  }

  void handle_error(const std::string& code, const std::string& text) {
    if (code == "bad_resume") {
      hello_.resume.clear();
    } else if (code == "replaced" || code == "bad_token" ||
               (matches_.empty() && code != "shutting_down")) {
      throw InputError(code, "the server says: " + text);
    }
    report(text);
  }

  BotDriver& driver_;
  const DialSettings& settings_;
  HelloMessage hello_;
  std::set<std::string> matches_;
  int matches_ended_ = 0;
  bool welcomed_ = false;
  Clock::time_point give_up_at_;
};

}  // namespace

void play_over_websocket(BotDriver& driver, const DialSettings& settings) {
  Dialler(driver, settings).run();
}

}  // namespace snakepit
