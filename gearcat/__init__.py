"""Gearbox catalogs to validated tables, selections and quote papers.

The names in `__all__` are the public API (docs/api.md). The subpackages are private.
"""

from gearcat.jobs.batches import write_datasheets, write_quotes
from gearcat.jobs.catalogs import export_table, ingest_catalog, list_editions, publish_edition
from gearcat.jobs.duties import load_duty
from gearcat.jobs.papers import write_datasheet, write_questionnaire
from gearcat.jobs.quotes import list_quotes, reissue_quote, write_quote
from gearcat.jobs.samples import load_samples
from gearcat.jobs.selecting import build_designation, find_replacements, parse_designation, select
from gearcat.jobs.styles import load_style
from gearcat.jobs.tracing import explain_value, list_findings
from gearcat.schemas.errors import BadInputError, GearcatError, NothingFitsError

__all__ = [
    "BadInputError",
    "GearcatError",
    "NothingFitsError",
    "build_designation",
    "explain_value",
    "export_table",
    "find_replacements",
    "ingest_catalog",
    "list_editions",
    "list_findings",
    "list_quotes",
    "load_duty",
    "load_samples",
    "load_style",
    "parse_designation",
    "publish_edition",
    "reissue_quote",
    "select",
    "write_datasheet",
    "write_datasheets",
    "write_questionnaire",
    "write_quote",
    "write_quotes",
]
