"""What follows the code in a designation (chapters 20 and 30): mounting position, input speed and accessories."""

import re
from collections.abc import Iterator, Mapping
from functools import cache

from gearcat.schemas.cells import Value, plain
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.papers import Position
from gearcat.schemas.phrases import phrase, quantity
from gearcat.selection.codes import check_choice
from gearcat.selection.rossi_g import atex, designs
from gearcat.selection.rossi_g.designs import ACCESSORIES, BOOK, squeezed

NAMES = (
    "mounting", "input_speed_rpm", "min_input_speed_rpm", "shaft", "backstop", "cooling", "cooling_unit", "options",
    "atex",
)  # fmt: skip
_WORDINGS = {name: BOOK.wordings(name) for name in ("shaft", "backstop", "cooling")}
_BOTH = {("coil", "fan"): "fan_coil", ("coil", "two_fans"): "two_fans_coil"}
_NUMBER = r"[0-9]{1,5}(?:[.,][0-9]{1,3})?"
_RPM = r"(?:MIN(?:\^?-1|⁻¹)?|RPM|1?/MIN)"
_PARTS = (
    rf"(?:MOUNTING(?:POSITION)?)?(?P<mounting>{designs.MOUNTING_PATTERN})",
    rf"N[1₁]?=(?P<input_speed_rpm>{_NUMBER})(?:(?:[-÷+…]|\.\.\.?)(?P<min_input_speed_rpm>{_NUMBER}))?{_RPM}?",
    rf"(?P<input_speed_rpm>{_NUMBER}){_RPM}",
    r"(?:DESIGN)?(?P<atex>ATEX(?:II)?(?:[0-9](?:GD|G|D)(?:T[0-9])?)?)(?:QUARTERLYCONTROL)?",
    r"(?:INDEPENDENTOIL(?:AIR|WATER)COOLINGUNIT)?UR[O0]/?(?P<coolant>[AW])(?P<cooling_unit>[0-9]{1,3})?",
)


@cache
def _words() -> list[tuple[str, str, str]]:
    """Each wording with its field and value, the longest first."""
    words = {spelling: ("options", key) for spelling, key in designs.ACCESSORY_NAMES.items()}
    for field, wordings in _WORDINGS.items():
        for key, wording in wordings.items():
            texts = [wording, wording.replace(",", ""), *([] if field == "backstop" else [key])]
            words |= {squeezed(text): (field, key) for text in texts}
    others = {
        "backstop": ("backstop", "yes"), "solid shaft": ("shaft", "solid"), "solid low speed shaft": ("shaft", "solid"),
        "hollow shaft": ("shaft", "hollow"), "hollow low speed shaft with shrink disc": ("shaft", "shrink_disc"),
        "fan and coil": ("cooling", "fan_coil"), "internal exchanger": ("cooling", "heat_exchanger"),
    }  # fmt: skip
    words |= {squeezed(text): meaning for text, meaning in others.items()}
    return sorted(((text, *meaning) for text, meaning in words.items()), key=lambda word: -len(word[0]))


def read(text: str) -> dict[str, str]:
    fields: dict[str, str] = {}
    for field, value in _parts(squeezed(text)):
        before = fields.setdefault(field, value)
        if field == "options" and before != value:
            fields[field] = f"{before},{value}"
        elif before != value:
            if not (both := _BOTH.get((min(before, value), max(before, value)))):
                raise BadInputError(f"The designation names {field} twice: {before} and {value}")
            fields[field] = both
    return fields


def _parts(rest: str) -> Iterator[tuple[str, str]]:
    while rest := rest.lstrip(",;.+-"):
        if match := next(filter(None, (re.match(pattern, rest) for pattern in _PARTS)), None):
            found = {field: value for field, value in match.groupdict().items() if value}
            if coolant := found.pop("coolant", None):
                found["cooling"] = "oil_air_unit" if coolant == "A" else "oil_water_unit"
            yield from found.items()
            rest = rest[match.end() :]
        elif word := next((word for word in _words() if rest.startswith(word[0])), None):
            yield word[1:]
            rest = rest[len(word[0]) :]
        else:
            remedy = f"A mounting position ({', '.join(designs.MOUNTINGS)}), n1 = 1500 min-1 or accessories may follow."
            raise BadInputError(f"'{rest[:40]}' is no part of a {designs.CATALOG} designation", remedy)


