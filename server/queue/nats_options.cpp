#include "snakepit/server/queue/nats_options.hpp"

#include <regex>

#include <boost/url/parse.hpp>
#include <fmt/format.h>

#include "snakepit/bots/net/web_address.hpp"
#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/runtime/files.hpp"

namespace snakepit {
namespace {

constexpr std::size_t longest_file = 1024 * 1024;

struct NatsServer {
  // As the library wants it.
  std::string url;
  bool secure = false;
};

// Moves the address's secrets into the settings, since the library would not decode them.
NatsServer read_nats_server(std::string_view text, NatsSettings& settings) {
  const std::string whole =
      (text.find("://") == std::string_view::npos ? "nats://" : "") + std::string(text);
  const auto url = boost::urls::parse_uri(whole);
  const std::string scheme = url ? lowercase(std::string(url->scheme())) : "";
  if ((scheme != "nats" && scheme != "tls") || url->encoded_host().empty() ||
      url->encoded_path().size() > 1 || (url->has_port() && url->port_number() == 0)) {
    throw InputError("bad_address",
                     "--queue must be like nats://HOST:4222 or tls://HOST:4222, not " +
                         in_quotes(without_password(text)));
  }
  if (url->has_password()) {
    settings.user = url->user();
    settings.password = url->password();
  } else if (url->has_userinfo()) {
    (settings.password.empty() ? settings.token : settings.user) = url->user();
  }
  return {fmt::format("{}://{}:{}", scheme, std::string_view(url->encoded_host()),
                      url->has_port() ? url->port_number() : 4222),
          scheme == "tls"};
}

void check_option(natsStatus status, std::string_view what) {
  if (status != NATS_OK)
    throw InputError("usage", fmt::format("cannot use {}: {}", what, nats_error(status)));
}

void add_credentials(natsOptions* options, const NatsSettings& settings) {
  if (!settings.user.empty()) {
    natsOptions_SetUserInfo(options, settings.user.c_str(), settings.password.c_str());
  } else if (!settings.token.empty()) {
    natsOptions_SetToken(options, settings.token.c_str());
  }
  if (settings.credentials.empty()) return;
  // The library would open it only to connect, and then not say which file was wrong.
  if (read_file(settings.credentials, longest_file).find("NKEY SEED") == std::string::npos)
    throw InputError("usage", in_quotes(settings.credentials) + " is not a NATS .creds file");
  check_option(
      natsOptions_SetUserCredentialsFromFiles(options, settings.credentials.c_str(), nullptr),
      "--queue-creds");
}

void add_tls(natsOptions* options, const NatsSettings& settings) {
  check_option(natsOptions_SetSecure(options, true), "TLS");
  // The library does not say that a file is missing.
  for (const std::string& file : {settings.authority, settings.certificate, settings.key}) {
    if (!file.empty()) read_file(file, longest_file);
  }
  if (!settings.authority.empty())
    check_option(natsOptions_LoadCATrustedCertificates(options, settings.authority.c_str()),
                 "--queue-ca");
  if (settings.certificate.empty()) return;
  const std::string& key = settings.key.empty() ? settings.certificate : settings.key;
  check_option(
      natsOptions_LoadCertificatesChain(options, settings.certificate.c_str(), key.c_str()),
      "--queue-cert and --queue-key");
}

}  // namespace

NatsOptions make_nats_options(const NatsSettings& settings) {
  NatsSettings whole = settings;
  std::vector<std::string> urls;
  bool secure = !settings.authority.empty() || !settings.certificate.empty();
  // A comma before the last @ of an address belongs to its password.
  static const std::regex between(R"(,\s*(?=\w+://|[^@]*$))");
  for (std::sregex_token_iterator part(settings.urls.begin(), settings.urls.end(), between, -1),
       end;
       part != end; ++part) {
    const NatsServer server = read_nats_server(trim(part->str()), whole);
    urls.push_back(server.url);
    secure = secure || server.secure;
  }
  std::vector<const char*> pointers(urls.size());
  std::ranges::transform(urls, pointers.begin(), &std::string::c_str);

  natsOptions* options = nullptr;
  check_option(natsOptions_Create(&options), "NATS");
  NatsOptions made{{options, natsOptions_Destroy}, fmt::format("{}", fmt::join(urls, ","))};
  check_option(natsOptions_SetServers(options, pointers.data(), static_cast<int>(pointers.size())),
               "--queue");
  add_credentials(options, whole);
  if (secure) add_tls(options, whole);
  return made;
}

std::string nats_error(natsStatus status) {
  const char* last = nats_GetLastError(nullptr);
  static const std::regex place_in_source(R"(^\([\w.]+:\d+\): )");
  return printable(last == nullptr ? natsStatus_GetText(status)
                                   : std::regex_replace(last, place_in_source, ""));
}

}  // namespace snakepit
