"""CSV and XLSX with the columns that `export` writes, under the profile's schemas and laws. See docs/sheets.md."""
