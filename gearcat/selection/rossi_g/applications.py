"""The nature of load by application (chapter 21), as far as the catalog's classification is legible."""

from typing import NamedTuple

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Citation
from gearcat.selection.applications import find_application, normal_name, not_listed
from gearcat.selection.lookup import Lookup

LOADS = ("uniform", "moderate", "heavy")
# Each entry of the table, with the other machines that it names and other names for them.
_ALSO = {
    "concrete mixer": ("muller", "flash mixer"),
    "belt feeder": ("screw feeder", "plate feeder"),
    "reciprocating feeder": ("shaker feeder",),
    "centrifugal compressor": ("radial compressor",),
    "vane compressor": ("lobe compressor", "screw compressor"),
    "bending roll": ("draw bench", "coiler"),
    "straightening press": ("metal rolling mill", "forging press", "power hammer"),
    "rollerway": ("roller table",),
    "ball mill": ("rod mill", "pebble mill"),
    "hammer mill": ("impact mill",),
    "gear pump": ("screw pump", "lobe pump", "vane pump", "axial pump"),
    "rotary kiln": ("drying drum", "cooling drum", "rotary dryer"),
    "cement kiln": ("tumbler",),
    "brick press": ("tile press",),
    "screw conveyor": (
        "apron conveyor", "bucket conveyor", "slat conveyor", "tray conveyor", "roller conveyor", "chain conveyor",
        "overhead rail conveyor", "assembly conveyor", "auger", "helical conveyor",
    ),
    "reciprocating conveyor": ("shaker conveyor",),
    "sugar cane crusher": ("rubber crusher", "plastics crusher"),
    "stone crusher": ("mineral crusher", "rock crusher"),
    "aerator": ("rotary breaker",),
    "air washing screen": ("travelling water screen",),
}  # fmt: skip
_PISTONS = ("multi-cylinder compressor", "single-cylinder compressor")
# A general name may mean any of several entries.
_ENTRIES = {name: (entry,) for entry, names in _ALSO.items() for name in names} | {
    "belt conveyor": ("belt conveyor for fine material", "belt conveyor for coarse material"),
    "stirrer": ("stirrer for liquids of constant density", "stirrer for liquids of varying density"),
    "centrifugal pump": (
        "centrifugal pump for liquids of constant density",
        "centrifugal pump for liquids of varying density",
    ),
    "crusher": ("sugar cane crusher", "stone crusher"),
    "extruder": ("plastics extruder", "rubber extruder"),
    "reciprocating compressor": _PISTONS,
    "piston compressor": _PISTONS,
}
_BY_NORMAL_NAME = {normal_name(name): entries for name, entries in _ENTRIES.items()}


class Nature(NamedTuple):
    loads: tuple[str, ...]  # the heaviest last; none if unknown
    sources: tuple[Citation, ...] = ()
    reason: str = ""


def classified(catalog: Catalog, application: str) -> Nature:
    classes = Lookup(catalog, "load_class", "load", "")
    listed = [str(name) for name in catalog.table(classes.table).distinct("application")]
    entries = _BY_NORMAL_NAME.get(normal_name(application))
    if not entries and (entry := find_application(application, listed, {})):
        entries = (entry,)
    if listed and not entries:
        return Nature((), reason=not_listed(application, [*listed, *_ENTRIES], "load"))
    sources = tuple(cited for name in entries or () if (cited := classes.cite(application=name)))
    if not entries or len(sources) < len(entries) or any(cited.cell.value is None for cited in sources):
        reason = phrase("the store has no nature of load for '{application}'; state load", application=application)
        return Nature((), sources, reason)
    named = {load for cited in sources for load in str(cited.cell.value).split("_")}
    return Nature(tuple(load for load in LOADS if load in named), sources)


def names(catalog: Catalog) -> list[str]:
    return [*map(str, catalog.table("load_class").distinct("application")), *_ENTRIES]
