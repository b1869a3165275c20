#pragma once

#include <array>

namespace snakepit {

// Migration n takes a file from version n - 1 to n. One that has been released never changes.
inline constexpr std::array migrations{
    R"sql(
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE entrants (
  name TEXT PRIMARY KEY COLLATE NOCASE,
  token_hash TEXT NOT NULL UNIQUE,
  created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ'))
) WITHOUT ROWID;

CREATE TABLE tournaments (
  number INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  file TEXT NOT NULL,        -- empty for one that came through the API
  definition TEXT NOT NULL,  -- JSON
  secret TEXT NOT NULL,      -- what its matches' seeds are made from
  state TEXT NOT NULL,
  summary TEXT NOT NULL,     -- JSON; these two follow from the matches, and may lag behind them
  report TEXT NOT NULL
);

CREATE TABLE matches (
  number INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL UNIQUE,
  kind TEXT NOT NULL,
  number_in_kind INTEGER NOT NULL,
  tournament TEXT REFERENCES tournaments (id),
  fixture INTEGER NOT NULL,
  place_in_fixture INTEGER NOT NULL,
  summary TEXT NOT NULL,     -- JSON, with the results
  UNIQUE (kind, number_in_kind),
  UNIQUE (tournament, fixture, place_in_fixture)
);
CREATE INDEX matches_of_tournament ON matches (tournament, number);
CREATE INDEX matches_of_kind ON matches (kind, number);

CREATE TABLE seats (
  match INTEGER NOT NULL REFERENCES matches ON DELETE CASCADE,
  name TEXT NOT NULL,
  PRIMARY KEY (match, name)
) WITHOUT ROWID;
CREATE INDEX seats_of_player ON seats (name, match);

CREATE TABLE recordings (
  match INTEGER PRIMARY KEY REFERENCES matches ON DELETE CASCADE,
  replay_bytes INTEGER NOT NULL,
  replay BLOB NOT NULL,      -- zlib
  log TEXT NOT NULL
);

CREATE TABLE ladder (
  rules TEXT NOT NULL,
  name TEXT NOT NULL COLLATE NOCASE,
  rival TEXT NOT NULL COLLATE NOCASE,
  wins INTEGER NOT NULL,
  draws INTEGER NOT NULL,
  losses INTEGER NOT NULL,
  PRIMARY KEY (rules, name, rival)
) WITHOUT ROWID;
)sql",
    R"sql(
CREATE TABLE invites (
  code TEXT PRIMARY KEY,
  uses INTEGER,              -- null for any number
  used INTEGER NOT NULL DEFAULT 0,
  expires TEXT,
  created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ'))
) WITHOUT ROWID;

CREATE TABLE versions (
  entrant TEXT NOT NULL COLLATE NOCASE,
  version INTEGER NOT NULL,
  filename TEXT NOT NULL,
  state TEXT NOT NULL DEFAULT 'checking',
  problem TEXT NOT NULL DEFAULT '',
  created TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ')),
  log TEXT NOT NULL DEFAULT '',
  source BLOB NOT NULL,      -- as it was handed in
  PRIMARY KEY (entrant, version)
);
CREATE INDEX versions_by_state ON versions (state, entrant, version);

-- JSON: the version that each entrant: bot had when the tournament started, by player
ALTER TABLE tournaments ADD COLUMN versions TEXT NOT NULL DEFAULT '{}';

ALTER TABLE ladder RENAME TO ladder_without_versions;
CREATE TABLE ladder (
  rules TEXT NOT NULL,
  name TEXT NOT NULL COLLATE NOCASE,
  rival TEXT NOT NULL COLLATE NOCASE,
  wins INTEGER NOT NULL,
  draws INTEGER NOT NULL,
  losses INTEGER NOT NULL,
  version INTEGER NOT NULL DEFAULT 0,  -- 0 for a bot that was connected, -1 for a planner
  rival_version INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (rules, name, version, rival, rival_version)
) WITHOUT ROWID;
INSERT INTO ladder SELECT *, 0, 0 FROM ladder_without_versions;
DROP TABLE ladder_without_versions;
)sql",
    R"sql(
ALTER TABLE tournaments ADD COLUMN created TEXT;
UPDATE tournaments SET created = (SELECT summary ->> 'started' FROM matches
  WHERE tournament = tournaments.id ORDER BY number LIMIT 1);
-- Null unless it has been renamed
ALTER TABLE tournaments ADD COLUMN title TEXT;
-- JSON: who plays now, and how that came about. The roster is null until the first amendment
ALTER TABLE tournaments ADD COLUMN roster TEXT;
ALTER TABLE tournaments ADD COLUMN amendments TEXT NOT NULL DEFAULT '[]';
-- Why it stopped, unless the host stopped it
ALTER TABLE tournaments ADD COLUMN problem TEXT NOT NULL DEFAULT '';

-- It chose its own name, which therefore proves nothing
ALTER TABLE entrants ADD COLUMN invited INTEGER NOT NULL DEFAULT 0;
UPDATE entrants SET invited = EXISTS (SELECT 1 FROM versions WHERE entrant = name)
  OR EXISTS (SELECT 1 FROM invites WHERE used > 0);

CREATE TABLE seat_logs (
  match INTEGER NOT NULL REFERENCES matches ON DELETE CASCADE,
  player INTEGER NOT NULL,
  author TEXT NOT NULL COLLATE NOCASE,  -- empty unless the bot is an entrant's
  log_bytes INTEGER NOT NULL,
  log BLOB NOT NULL,         -- JSON, zlib
  PRIMARY KEY (match, player)
);
CREATE INDEX seat_logs_of_author ON seat_logs (author) WHERE author != '';

CREATE TABLE ladder_history (
  name TEXT NOT NULL COLLATE NOCASE,
  rules TEXT NOT NULL,
  version INTEGER NOT NULL,
  hour TEXT NOT NULL,        -- only the last rating of each hour is kept
  at TEXT NOT NULL,
  games INTEGER NOT NULL,
  rating REAL NOT NULL,
  margin REAL NOT NULL,
  PRIMARY KEY (name, rules, version, hour)
) WITHOUT ROWID;
)sql",
};

}  // namespace snakepit
