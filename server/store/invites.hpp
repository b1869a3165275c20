#pragma once

#include <optional>
#include <string>
#include <vector>

#include "snakepit/server/store/database.hpp"

namespace snakepit {

struct Invite {
  std::string code;
  std::string created;
  int used = 0;
  // Either may be empty, for no bound.
  std::optional<int> uses;
  std::optional<std::string> expires;
  bool has_expired = false;
};

Invite add_invite(Database& database, const std::string& code, std::optional<int> uses,
                  std::optional<int> seconds);
std::optional<Invite> find_invite(Database& database, const std::string& code);
// The newest first.
std::vector<Invite> list_invites(Database& database, int first, int count);
void count_use_of_invite(Database& database, const std::string& code);
void remove_invite(Database& database, const std::string& code);

}  // namespace snakepit
