"""Sheets with the columns that `export` writes. See docs/sheets.md."""
