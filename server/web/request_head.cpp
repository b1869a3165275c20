#include "snakepit/server/web/request_head.hpp"

#include <boost/beast/http/rfc7230.hpp>
#include <boost/url/parse.hpp>
#include <boost/url/url_view.hpp>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

namespace http = boost::beast::http;

// A list may be spread over several lines.
std::string list_field(const RawRequest& head, http::field name) {
  std::string list;
  for (auto [line, end] = head.equal_range(name); line != end; ++line) {
    if (!list.empty()) list += ", ";
    list += std::string_view(line->value());
  }
  return list;
}

boost::urls::url_view parse_target(std::string_view target, bool behind_proxy) {
  if (const auto path = boost::urls::parse_origin_form(target)) return *path;
  const auto url = boost::urls::parse_absolute_uri(target);
  if (!url || url->encoded_host().empty() || url->has_userinfo()) {
    throw InputError("bad_request", "the address is not valid: " + in_quotes(target));
  }
  const auto scheme = url->scheme_id();
  if (scheme == boost::urls::scheme::http) return *url;
  if (scheme == boost::urls::scheme::https && behind_proxy) return *url;
  throw InputError("misdirected", "this server has http addresses, not " + in_quotes(target));
}

}  // namespace

HttpRequest plain_request(const RawRequest& head, bool behind_proxy) {
  if (head.method() == http::verb::unknown || head.method() == http::verb::connect) {
    throw InputError("not_implemented",
                     "this server has no method " + in_quotes(head.method_string()));
  }
  const bool whole_server = head.method() == http::verb::options && head.target() == "*";
  const auto url = parse_target(whole_server ? "/" : head.target(), behind_proxy);
  HttpRequest request{
      .method = head.method() == http::verb::head ? "GET" : std::string(head.method_string()),
      .host = url.has_scheme() ? std::string(url.encoded_authority())
                               : std::string(head[http::field::host]),
      .authorization = head[http::field::authorization],
      .accept = head[http::field::accept],
      .accept_encoding = list_field(head, http::field::accept_encoding),
      .if_match = list_field(head, http::field::if_match),
      .if_none_match = list_field(head, http::field::if_none_match)};
  for (const std::string& segment : url.segments()) {
    if (!segment.empty()) request.path.push_back(segment);
  }
  for (const auto& parameter : url.params()) request.query[parameter.key] = parameter.value;
  return request;
}

void check_transfer_coding(const RawRequest& head) {
  if (head.count(http::field::transfer_encoding) == 0) return;
  if (head.version() < 11 || head.count(http::field::content_length) > 0) {
    throw InputError("bad_request",
                     "Transfer-Encoding goes with neither Content-Length nor HTTP/1.0");
  }
  const std::string list = lowercase(list_field(head, http::field::transfer_encoding));
  std::vector<std::string_view> codings;
  for (const std::string_view coding : split(list, ',')) {
    if (!trim(coding).empty()) codings.push_back(trim(coding));
  }
  if (std::ranges::count(codings, "chunked") != 1 || codings.back() != "chunked") {
    throw InputError("bad_request", "Transfer-Encoding must end with a single chunked");
  }
  if (codings.size() > 1) {
    throw InputError("not_implemented", "the only Transfer-Encoding that is known is chunked");
  }
}

void check_host_is_given(const RawRequest& head) {
  if (head.count(http::field::host) == 0 && head.version() >= 11) {
    throw InputError("bad_request", "an HTTP/1.1 request needs a Host header");
  }
}

void check_host_syntax(const RawRequest& head) {
  if (head.count(http::field::host) > 1) {
    throw InputError("bad_request", "the request has more than one Host header");
  }
  const std::string_view host = head[http::field::host];
  // The letter keeps Boost.URL from reading a name such as 10.0.0.1.example as a broken address.
  const std::string text = (host.starts_with('[') ? "" : "a") + std::string(host);
  const auto authority = boost::urls::parse_authority(text);
  if (!authority || authority->has_userinfo()) {
    throw InputError("bad_request", "the Host is not valid: " + in_quotes(host));
  }
}

bool expects_continue(const RawRequest& head) {
  const std::string expectations = list_field(head, http::field::expect);
  return head.version() >= 11 && http::token_list(expectations).exists("100-continue");
}

}  // namespace snakepit
