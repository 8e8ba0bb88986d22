"""What can be built: trains of gears, designs, mounting positions, and the vendor's words for the accessories."""

import re
from typing import NamedTuple

from gearcat.schemas.phrases import phrase
from gearcat.schemas.rules import bundled_rules
from gearcat.selection.codes import compact
from gearcat.selection.rulebook import Rulebook

CATALOG = "rossi-g"
BOOK = Rulebook(bundled_rules(CATALOG))
LARGE_SIZES = tuple(BOOK.listed("size"))  # those of chapters 19 to 31
STAGES = {family: BOOK.meaning("family", family).stages for family in ("2I", "3I", "4I", "C2I", "C3I")}
DESIGNS = {family: BOOK.possible("design", {"family": family}) for family in STAGES}
# The drawings are lost. These helical designs take no backstop, which sits where a second input shaft end would.
DOUBLE_ENDED_DESIGNS = ("D", "M")
B8_DESIGNS = BOOK.possible("design", {"mounting": "B8"})
MOUNTINGS = tuple(BOOK.listed("mounting"))
VERTICAL = ("V5", "V6")
# One position, or one tilted towards another, or a range between two such: B6 - 20° B3 / B6 - 65° B8 oscillatory.
_TILTED = r"(?:B[3678]|V[56])-\d{1,2}[°º](?:B[3678]|V[56])"
MOUNTING_PATTERN = rf"{_TILTED}(?:/{_TILTED})?(?:OSCILLATORY)?|B[3678]|V[56]"

SHAFTS, BACKSTOPS, ACCESSORIES, ATEX_DESIGNS = map(BOOK.wordings, ("shaft", "backstop", "options", "atex"))
DISC_SIDES = {"shrink_disc": "machine", "shrink_disc_opposite": "opposite"}


class Cooling(NamedTuple):
    kind: str  # in a duty's words
    wording: str
    fans: int


COOLINGS = {  # the simplest first
    name: Cooling(it.cooling or "", it.meaning, 2 if "two_fans" in name else int("fan" in name))
    for name, it in BOOK.listed("cooling").items()
}
COOLING_UNITS = {"oil_air_unit": ("air", "UR O/A"), "oil_water_unit": ("water", "UR O/W")}
FOR_HOLLOW_SHAFTS = frozenset(("front_holes", "washer", "shaft_protection", "reaction_bolt"))
ON_APPROVAL = frozenset(
    ("input_labyrinth", "oil_transducer", "bearing_probe", "bearing_transducer", "thermostat", "level_switch")
)
TWO_FANS = phrase("two fans need a design with a double extension high speed shaft")


def squeezed(text: str) -> str:
    """For comparing wordings.

    >>> squeezed("Bi-metal type_thermostat")
    'BIMETALTYPETHERMOSTAT'
    """
    return re.sub(r"(?<=[A-Z])[-_](?=[A-Z])", "", compact(text))


ACCESSORY_NAMES = {
    squeezed(name): key for key, it in BOOK.listed("options").items() for name in (key, it.meaning, *it.option)
}


def is_bevel(family: str) -> bool:
    return "C" in family


def shaft_kind(shaft: str) -> str:
    return BOOK.meaning("shaft", shaft).shaft or shaft


def design_group(design: str) -> str:
    """The first design of the pair that the tables of C2I print together."""
    return "UO2" + {"N sin": "A", "M sin": "H", "L sin": "V"}.get(design, design)


def can_have(family: str, design: str, cooling: str) -> bool:
    return not BOOK.refusal({"family": family, "design": design, "cooling": cooling})


def lacks_shaft_end(design: str, cooling: str) -> bool:
    return COOLINGS[cooling].fans > 1 and design not in DOUBLE_ENDED_DESIGNS


def cooling_wording(cooling: str, unit_size: str | float | None) -> str:
    if cooling not in COOLING_UNITS:
        return COOLINGS[cooling].wording
    series = COOLING_UNITS[cooling][1]
    name = f"{series} {float(unit_size):g}" if unit_size else series
    return phrase("{cooling} {name}", cooling=COOLINGS[cooling].wording, name=name)


def read_mounting(text: str) -> str | None:
    """The vendor's spelling, or None if the vendor has no such position.

    >>> read_mounting("standard"), read_mounting("b6-20°b3"), read_mounting("M1")
    ('B3', 'B6 - 20° B3', None)
    """
    code = compact(text).removeprefix("IM")
    if code in ("STANDARD", "HORIZONTAL"):
        return "B3"
    if not re.fullmatch(MOUNTING_PATTERN, code):
        return None
    spaced = re.sub("[°º]", "° ", code).replace("-", " - ").replace("/", " / ")
    return spaced.replace("OSCILLATORY", " oscillatory")
