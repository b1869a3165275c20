#include "snakepit/server/queue/nats.hpp"

#include <atomic>
#include <list>
#include <map>
#include <thread>

#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>
#include <spdlog/spdlog.h>

#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/queue/nats_options.hpp"
#include "snakepit/server/runtime/host_error.hpp"

namespace snakepit {
namespace {

using namespace std::chrono_literals;

constexpr std::chrono::milliseconds reply_time = 4s;

std::string data_of(const natsMsg* message) {
  const auto length = static_cast<std::size_t>(natsMsg_GetDataLength(message));
  return length == 0 ? "" : std::string(natsMsg_GetData(message), length);
}

void set_nats_timing(natsOptions* options) {
  natsOptions_SetMaxReconnect(options, -1);
  natsOptions_SetReconnectWait(options, 250);
  // A link that is cut without a word is noticed within about eight seconds.
  natsOptions_SetPingInterval(options, 2000);
  natsOptions_SetMaxPingsOut(options, 3);
  natsOptions_SetWriteDeadline(options, reply_time.count());
  natsOptions_SetSendAsap(options, true);
  natsOptions_SetFailRequestsOnDisconnect(options, true);
}

}  // namespace

struct Nats::State {
  struct Subscription {
    State& state;
    std::function<void(const NatsMessage&, bool nobody_listens)> handler;
    natsSubscription* handle = nullptr;
  };

  struct Request {
    OnReply on_reply;
    OnSilence on_silence;
    TimePoint until;
  };

  // These are called on the library's threads.
  static void on_message(natsConnection* /*connection*/, natsSubscription* /*handle*/, natsMsg* got,
                         void* closure) {
    auto& subscription = *static_cast<Subscription*>(closure);
    const char* reply_to = natsMsg_GetReply(got);
    subscription.state.clock.post(
        [&subscription, nobody_listens = natsMsg_IsNoResponders(got),
         message = NatsMessage{natsMsg_GetSubject(got), reply_to == nullptr ? "" : reply_to,
                               data_of(got)}] {
          try {
            subscription.handler(message, nobody_listens);
          } catch (const InputError& error) {
            spdlog::debug("dropped a message on {}: {}", in_quotes(message.subject), error.what());
          }
        });
    natsMsg_Destroy(got);
  }

  template <void (State::*Method)()>
  static void on_event(natsConnection* /*connection*/, void* closure) {
    auto* state = static_cast<State*>(closure);
    state->clock.post([state] { (state->*Method)(); });
  }

  static void on_error(natsConnection* connection, natsSubscription* /*handle*/, natsStatus status,
                       void* /*closure*/) {
    const char* text = nullptr;
    natsConnection_GetLastError(connection, &text);
    spdlog::warn("NATS: {}",
                 printable(text != nullptr && *text != '\0' ? text : natsStatus_GetText(status)));
  }

  void gained() {
    spdlog::info("connected to NATS at {}", address);
    up = true;
    most_bytes = natsConnection_GetMaxPayload(connection);
    if (owner.on_connect) owner.on_connect();
  }

  void lost() {
    if (up.exchange(false)) spdlog::warn("lost NATS at {}; trying again", address);
    give_up_requests(TimePoint::max());
  }

  void refused() {
    spdlog::error("NATS at {} refuses the credentials; correct them, and start again", address);
    up = false;
    if (owner.on_refused) owner.on_refused();
  }

  void connect(natsOptions* options) {
    natsStatus status = natsConnection_Connect(&connection, options);
    up = status == NATS_OK;
    if (up) most_bytes = natsConnection_GetMaxPayload(connection);
    if (up) return;
    const bool is_away = status == NATS_NO_SERVER || status == NATS_TIMEOUT ||
                         status == NATS_SYS_ERROR || status == NATS_IO_ERROR ||
                         status == NATS_CONNECTION_CLOSED;
    if (is_away) {
      spdlog::warn("cannot reach NATS at {}; trying again", address);
      natsOptions_SetRetryOnFailedConnect(options, true, on_event<&State::gained>, this);
      status = natsConnection_Connect(&connection, options);
    }
    if (status == NATS_OK) gained();
    if (status == NATS_OK || status == NATS_NOT_YET_CONNECTED) return;
    throw InputError("usage",
                     fmt::format("cannot connect to NATS at {}: {}", address, nats_error(status)));
  }

  void subscribe(const std::string& subject, decltype(Subscription::handler) handler) {
    Subscription& added = subscriptions.emplace_back(Subscription{*this, std::move(handler)});
    send([this, &added, subject] {
      natsConnection_Subscribe(&added.handle, connection, subject.c_str(), on_message, &added);
    });
  }

  void send(Task call) {
    ++unsent;
    boost::asio::post(sender, [this, call = std::move(call)] {
      call();
      --unsent;
    });
  }

  void take_reply(const NatsMessage& message, bool nobody_listens) {
    const auto number = parse_number<long>(message.subject.substr(inbox.size() + 1));
    const auto found = requests.extract(number.value_or(0));
    if (!found) return;
    const Request& request = found.mapped();
    if (nobody_listens) return request.on_silence(Silence::nobody_listens);
    try {
      request.on_reply(message.data);
    } catch (const InputError&) {
      request.on_silence(Silence::no_answer);
      throw;
    }
  }

