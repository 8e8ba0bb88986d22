"""Cuts a file into pages, has each read by a worker, and remembers the results."""
