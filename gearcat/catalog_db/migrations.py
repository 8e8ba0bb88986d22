"""The store's format. A released step is never edited: a change is a new step at the end."""

import sqlite3

APPLICATION_ID = 0x47434154  # "GCAT"

_VERSION_1 = """
CREATE TABLE sources (sha256 TEXT PRIMARY KEY, name TEXT NOT NULL, size_bytes INTEGER NOT NULL);

CREATE TABLE editions (
    id INTEGER PRIMARY KEY,
    catalog TEXT NOT NULL,
    label TEXT NOT NULL,
    title TEXT NOT NULL,
    ingested_at TEXT NOT NULL,
    published_at TEXT,
    UNIQUE (catalog, label)
);

CREATE TABLE current_editions (catalog TEXT PRIMARY KEY, edition INTEGER NOT NULL REFERENCES editions);

CREATE TABLE edition_sources (
    edition INTEGER NOT NULL REFERENCES editions,
    source TEXT NOT NULL REFERENCES sources,
    name TEXT NOT NULL,
    carried INTEGER NOT NULL,
    PRIMARY KEY (edition, source)
);

CREATE TABLE catalog_tables (
    id INTEGER PRIMARY KEY,
    edition INTEGER NOT NULL REFERENCES editions,
    name TEXT NOT NULL,
    keys TEXT NOT NULL,
    units TEXT NOT NULL,
    is_dimensions INTEGER NOT NULL,
    carried_from TEXT,
    UNIQUE (edition, name)
);

CREATE TABLE cells (
    id INTEGER PRIMARY KEY,
    catalog_table INTEGER NOT NULL REFERENCES catalog_tables,
    row_key TEXT NOT NULL,
    column_name TEXT NOT NULL,
    raw TEXT NOT NULL,
    value,
    status TEXT NOT NULL CHECK (status IN ('clean', 'repaired', 'suspect', 'reviewed')),
    source TEXT NOT NULL REFERENCES sources,
    page INTEGER,
    box TEXT,
    line INTEGER,
    details TEXT NOT NULL,
    CHECK (status <> 'suspect' OR value IS NULL),
    CHECK (page IS NOT NULL OR line IS NOT NULL),
    UNIQUE (catalog_table, row_key, column_name)
);

CREATE TABLE findings (
    id INTEGER PRIMARY KEY,
    edition INTEGER NOT NULL REFERENCES editions,
    table_name TEXT NOT NULL,
    message TEXT NOT NULL,
    source TEXT REFERENCES sources,
    page INTEGER,
    box TEXT,
    line INTEGER
);

CREATE TABLE quotes (
    id INTEGER PRIMARY KEY,
    reference TEXT NOT NULL,
    quoted_at TEXT NOT NULL,
    duty TEXT NOT NULL,
    edition INTEGER NOT NULL REFERENCES editions,
    designation TEXT NOT NULL,
    verdict TEXT NOT NULL
);

CREATE VIEW published_tables AS
    SELECT catalog_tables.id FROM catalog_tables JOIN editions ON editions.id = edition WHERE published_at IS NOT NULL;

CREATE TRIGGER published_cells_stay BEFORE UPDATE ON cells WHEN OLD.catalog_table IN published_tables
    BEGIN SELECT RAISE(ABORT, 'a published edition cannot be changed'); END;

CREATE TRIGGER published_cells_remain BEFORE DELETE ON cells WHEN OLD.catalog_table IN published_tables
    BEGIN SELECT RAISE(ABORT, 'a published edition cannot be changed'); END;

CREATE TRIGGER published_cells_suffice BEFORE INSERT ON cells WHEN NEW.catalog_table IN published_tables
    BEGIN SELECT RAISE(ABORT, 'a published edition cannot be changed'); END;
"""

_VERSION_2 = """
CREATE TABLE blobs (sha256 TEXT PRIMARY KEY, data BLOB NOT NULL);

CREATE TABLE quote_packs (
    quote INTEGER PRIMARY KEY REFERENCES quotes,
    day TEXT NOT NULL,
    editions TEXT NOT NULL,
    style TEXT NOT NULL,
    style_files TEXT NOT NULL,
    digests TEXT NOT NULL
);
"""

_VERSION_3 = """
CREATE TABLE source_parts (
    source TEXT NOT NULL REFERENCES sources,
    start INTEGER NOT NULL,
    data BLOB NOT NULL,
    PRIMARY KEY (source, start)
);

ALTER TABLE editions ADD COLUMN revises INTEGER REFERENCES editions;

ALTER TABLE edition_sources ADD COLUMN carried_from TEXT;

CREATE TABLE decisions (
    id INTEGER PRIMARY KEY,
    catalog TEXT NOT NULL,
    table_name TEXT NOT NULL,
    row_key TEXT NOT NULL,
    column_name TEXT NOT NULL,
    raw TEXT NOT NULL,
    action TEXT NOT NULL,
    value,
    author TEXT NOT NULL,
    decided_at TEXT NOT NULL,
    reason TEXT NOT NULL,
    undoes INTEGER REFERENCES decisions,
    details TEXT NOT NULL
);

CREATE TABLE edition_decisions (
    edition INTEGER NOT NULL REFERENCES editions,
    decision INTEGER NOT NULL REFERENCES decisions,
    PRIMARY KEY (edition, decision)
);

CREATE VIEW published_editions AS SELECT id FROM editions WHERE published_at IS NOT NULL;

CREATE TRIGGER decisions_stay BEFORE UPDATE ON decisions
    BEGIN SELECT RAISE(ABORT, 'a decision cannot be changed, only undone'); END;

CREATE TRIGGER published_decisions_remain BEFORE DELETE ON edition_decisions WHEN OLD.edition IN published_editions
    BEGIN SELECT RAISE(ABORT, 'a published edition cannot be changed'); END;

CREATE TRIGGER published_decisions_suffice BEFORE INSERT ON edition_decisions WHEN NEW.edition IN published_editions
    BEGIN SELECT RAISE(ABORT, 'a published edition cannot be changed'); END;
"""

_VERSION_4 = """
CREATE TABLE edition_profiles (edition INTEGER PRIMARY KEY REFERENCES editions, profile TEXT NOT NULL);
"""

_VERSION_5 = """
CREATE TABLE quote_positions (
    quote INTEGER PRIMARY KEY REFERENCES quotes,
    head INTEGER NOT NULL REFERENCES quotes,
    revision INTEGER NOT NULL,
    revises INTEGER REFERENCES quotes
);

CREATE TABLE removed_editions (edition INTEGER PRIMARY KEY REFERENCES editions, removed_at TEXT NOT NULL);

CREATE VIEW listed_editions AS SELECT * FROM editions WHERE id NOT IN (SELECT edition FROM removed_editions);
"""

STEPS = (_VERSION_1, _VERSION_2, _VERSION_3, _VERSION_4, _VERSION_5)


def migrate(connection: sqlite3.Connection) -> None:
    """Brings the store to the newest format, inside the caller's transaction."""
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    for step in STEPS[version:]:
        # executescript would commit between the statements.
        for statement in step.strip().split("\n\n"):
            connection.execute(statement)
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {len(STEPS)}")