  void give_up_requests(TimePoint until) {
    const long newest = requests_made;
    while (!requests.empty() && requests.begin()->first <= newest &&
           requests.begin()->second.until <= until)
      requests.extract(requests.begin()).mapped().on_silence(Silence::no_answer);
    if (!requests.empty()) alarm->set(requests.begin()->second.until);
  }

  Nats& owner;
  Clock& clock;
  std::string inbox;
  std::string address;
  natsConnection* connection = nullptr;
  std::atomic<bool> up = false;
  std::atomic<long> most_bytes = 1024L * 1024;
  std::list<Subscription> subscriptions;
  // The oldest first.
  std::map<long, Request> requests;
  long requests_made = 0;
  std::unique_ptr<Alarm> alarm = clock.make_alarm([this] { give_up_requests(clock.now()); });
  // Writing waits while the network is full.
  boost::asio::thread_pool sender{1};
  std::atomic<int> unsent = 0;
};

Nats::Nats(Clock& clock, const NatsSettings& settings, const std::string& inbox)
    : state_(new State{*this, clock, inbox}) {
  const NatsOptions made = make_nats_options(settings);
  natsOptions* options = made.options.get();
  state_->address = made.address;
  set_nats_timing(options);
  natsOptions_SetName(options, "snakepit");
  natsOptions_SetCustomInboxPrefix(options, (inbox + ".waited").c_str());
  natsOptions_SetReconnectedCB(options, State::on_event<&State::gained>, state_.get());
  natsOptions_SetDisconnectedCB(options, State::on_event<&State::lost>, state_.get());
  natsOptions_SetClosedCB(options, State::on_event<&State::refused>, state_.get());
  natsOptions_SetErrorHandler(options, State::on_error, nullptr);
  try {
    state_->connect(options);
  } catch (const InputError&) {
    // The library's threads may still call back.
    std::ignore = state_.release();
    throw;
  }
  state_->subscribe(inbox + ".*", std::bind_front(&State::take_reply, state_.get()));
}

Nats::~Nats() {
  close();
  for (const State::Subscription& subscription : state_->subscriptions)
    natsSubscription_Destroy(subscription.handle);
  natsConnection_Destroy(state_->connection);
  nats_CloseAndWait(reply_time.count());
}

void Nats::close() {
  state_->sender.stop();
  state_->sender.join();
  if (state_->up.exchange(false)) natsConnection_FlushTimeout(state_->connection, 250);
  natsConnection_Close(state_->connection);
}

void Nats::subscribe(const std::string& subject, std::function<void(const NatsMessage&)> handler) {
  state_->subscribe(
      subject, [handler = std::move(handler)](const NatsMessage& message, bool /*nobody_listens*/) {
        handler(message);
      });
}

void Nats::publish(std::string subject, std::string data, std::string reply_to) {
  state_->send([&state = *state_, subject = std::move(subject), data = std::move(data),
                reply_to = std::move(reply_to)] {
    if (!state.up) return;
    const int size = static_cast<int>(data.size());
    reply_to.empty() ? natsConnection_Publish(state.connection, subject.c_str(), data.data(), size)
                     : natsConnection_PublishRequest(state.connection, subject.c_str(),
                                                     reply_to.c_str(), data.data(), size);
  });
}

void Nats::request(std::string subject, std::string data, OnReply on_reply, OnSilence on_silence) {
  if (!on_silence) on_silence = [](Silence /*silence*/) {};
  const TimePoint until = state_->clock.now() + reply_time;
  if (state_->requests.empty()) state_->alarm->set(until);
  const long number = ++state_->requests_made;
  state_->requests.emplace(number,
                           State::Request{std::move(on_reply), std::move(on_silence), until});
  publish(std::move(subject), std::move(data), fmt::format("{}.{}", state_->inbox, number));
}

std::optional<std::string> Nats::wait_for_reply(const std::string& subject,
                                                const std::string& data) {
  natsMsg* reply = nullptr;
  if (!state_->up ||
      natsConnection_Request(&reply, state_->connection, subject.c_str(), data.data(),
                             static_cast<int>(data.size()), 2 * reply_time.count()) != NATS_OK) {
    return std::nullopt;
  }
  std::string answer = data_of(reply);
  natsMsg_Destroy(reply);
  return answer;
}

void Nats::wait_for_connection() const {
  for (auto left = 10'000ms;
       natsConnection_Status(state_->connection) != NATS_CONN_STATUS_CONNECTED; left -= 50ms) {
    if (left <= 0ms)
      throw HostError("cannot reach NATS at " + address() +
                      "; is `nats-server -js` running there?");
    std::this_thread::sleep_for(50ms);
  }
}

bool Nats::connected() const {
  return state_->up;
}

const std::string& Nats::address() const {
  return state_->address;
}

std::size_t Nats::piece_bytes() const {
  constexpr long largest = 256L * 1024;
  return std::min(largest, state_->most_bytes / 2);
}

bool Nats::any_waiting() const {
  return state_->up && state_->unsent > 0;
}

}  // namespace snakepit
