#include "snakepit/server/referee/access.hpp"

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/runtime/secrets.hpp"
#include "snakepit/server/store/tokens.hpp"

namespace snakepit {
namespace {

// 160 random bits, so a fast hash is enough.
std::string new_token() {
  return random_word(32);
}

}  // namespace

Access::Access(Store* store, std::string_view operator_token)
    : store_(store), operator_hash_(operator_token.empty() ? "" : sha256_hex(operator_token)) {}

Identity Access::identify(std::string_view token) const {
  return token.empty() ? Identity{} : identify_hash(sha256_hex(token));
}

Identity Access::identify_hash(const std::string& hash) const {
  if (hash == operator_hash_) return {Role::operator_};
  if (store_ == nullptr) return {};
  if (auto name = entrant_with_hash(store_->direct(), hash)) return {Role::entrant, *name};
  const bool is_operator = operator_hash_.empty() && operator_hash(store_->direct()) == hash;
  return {is_operator ? Role::operator_ : Role::guest};
}

bool Access::is_entrant(const std::string& name) const {
  return store_ != nullptr && has_entrant(store_->direct(), name);
}

std::string issue_entrant_token(Database& database, const std::string& name) {
  if (has_entrant(database, name)) {
    throw InputError("conflict",
                     in_quotes(name) + " has a token; revoke it first to make a new one");
  }
  std::string token = new_token();
  add_entrant(database, name, sha256_hex(token));
  return token;
}

std::string issue_operator_token(Database& database) {
  std::string token = new_token();
  set_operator_hash(database, sha256_hex(token));
  return token;
}

}  // namespace snakepit
