"""The store: one SQLite file. docs/reference/store.md describes its format."""
