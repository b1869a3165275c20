#include "snakepit/server/store/invites.hpp"

#include "snakepit/server/store/connection.hpp"

namespace snakepit {
namespace {

template <typename... Values>
std::vector<Invite> select_invites(Database& database, const char* which, const Values&... values) {
  std::vector<Invite> invites;
  database.sql().each(
      std::string("SELECT code, created, used, uses, expires, unixepoch(expires) <= unixepoch() "
                  "FROM invites ") +
          which,
      [&](auto& row) {
        Invite& invite = invites.emplace_back(Invite{
            row.getColumn(0).getString(), row.getColumn(1).getString(), row.getColumn(2).getInt()});
        if (!row.getColumn(3).isNull()) invite.uses = row.getColumn(3).getInt();
        if (!row.getColumn(4).isNull()) invite.expires = row.getColumn(4).getString();
        invite.has_expired = row.getColumn(5).getInt() == 1;
      },
      values...);
  return invites;
}

}  // namespace

Invite add_invite(Database& database, const std::string& code, std::optional<int> uses,
                  std::optional<int> seconds) {
  database.sql().run(
      "INSERT INTO invites (code, uses, expires) VALUES (?, nullif(?, 0),"
      " strftime('%Y-%m-%dT%H:%M:%SZ', unixepoch() + nullif(?, 0), 'unixepoch'))",
      code, uses.value_or(0), seconds.value_or(0));
  return find_invite(database, code).value();
}

std::optional<Invite> find_invite(Database& database, const std::string& code) {
  const auto found = select_invites(database, "WHERE code = ?", code);
  return found.empty() ? std::nullopt : std::optional{found.front()};
}

std::vector<Invite> list_invites(Database& database, int first, int count) {
  return select_invites(database, "ORDER BY created DESC, code LIMIT ? OFFSET ?", count, first);
}

void count_use_of_invite(Database& database, const std::string& code) {
  database.sql().run("UPDATE invites SET used = used + 1 WHERE code = ?", code);
}

void remove_invite(Database& database, const std::string& code) {
  database.sql().run("DELETE FROM invites WHERE code = ?", code);
}

}  // namespace snakepit