def normalise(given: Mapping[str, str]) -> dict[str, Value]:
    """The supplementary fields among those given, each with a value that exists."""
    texts = {name: given[name].strip() for name in NAMES if given.get(name, "").strip()}
    fields: dict[str, Value] = {}
    for name, text in texts.items():
        if name in ("backstop", "atex") and text.lower() in ("no", "false", "none", "0"):
            continue
        if name == "mounting":
            if not (mounting := designs.read_mounting(text)):
                check_choice("Mounting position", text.upper(), dict.fromkeys(designs.MOUNTINGS, ""))
            fields[name] = mounting or text
        elif name in _WORDINGS:
            key = "yes" if text.lower() in ("true", "1") else re.sub(r"[\s-]+", "_", text.lower())
            check_choice(name.capitalize(), key, dict.fromkeys(_WORDINGS[name], ""))
            fields[name] = key
        elif name == "options":
            if options := _options(text):
                fields[name] = options
        elif name == "atex":
            fields[name] = _category(text)
        else:
            fields[name] = _number(name, text)
    if "min_input_speed_rpm" in fields:
        if "input_speed_rpm" not in fields:
            raise BadInputError("min_input_speed_rpm needs input_speed_rpm, the highest")
        speeds = sorted(float(fields[name]) for name in ("min_input_speed_rpm", "input_speed_rpm"))
        fields["min_input_speed_rpm"], fields["input_speed_rpm"] = speeds
    if "cooling_unit" in fields and fields.get("cooling") not in designs.COOLING_UNITS:
        raise BadInputError(
            "cooling_unit is the size of an independent unit", "Give cooling=oil_air_unit or oil_water_unit."
        )
    return fields


def _number(name: str, text: str) -> float:
    pattern = "[0-9]{1,3}" if name == "cooling_unit" else _NUMBER
    if not re.fullmatch(pattern, text) or not (number := float(text.replace(",", "."))):
        raise BadInputError(f"{name} cannot be '{text[:40]}'", "Give a positive number.")
    if re.fullmatch(r"[1-9][.,][0-9]{3}", text):
        raise BadInputError(f"'{text}' can mean {number:g} or {1000 * number:g}", "Write it without a separator.")
    return number


def _options(text: str) -> str:
    asked = [part.strip() for part in re.split("[,;]", text) if part.strip()]
    keys = [designs.ACCESSORY_NAMES.get(squeezed(option), option.lower()) for option in asked]
    for key in keys:
        check_choice("Accessory", key, dict.fromkeys(ACCESSORIES, ""))
    return ",".join(key for key in ACCESSORIES if key in keys)


def _category(text: str) -> str:
    marking = atex.read_marking(text)
    if not marking.is_available or not (marking.is_named or text.upper() in ("ATEX", "ATEXII", "TRUE", "YES")):
        raise BadInputError(f"ATEX '{text[:40]}' cannot be ordered: {atex.UNAVAILABLE}", "Choose 2GD or 3GD.")
    return marking.category


def options_of(fields: Mapping[str, Value]) -> tuple[str, ...]:
    return tuple(filter(None, str(fields.get("options", "")).split(",")))


def explain(fields: Mapping[str, Value]) -> Iterator[tuple[str, str, Position]]:
    """Each supplement: its field, the vendor's words, and its position."""
    if mounting := str(fields.get("mounting", "")):
        meaning = CHOICES["standard"] if mounting == "B3" else phrase("not the standard one")
        yield "mounting", f"mounting position {mounting}", Position(FIELDS["mounting"].title, mounting, meaning)
    if speeds := [float(fields[name]) for name in ("input_speed_rpm", "min_input_speed_rpm") if name in fields]:
        text = f"n1 = {' ÷ '.join(plain(speed).replace('.', ',') for speed in speeds)} min-1"
        low, high = quantity(speeds[-1], "rpm"), quantity(speeds[0], "rpm")
        meaning = phrase("{low} to {high}", low=low, high=high) if speeds[1:] else high
        yield "input_speed_rpm", text, Position(FIELDS["input_speed_rpm"].title, "n1", meaning)
    for name in ("shaft", "backstop", "cooling", "options", "atex"):
        for key in filter(None, str(fields.get(name, "")).split(",")):
            is_cooling = name == "cooling"
            wording = (
                designs.cooling_wording(key, fields.get("cooling_unit")) if is_cooling else BOOK.wording(name, key)
            )
            yield name, wording, Position(BOOK.positions[name].title, key, wording)
