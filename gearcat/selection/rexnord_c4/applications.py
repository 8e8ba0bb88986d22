"""Applications as people name them, and the row of the catalog's table 1 that each one is."""

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import CONSULT
from gearcat.selection.applications import find_application, normal_name
from gearcat.selection.rexnord_c4.code import BOOK


def machine_of(catalog: Catalog, application: str) -> str | None:
    return find_application(application, map(str, catalog.table("service_factor").distinct("machine")), BOOK.synonyms)


def is_like_a_rated_machine(catalog: Catalog, application: str) -> bool:
    """A vague name such as "conveyor": it names a kind of machine that has factors, and none that has a "1)"."""
    cells = [(row, cell) for row, column, cell in catalog.table("service_factor").cells() if column == "factor"]
    is_rated = {normal_name(str(row.key["machine"])): cell.mark != CONSULT for row, cell in cells}
    is_rated |= {name: is_rated.get(listed[0], False) for name, listed in BOOK.synonyms.items()}
    words = {word.removesuffix("s") for word in normal_name(application).split()}
    alike = [rated for name, rated in is_rated.items() if name.split()[-1] in words - {"drive", "unit", "gear"}]
    return bool(alike) and all(alike)


def names(catalog: Catalog) -> list[str]:
    return [*map(str, catalog.table("service_factor").distinct("machine")), *BOOK.synonyms]
