"""Proposes what columns mean, by the vocabulary and the laws. See docs/reference/reading.md."""
