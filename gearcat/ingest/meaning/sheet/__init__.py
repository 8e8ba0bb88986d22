"""Sheets with the columns that `export` writes. See docs/reading.md."""
