#include "snakepit/server/web/site_guard.hpp"

#include <algorithm>

#include <boost/url/ipv4_address.hpp>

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
  const std::string name = lowercase(host.substr(0, host.find(':')));
  // Only a name can be pointed somewhere new.
  if (host.starts_with('[') || boost::urls::parse_ipv4_address(name)) return true;
  return name == "localhost" || name == lowercase(settings.host) ||
         is_listed(settings.allowed_hosts, name) || is_listed(settings.allowed_hosts, host);
}

bool is_own_origin(std::string_view host, std::string_view origin) {
  return !host.empty() && lowercase(origin).ends_with("://" + lowercase(host));
}

}  // namespace

bool is_allowed_origin(const WebSettings& settings, std::string_view origin) {
  return is_listed(settings.allowed_origins, origin);
}

void check_site(const WebSettings& settings, bool listens_on_loopback, std::string_view host,
                std::string_view origin) {
  if (!is_allowed_host(settings, listens_on_loopback, host)) {
    throw InputError("forbidden", "the Host " + in_quotes(host) +
                                      " is not this server; allow it with --allow-host");
  }
  if (!origin.empty() && !is_own_origin(host, origin) && !is_allowed_origin(settings, origin)) {
    throw InputError("forbidden", "the Origin " + in_quotes(origin) +
                                      " is another site; allow it with --allow-origin");
  }
}

}  // namespace snakepit
