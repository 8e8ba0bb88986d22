"""Proposes what the columns of a catalog without a profile mean, by the vocabulary and the laws. See docs/inference.md."""
