#include "snakepit/server/runtime/http_request.hpp"

#include <sstream>

#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>
#include <boost/url/parse.hpp>
#include <boost/url/url.hpp>
#include <fmt/format.h>
#include <openssl/evp.h>
#include <zlib.h>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/runtime/bot_fault.hpp"

namespace snakepit {
namespace {

constexpr int most_redirects = 10;

std::string base64(std::string_view text) {
  std::string encoded(4 * ((text.size() + 2) / 3), '\0');
  EVP_EncodeBlock(reinterpret_cast<unsigned char*>(encoded.data()),
                  reinterpret_cast<const unsigned char*>(text.data()),
                  static_cast<int>(text.size()));
  return encoded;
}

std::string target_of(const WebAddress& address) {
  return address.path + (address.ends_with_slash || address.path.empty() ? "/" : "") +
         address.query;
}

// A bot must not be able to point the arena at another service, even on its own machine.
bool is_same_server(const WebAddress& from, const WebAddress& to) {
  const bool upgrades = !from.secure && to.secure && to.port == "443";
  return lowercase(from.host) == lowercase(to.host) &&
         (upgrades || (from.port == to.port && from.secure == to.secure));
}

}  // namespace

OutgoingRequest::OutgoingRequest(const WebAddress& base, std::string_view route, std::string json)
    : address(base), body(std::move(json)) {
  address.path += route;
  address.ends_with_slash = base.ends_with_slash && route.empty();
}

std::string OutgoingRequest::as_bytes() const {
  namespace http = boost::beast::http;
  constexpr unsigned http_1_1 = 11;
  http::request<http::string_body> request(body.empty() ? http::verb::get : http::verb::post,
                                           target_of(address), http_1_1, body);
  request.set(http::field::host, address.authority);
  request.set(http::field::user_agent, "snakepit");
  request.set(http::field::accept_encoding, "gzip");
  if (!body.empty()) request.set(http::field::content_type, "application/json");
  if (!address.credentials.empty()) {
    request.set(http::field::authorization, "Basic " + base64(address.credentials));
  }
  if (!token.empty()) request.set(http::field::authorization, "Bearer " + token);
  request.prepare_payload();
  std::ostringstream bytes;
  bytes << request;
  return std::move(bytes).str();
}

void OutgoingRequest::redirect(unsigned status, std::string_view location) {
  const auto refuse = [&](const char* why) {
    throw BotFault(fmt::format("status {} to {}, which is not followed: {}", status,
                               in_quotes(without_password(location)), why));
  };
  if (++redirects > most_redirects) refuse("there are too many redirects");
  const std::string here = fmt::format("{}://{}{}", address.secure ? "https" : "http",
                                       address.authority, target_of(address));
  const auto reference = boost::urls::parse_uri_reference(location);
  boost::urls::url there;
  if (!reference || !resolve(boost::urls::url_view(here), *reference, there)) {
    refuse("it is no address");
  }
  WebAddress next = parse_web_address(std::string(there.buffer()), true);
  if (!is_same_server(address, next)) refuse("it is on another host or port");
  next.credentials = address.credentials;
  address = std::move(next);
  // Only these two ask for the same method again.
  if (status != 307 && status != 308) body.clear();
}

std::string gunzip(std::string_view bytes, std::size_t most_bytes) {
  constexpr int with_gzip_header = MAX_WBITS + 16;
  std::string text(most_bytes + 1, '\0');
  z_stream stream{.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(bytes.data())),
                  .avail_in = static_cast<uInt>(bytes.size()),
                  .next_out = reinterpret_cast<Bytef*>(text.data()),
                  .avail_out = static_cast<uInt>(text.size())};
  const bool whole =
      inflateInit2(&stream, with_gzip_header) == Z_OK && inflate(&stream, Z_FINISH) == Z_STREAM_END;
  text.resize(stream.total_out);
  inflateEnd(&stream);
  if (text.size() > most_bytes) {
    throw BotFault("the reply has too many bytes once unpacked (--max-message-bytes)");
  }
  if (!whole) throw BotFault("the reply is not gzip, as it claims to be");
  return text;
}

}  // namespace snakepit
