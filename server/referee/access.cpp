#include "snakepit/server/referee/access.hpp"

#include <utility>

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

Access::Access(Store* store, std::string_view operator_token) : store_(store) {
  if (!operator_token.empty()) choose_operator_token(operator_token);
  if (store_ == nullptr) return;
  Database database = store_->open_directly();
  tokens_ = read_tokens(database);
}

void Access::choose_operator_token(std::string_view token) {
  chosen_operator_hash_ = sha256_hex(token);
}

Access::Tokens Access::read_tokens(Database& database) {
  Tokens tokens{.operator_hash = operator_hash(database).value_or("")};
  for (const EntrantRow& row : list_entrants(database, "", -1)) {
    tokens.name_by_hash[row.token_hash] = row.name;
    tokens.lowercase_names.insert(lowercase(row.name));
  }
  return tokens;
}

void Access::refresh(Store::Done done) {
  if (store_ == nullptr) return done(std::nullopt);
  waiting_.push_back(std::move(done));
  if (!reading_) begin_reading();
}

void Access::begin_reading() {
  reading_ = true;
  const auto fresh = std::make_shared<Tokens>();
  store_->look_up([fresh](Database& database) { *fresh = read_tokens(database); },
                  [this, fresh, served = std::exchange(waiting_, {})](const auto& failure) {
                    if (!failure) tokens_ = std::move(*fresh);
                    reading_ = false;
                    if (!waiting_.empty()) begin_reading();
                    for (const Store::Done& done : served) done(failure);
                  });
}

Identity Access::identify(std::string_view token) const {
  return token.empty() ? Identity{} : identify_hash(sha256_hex(token));
}

Identity Access::identify_hash(const std::string& hash) const {
  const bool is_chosen = !chosen_operator_hash_.empty();
  if (hash == (is_chosen ? chosen_operator_hash_ : tokens_.operator_hash)) return {Role::operator_};
  const auto found = tokens_.name_by_hash.find(hash);
  return found == tokens_.name_by_hash.end() ? Identity{} : Identity{Role::entrant, found->second};
}

bool Access::is_entrant(const std::string& name) const {
  return tokens_.lowercase_names.contains(lowercase(name));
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
