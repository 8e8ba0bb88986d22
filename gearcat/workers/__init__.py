"""The processes that read pages and write papers."""
