#include "snakepit/server/cli/entries.hpp"

#include "snakepit/server/referee/handed_in.hpp"

namespace snakepit {

ServiceSettings without_needless_data(ServiceSettings settings, std::span<const Entry> entries) {
  settings.uses_data = any_handed_in(entries);
  if (settings.uses_data && !has_database(settings.data)) {
    throw InputError("unknown_bot", "entrant: bots are in the server's database, but there is no " +
                                        database_file(settings.data).string() +
                                        "; name its folder with --data");
  }
  return settings;
}

void prepare_entries(Arena& arena, std::span<Entry> entries) {
  for (const Entry& entry : entries) arena.seating.check(entry.bot);
  if (!any_handed_in(entries)) return;
  Database database = arena.store->open_directly();
  pin_versions(database, entries);
}

}  // namespace snakepit
