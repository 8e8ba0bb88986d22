"""Sheets with the columns that `export` writes. See docs/reference/reading.md."""
