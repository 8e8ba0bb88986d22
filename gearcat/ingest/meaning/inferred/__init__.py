"""Proposes what columns mean, by the vocabulary and the laws. See docs/reading.md."""
