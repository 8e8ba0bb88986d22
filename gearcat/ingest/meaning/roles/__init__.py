"""The tables beside the ratings, each with its role, for a catalog without a bundled profile. See docs/roles.md."""
