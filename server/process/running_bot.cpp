#include "snakepit/server/process/running_bot.hpp"

#include <boost/algorithm/string/erase.hpp>
#include <boost/asio/write.hpp>
#include <spdlog/spdlog.h>
#include <sys/socket.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/process/proc_files.hpp"

namespace snakepit {

using boost::system::error_code;

// For the last output of a program that has ended, or the end of one that has closed its stdout.
constexpr std::chrono::milliseconds parting_time{300};

template <typename Step>
void RunningBot::measuring(Step step) {
  try {
    step();
  } catch (const HostError& error) {
    all_.loops.post([self = shared_from_this(), error] {
      self->tell(&Process::Listener::on_host_trouble, error);
    });
  }
}

RunningBot::RunningBot(Processes::State& all, Program program, Process::Listener listener)
    : all_(all),
      program_(std::move(program)),
      listener_(std::move(listener)),
      input_(all.loops.referee_context()),
      keeper_(all.loops.referee_context()),
      meter_([this](bool thorough) { return measure_cpu_usage(all_.tree, keeper_pid_, thorough); }),
      alarm_(all.loops.make_alarm([this] { give_up_waiting(); })),
      pause_alarm_(all.loops.make_alarm([this] { pause(); })) {}

std::optional<int> RunningBot::core() const {
  const bool plays = program_.sandbox && !program_.sandbox->is_build && !stopped_as_ && !killed_;
  return plays ? std::optional{program_.sandbox->core} : std::nullopt;
}

void RunningBot::attach(Streams streams) {
  try {
    input_.assign(streams[0].release());
    input_.non_blocking(true);
    keeper_.assign(streams[keeper_socket].release());
    output_ = read_lines(std::move(streams[1]), &Process::Listener::on_output, std::nullopt);
    errors_ = read_lines(std::move(streams[2]), &Process::Listener::on_error_output,
                         Allowance(1e6, 1e6, all_.loops.now()));
  } catch (const boost::system::system_error& error) {
    return fail_to_start(host_error("start a bot", error.code().value()));
  }
  if (killed_) kill();
  hear_keeper();
}

void RunningBot::fail_to_start(const HostError& error) {
  trouble_ = error;
  conclude();
}

bool RunningBot::send_line(std::string_view line) {
  if (!input_.is_open()) return true;
  if (std::ssize(unsent_) > all_.limits.max_unsent_bytes) return false;
  unsent_.append(line).push_back('\n');
  if (writing_) return true;
  // The pipe nearly always has room, which saves a round of the event loop.
  error_code left_for_write;
  unsent_.erase(0, input_.write_some(boost::asio::buffer(unsent_), left_for_write));
  if (!unsent_.empty()) write();
  return true;
}

void RunningBot::begin_turn(Duration allowed) {
  asked_at_ = all_.loops.now();
  measuring([&] { meter_.begin_turn(asked_at_, allowed); });
  // Polling must not take a core from a bot.
  if (was_quick_ && std::ssize(all_.running) < all_.core_count) all_.loops.stay_awake();
  pause_delay_ = std::min<Duration>(allowed / 100, std::chrono::milliseconds(1));
  resume();
}

void RunningBot::end_turn() {
  in_turn_ = false;
  was_quick_ = all_.loops.now() - asked_at_ < EventLoops::quick_reply;
  if (!program_.sandbox || std::exchange(pause_is_due_, true)) return;
  pause_alarm_->set(all_.loops.now() + pause_delay_);
}

Duration RunningBot::overtime() {
  Duration more = std::chrono::milliseconds(1);
  measuring([&] { more = meter_.overtime(); });
  // Its answer, or the news of its end, may be on its way.
  const bool in_transit = output_->unread_bytes() > 0 || !output_->is_open();
  return more == Duration{} && in_transit ? std::chrono::milliseconds(1) : more;
}

void RunningBot::flush_errors() {
  if (errors_) errors_->flush();
}

void RunningBot::stop(const std::string& name) {
  if (keeper_pid_ == 0) return kill();
  listener_ = {.on_error_output = [&owner = all_.owner, name](std::string_view line) {
    if (owner.on_parting_words) owner.on_parting_words(name, line);
  }};
  stopped_as_ = name;
  resume();
  if (!writing_) input_.close();
  if (keeper_.is_open())
    alarm_->set(all_.loops.now() + std::chrono::milliseconds(all_.limits.exit_ms));
}

void RunningBot::abandon() {
  if (!stopped_as_) kill();
}

void RunningBot::pause() {
  pause_is_due_ = false;
  if (in_turn_ || stopped_as_ || paused_) return;
  paused_ = true;
  send_signal(SIGSTOP);
}

void RunningBot::resume() {
  in_turn_ = true;
  if (std::exchange(paused_, false)) send_signal(SIGCONT);
}

void RunningBot::send_signal(int number) {
  if (bot_pid_ > 0 && keeper_.is_open() && !how_ended_ && !killed_) ::kill(bot_pid_, number);
}

std::string RunningBot::without_home(std::string line) const {
  for (const std::string& folder : {program_.folder, program_.sandbox->home}) {
    boost::erase_all(line, "file://" + folder + '/');
    boost::erase_all(line, folder + '/');
  }
  return line;
}

void RunningBot::take_line(Process::OnLine Process::Listener::*to, std::string_view line) {
  if (to == &Process::Listener::on_output) return tell(to, line);
  // Java's remark on the options that it gets from us.
  if (line.starts_with("Picked up JAVA_TOOL_OPTIONS")) return;
  program_.sandbox ? tell(to, without_home(std::string(line))) : tell(to, line);
}

std::shared_ptr<LineReader> RunningBot::read_lines(Descriptor pipe,
                                                   Process::OnLine Process::Listener::*to,
                                                   std::optional<Allowance> bytes) {
  return std::make_shared<LineReader>(
      all_.loops, std::move(pipe),
      LineReader::Settings{all_.limits.max_message_bytes, bytes,
                           [this, to](std::string_view line) { take_line(to, line); },
                           [this] { wait_for_the_rest(); }});
}

void RunningBot::write() {
  const auto text = std::make_shared<std::string>(std::exchange(unsent_, {}));
  writing_ = true;
  boost::asio::async_write(input_, boost::asio::buffer(*text),
                           [this, weak = weak_from_this(), text](error_code error, std::size_t) {
                             if (weak.expired()) return;
                             writing_ = false;
                             if (!error && !unsent_.empty()) write();
                             if (error || (stopped_as_ && !writing_)) input_.close();
                           });
}

void RunningBot::hear_keeper() {
  keeper_.async_read_some(boost::asio::buffer(news_),
                          [weak = weak_from_this()](error_code error, std::size_t bytes) {
                            const auto self = weak.lock();
                            if (!self) return;
                            if (error) return self->keeper_gone();
                            self->take_news({self->news_.data(), bytes});
                            self->hear_keeper();
                          });
}

void RunningBot::take_news(std::string_view packet) {
  const std::string text(packet.substr(1));
  switch (static_cast<KeeperNews>(packet.front())) {
    case KeeperNews::started:
      keeper_pid_ = std::stoi(text);
      bot_pid_ = std::stoi(text.substr(text.find(' ')));
      output_->read();
      errors_->read();
      return tell(&Process::Listener::on_start);
    case KeeperNews::advice:
      advice_ = text;
      return;
    case KeeperNews::ended:
      how_ended_ = text;
      return;
    case KeeperNews::host_trouble:
      trouble_.emplace(text);
  }
}

void RunningBot::keeper_gone() {
  keeper_.close();
  if (!how_ended_ && !trouble_) {
    if (bot_pid_ > 0) ::kill(-bot_pid_, SIGKILL);
    trouble_.emplace("the process that watches over a bot was killed, or could not start");
  }
  keeper_pid_ == 0 ? conclude() : wait_for_the_rest();
}

void RunningBot::wait_for_the_rest() {
  if (keeper_.is_open() && (output_->is_open() || stopped_as_)) return;
  const bool all_gone = !keeper_.is_open() && !output_->is_open() && !errors_->is_open();
  alarm_->set(all_.loops.now() + (all_gone ? Duration{} : parting_time));
}

void RunningBot::give_up_waiting() {
  if (!keeper_.is_open()) return conclude();
  if (killed_) return;
  // On a crowded machine it takes a while to exit, and for the keeper to say so.
  if (!stopped_as_ && is_exiting()) return wait_for_the_rest();
  const auto keep_alive = shared_from_this();
  flush_errors();
  if (stopped_as_ && !how_ended_ && all_.warned_about.insert(*stopped_as_).second) {
    spdlog::warn("{} was killed, since it had not exited {} ms after its match (--exit-ms)",
                 in_quotes(*stopped_as_), all_.limits.exit_ms);
  }
  tell(&Process::Listener::on_end, std::string("closed its stdout"), advice_);
  kill();
}

bool RunningBot::is_exiting() {
  bool exiting = false;
  measuring([&] {
    exiting = proc::status_of(bot_pid_, bot_pid_).value_or(proc::Status{.exiting = true}).exiting;
  });
  return exiting;
}

void RunningBot::kill() {
  listener_ = {};
  killed_ = true;
  if (keeper_.is_open()) shutdown(keeper_.native_handle(), SHUT_WR);
}

void RunningBot::conclude() {
  const auto keep_alive = shared_from_this();
  all_.running.erase(keep_alive);
  if (keeper_pid_ != 0) {
    output_->flush();
    errors_->flush();
  }
  trouble_ ? tell(&Process::Listener::on_host_trouble, *trouble_)
           : tell(&Process::Listener::on_end, *how_ended_, advice_);
  listener_ = {};
}

}  // namespace snakepit
