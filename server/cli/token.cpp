#include <iostream>

#include "snakepit/protocol/text/text.hpp"
#include "snakepit/server/cli/commands.hpp"
#include "snakepit/server/report/table.hpp"
#include "snakepit/server/store/tokens.hpp"

namespace snakepit {
namespace {

// The usual folder is a relative one, so it is easy to miss the server's.
Database open_data(const std::string& folder) {
  if (!has_database(folder)) {
    std::cerr << "Starting a new database in "
              << printable(std::filesystem::absolute(folder).string())
              << ". If the server has another, name it with --data.\n";
  }
  return Database(folder);
}

// The token is alone on stdout, for scripts.
int print_new_token(const std::string& data, const std::function<std::string(Database&)>& issue) {
  Database database = open_data(data);
  std::string token;
  database.transact([&] { token = issue(database); });
  std::cerr << "Only its hash is kept, so this is the one time that the token is shown.\n";
  std::cout << token << '\n';
  return exit_done;
}

}  // namespace

int run_token_add(const TokenFlags& flags) {
  const std::string name(trim(flags.name));
  check_name({}, "NAME", name);
  return print_new_token(flags.data,
                         [&](Database& database) { return issue_entrant_token(database, name); });
}

int run_token_operator(const TokenFlags& flags) {
  return print_new_token(flags.data, issue_operator_token);
}

int run_token_list(const TokenFlags& flags) {
  Database database = open_data(flags.data);
  Table rows{{"Entrant", "Created"}};
  for (const EntrantRow& row : list_entrants(database, "", -1))
    rows.push_back({row.name, row.created});
  std::cout << format_table(rows, "ll");
  return exit_done;
}

int run_token_revoke(const TokenFlags& flags) {
  Database database = open_data(flags.data);
  bool removed = false;
  database.transact([&] { removed = remove_entrant(database, std::string(trim(flags.name))); });
  if (removed) return exit_done;
  throw InputError("not_found", in_quotes(flags.name) + " has no token; see `snakepit token list`");
}

}  // namespace snakepit
