"""Gearbox catalogs to validated tables, selections and quote papers.

The names in `__all__` are the public API (docs/api.md). The subpackages are private.
"""

import importlib
from typing import TYPE_CHECKING

from gearcat.schemas.errors import BadInputError, GearcatError, NothingFitsError

# A job is imported when it is first used, so that a selection starts quickly.
_JOBS = {
    "backups": ("back_up_store", "restore_store"),
    "batches": ("write_datasheets", "write_quotes"),
    "catalogs": (
        "export_sources",
        "export_table",
        "ingest_catalog",
        "list_editions",
        "publish_edition",
        "remove_catalog",
    ),
    "comparing": ("compare_editions",),
    "duties": ("load_duty",),
    "frames": ("read_table", "table_schema"),
    "inferring": ("draw_pages", "export_profile"),
    "papers": ("write_datasheet", "write_questionnaire"),
    "quotes": ("list_quotes", "reissue_quote", "write_quote"),
    "reports": ("write_validation_report",),
    "reviewing": (
        "decide",
        "export_decisions",
        "import_decisions",
        "import_review_sheet",
        "list_decisions",
        "list_review",
        "undo_decision",
        "write_review_sheet",
    ),
    "samples": ("load_samples",),
    "selecting": ("build_designation", "find_replacements", "parse_designation", "select"),
    "styles": ("load_style",),
    "tracing": ("explain_value", "list_findings"),
}

if TYPE_CHECKING:
    from gearcat.jobs.backups import back_up_store, restore_store
    from gearcat.jobs.batches import write_datasheets, write_quotes
    from gearcat.jobs.catalogs import (
        export_sources,
        export_table,
        ingest_catalog,
        list_editions,
        publish_edition,
        remove_catalog,
    )
    from gearcat.jobs.comparing import compare_editions
    from gearcat.jobs.duties import load_duty
    from gearcat.jobs.frames import read_table, table_schema
    from gearcat.jobs.inferring import draw_pages, export_profile
    from gearcat.jobs.papers import write_datasheet, write_questionnaire
    from gearcat.jobs.quotes import list_quotes, reissue_quote, write_quote
    from gearcat.jobs.reports import write_validation_report
    from gearcat.jobs.reviewing import (
        decide,
        export_decisions,
        import_decisions,
        import_review_sheet,
        list_decisions,
        list_review,
        undo_decision,
        write_review_sheet,
    )
    from gearcat.jobs.samples import load_samples
    from gearcat.jobs.selecting import build_designation, find_replacements, parse_designation, select
    from gearcat.jobs.styles import load_style
    from gearcat.jobs.tracing import explain_value, list_findings
else:

    def __getattr__(name: str) -> object:
        for module, names in _JOBS.items():
            if name in names:
                return getattr(importlib.import_module(f"gearcat.jobs.{module}"), name)
        raise AttributeError(f"module 'gearcat' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return __all__


__all__ = [
    "BadInputError",
    "GearcatError",
    "NothingFitsError",
    "back_up_store",
    "build_designation",
    "compare_editions",
    "decide",
    "draw_pages",
    "explain_value",
    "export_decisions",
    "export_profile",
    "export_sources",
    "export_table",
    "find_replacements",
    "import_decisions",
    "import_review_sheet",
    "ingest_catalog",
    "list_decisions",
    "list_editions",
    "list_findings",
    "list_quotes",
    "list_review",
    "load_duty",
    "load_samples",
    "load_style",
    "parse_designation",
    "publish_edition",
    "read_table",
    "reissue_quote",
    "remove_catalog",
    "restore_store",
    "select",
    "table_schema",
    "undo_decision",
    "write_datasheet",
    "write_datasheets",
    "write_questionnaire",
    "write_quote",
    "write_quotes",
    "write_review_sheet",
    "write_validation_report",
]
