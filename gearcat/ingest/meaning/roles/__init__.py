"""Infers the tables beside the ratings, each with its role. See docs/profiles.md."""
