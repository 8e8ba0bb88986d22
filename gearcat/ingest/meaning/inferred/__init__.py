"""Proposes what columns mean where no profile says it, by the vocabulary and the laws. See docs/inference.md."""
