#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "snakepit/server/store/store.hpp"

namespace snakepit {

enum class Role : std::uint8_t { guest, entrant, operator_ };

struct Identity {
  Role role = Role::guest;
  std::string name;
};

// Says whose a token is. It asks the database each time, so that `snakepit token` takes effect on a
// running server. Its methods throw InputError if the database cannot be read.
class Access {
 public:
  // Without a store there are no entrants. `operator_token`, if given, replaces the stored one.
  Access(Store* store, std::string_view operator_token);

  // An unknown token is a guest's.
  Identity identify(std::string_view token) const;
  Identity identify_hash(const std::string& hash) const;
  bool is_entrant(const std::string& name) const;

 private:
  Store* store_;
  std::string operator_hash_;
};

// These store a new token's hash, and return the token. A taken name throws InputError.
std::string issue_entrant_token(Database& database, const std::string& name);
std::string issue_operator_token(Database& database);

}  // namespace snakepit
