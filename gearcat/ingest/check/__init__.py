"""Records to a table of cells, each clean, repaired or suspect, with its evidence."""
