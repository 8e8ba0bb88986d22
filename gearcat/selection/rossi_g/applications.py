"""The nature of load by application (chapter 21), as far as the catalog's classification is legible."""

from typing import NamedTuple

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Citation
from gearcat.schemas.roles import LOADS
from gearcat.selection.applications import find_application, normal_name, not_listed
from gearcat.selection.lookup import Lookup
from gearcat.selection.rossi_g.designs import BOOK


class Nature(NamedTuple):
    loads: tuple[str, ...]  # the heaviest last; none if unknown
    sources: tuple[Citation, ...] = ()
    reason: str = ""


def classified(catalog: Catalog, application: str) -> Nature:
    classes = Lookup(catalog, "load_class", "load", "")
    listed = [str(name) for name in catalog.table(classes.table).distinct("application")]
    entries = BOOK.synonyms.get(normal_name(application))
    if not entries and (entry := find_application(application, listed, {})):
        entries = (entry,)
    if listed and not entries:
        return Nature((), reason=not_listed(application, names(catalog), "load"))
    sources = tuple(cited for name in entries or () if (cited := classes.cite(application=name)))
    if not entries or len(sources) < len(entries) or any(cited.cell.value is None for cited in sources):
        reason = phrase("the store has no nature of load for '{application}'; state load", application=application)
        return Nature((), sources, reason)
    named = {load for cited in sources for load in str(cited.cell.value).split("_")}
    return Nature(tuple(load for load in LOADS if load in named), sources)


def names(catalog: Catalog) -> list[str]:
    return [*map(str, catalog.table("load_class").distinct("application")), *BOOK.synonyms]
