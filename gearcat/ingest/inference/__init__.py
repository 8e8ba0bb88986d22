"""Finds the ratings in a catalog that has no profile. See docs/inference.md."""

from gearcat.ingest.inference.reading import blank_profile, explain_pages, infer_catalog
from gearcat.ingest.inference.saving import MEANINGS, profile_columns, with_meaning

__all__ = ["MEANINGS", "blank_profile", "explain_pages", "infer_catalog", "profile_columns", "with_meaning"]
