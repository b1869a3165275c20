#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "snakepit/server/store/store.hpp"

namespace snakepit {

enum class Role : std::uint8_t { guest, entrant, operator_ };

struct Identity {
  Role role = Role::guest;
  std::string name;
};

// Says whose a token is, from a copy in memory. `snakepit token` can change the database under a
// running server, so whoever must not act on old news waits for refresh().
class Access {
 public:
  // Without a store there are no entrants. `operator_token`, if given, replaces the stored one.
  Access(Store* store, std::string_view operator_token);

  // Calls `done` once the copy is as new as this call. Calls that come together share one read.
  void refresh(Store::Done done);

  // In place of the stored one, until this process ends.
  void choose_operator_token(std::string_view token);

  // An unknown token is a guest's.
  Identity identify(std::string_view token) const;
  Identity identify_hash(const std::string& hash) const;
  bool is_entrant(const std::string& name) const;

 private:
  struct Tokens {
    std::unordered_map<std::string, std::string> name_by_hash;
    std::unordered_set<std::string> lowercase_names;
    std::string operator_hash;
  };

  static Tokens read_tokens(Database& database);
  void begin_reading();

  Store* store_;
  std::string chosen_operator_hash_;
  Tokens tokens_;
  bool reading_ = false;
  // For the next read.
  std::vector<Store::Done> waiting_;
};

// These store a new token's hash, and return the token. A taken name throws InputError.
std::string issue_entrant_token(Database& database, const std::string& name);
std::string issue_operator_token(Database& database);

}  // namespace snakepit
