"""Applications as people name them, and the row of the catalog's table 1 that each one is."""

import re
from difflib import get_close_matches

from gearcat.schemas.catalog import Catalog

# Only names for the same machine. "Conveyor" or "pump" could mean several rows, and so means none.
_ROWS = {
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


def machine_for(catalog: Catalog, application: str) -> str | None:
    name = _normal(application)
    return _machines(catalog).get(_ROWS.get(name, name))


def similar_applications(catalog: Catalog, application: str) -> list[str]:
    """Names to offer the user; never used in their stead."""
    name, known = _normal(application), [*_machines(catalog), *_ROWS]
    return [other for other in known if name in other][:4] or get_close_matches(name, known, 3, cutoff=0.7)


def _machines(catalog: Catalog) -> dict[str, str]:
    return {_normal(str(machine)): str(machine) for machine in catalog.table("service_factor").distinct("machine")}


def _normal(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", name.casefold())).removesuffix("s")
