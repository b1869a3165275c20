#include "snakepit/server/api/negotiation.hpp"

#include <algorithm>

#include "snakepit/protocol/text/text.hpp"

namespace snakepit {
namespace {

std::map<std::string, double> weights_in(std::string_view list) {
  std::map<std::string, double> weights;
  const std::string lower = lowercase(list);
  for (const std::string_view item : split(lower, ',')) {
    if (trim(item).empty()) continue;
    const auto parts = split(item, ';');
    const std::string_view last = trim(parts.back());
    weights[std::string(trim(parts.front()))] =
        last.starts_with("q=") ? parse_number<double>(last.substr(2)).value_or(0) : 1;
  }
  return weights;
}

// Our own tags hold no commas, so cutting another's in two does no harm.
bool lists_tag(std::string_view list, std::string_view tag, bool weak_will_do) {
  return list == "*" || std::ranges::any_of(split(list, ','), [&](std::string_view item) {
           item = trim(item);
           if (weak_will_do && item.starts_with("W/")) item.remove_prefix(2);
           return !tag.empty() && item == tag;
         });
}

InputError unmet_condition() {
  return {"precondition_failed", "the condition in If-Match or If-None-Match is not met"};
}

}  // namespace

bool prefers_gzip(const HttpRequest& request) {
  const auto weights = weights_in(request.accept_encoding);
  const auto weight_of = [&](std::initializer_list<const char*> names) {
    for (const char* name : names) {
      if (const auto found = weights.find(name); found != weights.end()) return found->second;
    }
    return 0.0;
  };
  const double gzip = weight_of({"gzip", "x-gzip", "*"});
  return gzip > 0 && gzip >= weight_of({"identity", "*"});
}

HttpResponse under_conditions(std::string_view if_match, std::string_view if_none_match,
                              HttpResponse response) {
  if (response.status != 200) return response;
  std::string tag;
  for (const auto& [name, value] : response.headers) {
    if (name == "ETag") tag = value;
  }
  if (!if_match.empty() && !lists_tag(if_match, tag, false)) {
    return error_response(unmet_condition());
  }
  if (lists_tag(if_none_match, tag, true)) {
    response.status = 304;
    std::erase_if(response.headers,
                  [](const auto& header) { return header.first.starts_with("Content-"); });
  }
  return response;
}

void check_conditions(const HttpRequest& request) {
  // Nothing that can be changed has a tag.
  if ((!request.if_match.empty() && request.if_match != "*") || request.if_none_match == "*") {
    throw unmet_condition();
  }
}

}  // namespace snakepit
