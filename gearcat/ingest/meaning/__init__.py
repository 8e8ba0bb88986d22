"""Grids to records: a profile says what the columns mean, or the vocabulary and the laws propose it."""
