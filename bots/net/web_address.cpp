#include "snakepit/bots/net/web_address.hpp"

#include <boost/url/parse.hpp>
#include <boost/url/url_view.hpp>

#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {

std::string without_password(std::string_view text) {
  const auto at = text.rfind('@');
  if (at == std::string_view::npos) return std::string(text);
  const auto slashes = text.substr(0, at).find("//");
  return std::string(text.substr(0, slashes == std::string_view::npos ? 0 : slashes + 2)) + "..." +
         std::string(text.substr(at));
}

WebAddress parse_web_address(std::string_view text, bool with_credentials) {
  const auto refuse = [&](const std::string& problem) {
    throw InputError("bad_address",
                     "the address " + in_quotes(without_password(text)) + " " + problem);
  };
  const auto url = boost::urls::parse_uri(trim(text));
  const std::string scheme = url ? lowercase(std::string(url->scheme())) : "";
  const bool secure = scheme == "wss" || scheme == "https";
  if ((!secure && scheme != "ws" && scheme != "http") || url->encoded_host().empty()) {
    refuse(text.find('@') == std::string_view::npos
               ? "must be like http://127.0.0.1:8080"
               : "must be like http://user:password@host, with any @ # ? / or space in the "
                 "password written as %40 %23 %3F %2F or %20");
  }
  if (url->has_userinfo() && !with_credentials) refuse("must not hold a user name or password");
  if (url->has_port() && url->port_number() == 0) refuse("needs a port from 1 to 65535");

  const std::string default_port = secure ? "443" : "80";
  WebAddress address{.secure = secure,
                     .host = url->host_address(),
                     .port = url->has_port() ? std::string(url->port()) : default_port,
                     .authority = std::string(url->encoded_host_and_port()),
                     .path = std::string(url->encoded_path()),
                     .query = url->has_query() ? "?" + std::string(url->encoded_query()) : ""};
  address.ends_with_slash = address.path.ends_with('/');
  if (url->has_userinfo()) address.credentials = url->user() + ':' + url->password();
  while (address.path.ends_with('/')) address.path.pop_back();
  return address;
}

}  // namespace snakepit
