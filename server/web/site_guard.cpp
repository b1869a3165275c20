#include "snakepit/server/web/site_guard.hpp"

#include <algorithm>

#include <boost/url/parse.hpp>
#include <boost/url/url_view.hpp>

#include "snakepit/protocol/text/input_error.hpp"
#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

bool is_listed(const std::vector<std::string>& list, std::string_view wanted) {
  return std::ranges::any_of(list, [&](std::string_view item) {
    if (item.ends_with('/')) item.remove_suffix(1);
    return item == "*" || lowercase(item) == lowercase(wanted);
  });
}

bool is_allowed_host(const WebSettings& settings, bool listens_on_loopback, std::string_view host) {
  // A server that is open to the network has names that it cannot know, unless it is told.
  if (host.empty() || (!listens_on_loopback && settings.allowed_hosts.empty())) return true;
  const auto authority = boost::urls::parse_authority(host);
  if (!authority || authority->has_userinfo()) return false;
  // Only a name can be pointed somewhere new.
  if (authority->host_type() != boost::urls::host_type::name) return true;
  const std::string name = lowercase(authority->host());
  return name == "localhost" || name == lowercase(settings.host) ||
         is_listed(settings.allowed_hosts, name) || is_listed(settings.allowed_hosts, host);
}

bool is_own_origin(std::string_view host, std::string_view origin) {
  const auto url = boost::urls::parse_uri(origin);
  return url && !host.empty() &&
         lowercase(std::string(url->encoded_authority())) == lowercase(host);
}

}  // namespace

void check_site(const WebSettings& settings, bool listens_on_loopback, std::string_view host,
                std::string_view origin) {
  if (!is_allowed_host(settings, listens_on_loopback, host)) {
    throw InputError("forbidden", "the Host " + in_quotes(host) +
                                      " is not this server; allow it with --allow-host");
  }
  if (!origin.empty() && !is_own_origin(host, origin) &&
      !is_listed(settings.allowed_origins, origin)) {
    throw InputError("forbidden", "the Origin " + in_quotes(origin) +
                                      " is another site; allow it with --allow-origin");
  }
}

}  // namespace snakepit
