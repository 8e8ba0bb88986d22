"""What can be built: trains of gears, designs, mounting positions, and the vendor's words for the accessories."""

import re
from typing import NamedTuple

from gearcat.schemas.phrases import phrase
from gearcat.selection.codes import compact

CATALOG = "rossi-g"
LARGE_SIZES = ("400", "401")  # those of chapters 19 to 31
STAGES = {"2I": 2, "3I": 3, "4I": 4, "C2I": 3, "C3I": 4}
_HELICAL_DESIGNS = ("A", "D", "M", "L")
DESIGNS = {
    "2I": _HELICAL_DESIGNS, "3I": _HELICAL_DESIGNS, "4I": _HELICAL_DESIGNS,
    "C2I": ("A", "N sin", "H", "M sin", "V", "L sin"), "C3I": ("A", "N sin"),
}  # fmt: skip
BACKSTOP_DESIGNS = ("A", "L", "N sin", "V", "L sin")
# The drawings are lost. These helical designs take no backstop, which sits where a second input shaft end would.
DOUBLE_ENDED_DESIGNS = ("D", "M")
B8_DESIGNS = ("V", "L sin")
MOUNTINGS = ("B3", "B6", "B7", "B8", "V5", "V6")
VERTICAL = ("V5", "V6")
# One position, or one tilted towards another, or a range between two such: B6 - 20° B3 / B6 - 65° B8 oscillatory.
_TILTED = r"(?:B[3678]|V[56])-\d{1,2}[°º](?:B[3678]|V[56])"
MOUNTING_PATTERN = rf"{_TILTED}(?:/{_TILTED})?(?:OSCILLATORY)?|B[3678]|V[56]"

SHAFTS = {
    "hollow": phrase("hollow low speed shaft"),
    "solid": phrase("standard low speed shaft"),
    "double": phrase("double extension low speed shaft"),
    "stepped": phrase("stepped hollow low speed shaft"),
    "shrink_disc": phrase("hollow low speed shaft with shrink disc, on machine side"),
    "shrink_disc_opposite": phrase("hollow low speed shaft with shrink disc, on machine opposite side"),
}
SHAFT_KINDS = {"double": "solid", "stepped": "hollow", "shrink_disc_opposite": "shrink_disc"}  # in a duty's words
DISC_SIDES = {"shrink_disc": "machine", "shrink_disc_opposite": "opposite"}
BACKSTOPS = {
    "yes": phrase("backstop device"),
    "white": phrase("backstop device, white arrow free rotation"),
    "black": phrase("backstop device, black arrow free rotation"),
    "cw": phrase("backstop device, clockwise"),
    "ccw": phrase("backstop device, anticlockwise"),
}
ATEX_DESIGNS = {"2GD": phrase("design ATEX II 2 GD T4 quarterly control"), "3GD": phrase("design ATEX II 3 GD T4")}


class Cooling(NamedTuple):
    kind: str  # in a duty's words
    wording: str
    fans: int = 0


COOLINGS = {  # the simplest first
    "natural": Cooling("natural", phrase("natural cooling")),
    "fan": Cooling("fan", phrase("fan cooling"), 1),
    "two_fans": Cooling("fan", phrase("fan cooling pos. 1 and 2"), 2),
    "coil": Cooling("coil", phrase("water cooling by coil")),
    "fan_coil": Cooling("fan_coil", phrase("fan cooling, water cooling by coil"), 1),
    "two_fans_coil": Cooling("fan_coil", phrase("fan cooling pos. 1 and 2, water cooling by coil"), 2),
    "heat_exchanger": Cooling("heat_exchanger", phrase("independent cooling with internal exchanger")),
    "oil_air_unit": Cooling("oil_air_unit", phrase("independent oil-air cooling unit")),
    "oil_water_unit": Cooling("oil_water_unit", phrase("independent oil-water cooling unit")),
}
COOLING_UNITS = {"oil_air_unit": ("air", "UR O/A"), "oil_water_unit": ("water", "UR O/W")}
_MOST_FANS = {"2I": 2, "3I": 2, "C2I": 1}


class Accessory(NamedTuple):
    wording: str
    atex_row: str = ""  # in the table of what ATEX restricts
    synonyms: tuple[str, ...] = ()


ACCESSORIES = {
    "front_holes": Accessory(phrase("hollow low speed shaft with front holes")),
    "reaction_bolt": Accessory(phrase("reaction bolt using disc springs")),
    "thermostatic_valve": Accessory(phrase("thermostatic valve"), "", ("and thermostatic valve",)),
    "housing_hole": Accessory(phrase("additional oversized diameter housing holes")),
    "pump": Accessory(phrase("bearing lubrication pump")),
    "motor_pump": Accessory(phrase("bearing lubrication motor pump"), "", ("forced lubrication",)),
    "washer": Accessory(phrase("hollow low speed shaft washer")),
    "shaft_protection": Accessory(phrase("hollow low speed shaft protection")),
    "paint": Accessory(phrase("special painting cycle"), "paint", ("special paint",)),
    "heater": Accessory(phrase("oil heater"), "heater"),
    "fluoro_seals": Accessory(phrase("fluoro compound seal")),
    "input_double_seal": Accessory(phrase("double seal on high speed shaft")),
    "output_double_seal": Accessory(phrase("double seal on low speed shaft")),
    "input_labyrinth": Accessory(phrase("high speed shaft seal with labyrinth and grease feeder")),
    "output_labyrinth": Accessory(phrase("low speed shaft seal with labyrinth and grease feeder")),
    "magnetic_plug": Accessory(phrase("oil drain magnetic plug")),
    "drain_tap": Accessory(phrase("oil drain tap")),
    "cooling_unit": Accessory(phrase("independent cooling unit"), "cooling_unit"),
    "oil_probe": Accessory(phrase("oil temperature probe"), "oil_probe"),
    "oil_transducer": Accessory(phrase("oil temperature probe with amperometric transducer"), "oil_probe"),
    "bearing_probe": Accessory(phrase("bearing temperature probe"), "bearing_probe"),
    "bearing_transducer": Accessory(phrase("bearing temperature probe with amperometric transducer"), "bearing_probe"),
    "thermostat": Accessory(phrase("bi-metal type thermostat"), "thermostat", ("bi-metal thermostat",)),
    "level_switch": Accessory(phrase("oil level switch with float"), "level_switch", ("oil level switch",)),
    "optical_probe": Accessory(phrase("oil optical probe")),
    "bell_housing": Accessory(phrase("motor bell housing")),
}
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
    squeezed(name): key
    for key, accessory in ACCESSORIES.items()
    for name in (key, accessory.wording, *accessory.synonyms)
}


def is_bevel(family: str) -> bool:
    return "C" in family


def shaft_kind(shaft: str) -> str:
    return SHAFT_KINDS.get(shaft, shaft)


def design_group(design: str) -> str:
    """The first design of the pair that the tables of C2I print together."""
    return "UO2" + {"N sin": "A", "M sin": "H", "L sin": "V"}.get(design, design)


def can_have(family: str, design: str, cooling: str) -> bool:
    """Chapter 30 (15) and (17)."""
    if cooling == "heat_exchanger":
        return family != "4I" and not design.endswith("sin")
    return COOLINGS[cooling].fans <= _MOST_FANS.get(family, 0)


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
