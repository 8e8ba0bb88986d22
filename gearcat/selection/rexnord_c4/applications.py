"""Applications as people name them, and the row of the catalog's table 1 that each one is."""

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import CONSULT
from gearcat.selection.applications import find_application, normal_name

# Only names for the same machine. "Conveyor" or "pump" could mean several rows, and so means none.
SYNONYMS = {
    "screw conveyor": "helical conveyor",
    "auger": "helical conveyor",
    "apron conveyor": "slat conveyor",
    "bucket elevator": "bucket conveyor",
    "vertical conveyor": "vertical conveyor system other",
    "vibrating screen": "sieve and shaker",
    "sieve": "sieve and shaker",
    "slewing drive": "slewing gear",
    "roller table": "roller table and turntable drive",
    "turntable": "roller table and turntable drive",
    "cooling drum": "cooling and drying drum",
    "drying drum": "cooling and drying drum",
    "kiln": "rotary kiln",
    "paper machine": "all application",
    "paper industry": "all application",
    "centrifugal pump": "centrifuge pump",
    "single cylinder piston pump": "piston pump 1 cylinder",
    "multi cylinder piston pump": "piston pump multi cylinder",
    "mixer irregular material": "firm median irregular material",
    "mixer regular material": "firm median regular material",
    # The catalog's "compactor" translates the German "Verdichter".
    "piston compressor": "piston compactor",
    "reciprocating compressor": "piston compactor",
    "radial compressor": "radial compactor",
    "centrifugal compressor": "radial compactor",
    "screw compressor": "screw compactor",
    "other": "industrial gear unit",
}


def machine_of(catalog: Catalog, application: str) -> str | None:
    return find_application(application, map(str, catalog.table("service_factor").distinct("machine")), SYNONYMS)


def is_like_a_rated_machine(catalog: Catalog, application: str) -> bool:
    """A vague name such as "conveyor": it names a kind of machine that has factors, and none that has a "1)"."""
    cells = [(row, cell) for row, column, cell in catalog.table("service_factor").cells() if column == "factor"]
    is_rated = {normal_name(str(row.key["machine"])): cell.mark != CONSULT for row, cell in cells}
    is_rated |= {name: is_rated.get(listed, False) for name, listed in SYNONYMS.items()}
    words = {word.removesuffix("s") for word in normal_name(application).split()}
    alike = [rated for name, rated in is_rated.items() if name.split()[-1] in words - {"drive", "unit", "gear"}]
    return bool(alike) and all(alike)


def names(catalog: Catalog) -> list[str]:
    return [*map(str, catalog.table("service_factor").distinct("machine")), *SYNONYMS]
