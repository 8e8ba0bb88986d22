"""The order code (catalog chapter 3.1), such as CKZNM1C22,4I-/L/W-/M1/F2/W03."""

import re
from collections.abc import Mapping

from gearcat.schemas.builds import Build
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.labels import CHOICES
from gearcat.schemas.papers import Designation, Position
from gearcat.schemas.phrases import phrase
from gearcat.selection.codes import check_choice, check_fields, compact, nearest, read_ratio

CATALOG = "rexnord-c4"
STAGES = {"C": 3, "D": 4, "E": 5}
COOLING_CODES = {"natural": "K", "fan": "L", "coil": "W", "fan_coil": "L/W", "heat_exchanger": "O"}  # simplest first
COOLINGS = {code: word for word, code in COOLING_CODES.items()}
SHAFT_CODES = {"solid": "N", "hollow": "H", "shrink_disc": "S"}
FIXING_CODES = {"foot": "Z", "flange": "F", "torque_arm": "D"}
INPUT_CODES = {"shaft": "I", "adapter": "U"}

# Field: its title, its default, and what its codes mean. The catalog's table prints "D" one row too low, among
# the shafts; it is a fixing.
POSITIONS: dict[str, tuple[str, str | None, Mapping[str, str]]] = {
    "series": (phrase("Series"), "C", {"C": phrase("C4, for conveyors")}),
    "design": (phrase("Design"), "K", {"K": phrase("bevel helical"), "P": phrase("parallel shaft")}),
    "fixing": (phrase("Fixing"), "Z", {code: CHOICES[word] for word, code in FIXING_CODES.items()}),
    "shaft": (phrase("Output shaft"), "N", {code: CHOICES[word] for word, code in SHAFT_CODES.items()}),
    "size": (phrase("Size"), None, {}),
    "construction": (phrase("Construction type"), "1", {"1": phrase("type 1")}),
    "family": (
        phrase("Stages"),
        None,
        {code: phrase("{count} stages", count=stages) for code, stages in STAGES.items()},
    ),
    "ratio": (phrase("Nominal ratio"), None, {}),
    "input": (phrase("Input"), "I", {"I": phrase("free input shaft"), "U": phrase("lantern for an IEC motor")}),
    "cooling": (
        phrase("Cooling"),
        "K",
        {
            "K": phrase("no additional cooling"),
            "L": phrase("fan on the input shaft"),
            "F": phrase("ProCool system"),
            "W": phrase("water cooling coil"),
            "O": phrase("oil-water cooler"),
            "L/W": phrase("fan and water cooling coil"),
            "F/W": phrase("ProCool system and water cooling coil"),
        },
    ),
    "mounting": (
        phrase("Mounting position"),
        "M1",
        {"M1": phrase("standard")} | {f"M{n}": phrase("position {number}", number=n) for n in range(2, 7)},
    ),
    "surface": (
        phrase("Mounting surface"),
        "F1",
        {"F1": phrase("standard")} | {f"F{n}": phrase("surface {number}", number=n) for n in (2, 3, 4, 6)},
    ),
    "shaft_position": (
        phrase("Shaft arrangement"),
        "W03",
        {
            "W03": phrase("output on side 3"),
            "W04": phrase("output on side 4"),
            "W034": phrase("output on sides 3 and 4"),
        },
    ),
}
STANDARD = {name: code for name, (_, code, _) in POSITIONS.items() if code}
_WORDS = {code: word for codes in (SHAFT_CODES, FIXING_CODES, INPUT_CODES) for word, code in codes.items()}
_COOLING_WORDS = COOLINGS | {"F": "fan", "F/W": "fan_coil", "O": "oil_water_unit"}  # ProCool is a fan under a hood
_CODE = re.compile(
    r"(?P<series>C)(?P<design>[A-Z])(?P<fixing>[A-Z])(?P<shaft>[A-Z])(?P<size>[A-Z])(?P<construction>\d)"
    r"(?P<family>[A-Z])(?P<ratio>\d{1,6}(?:[.,]\d{1,3})?)(?P<input>[A-Z])(?P<rest>(?:[-/].*)?)"
)
_SUFFIXES = {"mounting": r"M\d+", "surface": r"F\d+", "shaft_position": r"W\d+"}
_SIZES = ("J", "K", "L", "M")  # only to tell a code from a typo when the store has no edition


def read_code(text: str) -> dict[str, str] | None:
    if not (match := _CODE.fullmatch(compact(text))):
        return None
    fields = match.groupdict()
    cooling = []
    for part in re.findall(r"[^-/]+", fields.pop("rest")):
        name = next((name for name, pattern in _SUFFIXES.items() if re.fullmatch(pattern, part)), None)
        if name is None:
            cooling.append(part)
        elif fields.setdefault(name, part) != part:
            raise BadInputError(f"{text} has two codes for the {POSITIONS[name][0].lower()}: {fields[name]} and {part}")
    return fields | ({"cooling": "/".join(sorted(cooling))} if cooling else {})


def build_code(given: Mapping[str, str], catalog: Catalog | None) -> Designation:
    check_fields(CATALOG, given, POSITIONS, ("size", "ratio"))
    codes = STANDARD | {name: _as_code(name, text) for name, text in given.items()}
    ratio = read_ratio(codes["ratio"])
    codes["ratio"] = plain(ratio).replace(".", ",")
    _check_options(codes)
    notes = _check_against_ratings(codes, ratio, catalog)
    meanings = {name: options.get(codes[name], "") for name, (_, _, options) in POSITIONS.items()}
    meanings |= {"size": phrase("size {size}", size=codes["size"]), "ratio": phrase("{ratio} : 1", ratio=ratio)}
    positions = tuple(Position(title, codes[name], meanings[name]) for name, (title, _, _) in POSITIONS.items())
    fields: dict[str, Value] = {name: codes[name] for name in POSITIONS}
    return Designation(CATALOG, spell(codes), fields | {"ratio": ratio}, positions, notes, not notes, build_of(codes))


def spell(given: Mapping[str, Value]) -> str:
    codes = [plain(given.get(name, default)).replace(".", ",") for name, (_, default, _) in POSITIONS.items()]
    return f"{''.join(codes[:9])}-/{codes[9]}-/{'/'.join(codes[10:])}"


def build_of(codes: Mapping[str, Value]) -> Build:
    """A backstop and ATEX have no code: they go into the order text."""
    shaft, fixing, connection = (_WORDS[str(codes[name])] for name in ("shaft", "fixing", "input"))
    layout = "right_angle" if codes["design"] == "K" else "parallel"
    return Build(layout, shaft, fixing, connection, str(codes["mounting"]), _COOLING_WORDS[str(codes["cooling"])])


def mounting_code(name: str) -> str | None:
    code = "M1" if name.lower() in ("standard", "horizontal") else name.upper()
    return code if code in POSITIONS["mounting"][2] else None


def _as_code(name: str, text: str) -> str:
    words = {"cooling": COOLING_CODES, "shaft": SHAFT_CODES, "fixing": FIXING_CODES, "input": INPUT_CODES}.get(name, {})
    return words.get(text.strip().lower(), text.strip().strip("/").upper())


def _check_options(codes: Mapping[str, str]) -> None:
    if codes["surface"] == "F5":
        raise BadInputError(
            "Surface F5 carries the input shaft and cannot be used for fixing", "Choose F1 to F4 or F6."
        )
    for name, (title, _, options) in POSITIONS.items():
        if options and name in codes:
            check_choice(title, codes[name], options)
    if codes["fixing"] == "D" and codes["shaft"] == "N":
        raise BadInputError("A torque arm is made for hollow shafts only", "Choose shaft H or S, or another fixing.")


def _check_against_ratings(codes: dict[str, str], ratio: float, catalog: Catalog | None) -> tuple[str, ...]:
    """Refuses a size or ratio that the catalog lacks, and fills in the fewest stages that have the ratio."""
    ratings = catalog.table("ratings") if catalog else None
    size = codes["size"]
    sizes = [str(size) for size in ratings.distinct("size")] if ratings and ratings.rows else _SIZES
    if size not in sizes and size not in _SIZES:
        raise BadInputError(f"Size '{size}' does not exist", f"Choose from {', '.join(sizes)}.")
    offered = (
        {(str(row.key["family"]), float(row.key["ratio_nominal"])) for row in ratings.where(size=size)}
        if ratings
        else set()
    )
    families = sorted(family for family, printed in offered if printed == ratio)
    if "family" not in codes:
        if not offered:
            raise BadInputError(f"The store has no ratings to tell the stages of size {size}", "Give family=C, D or E.")
        codes["family"] = min(sorted(offered), key=lambda unit: abs(unit[1] - ratio))[0]
    family = codes["family"]
    ratios = [printed for its_family, printed in offered if its_family == family]
    if not ratios or codes["design"] != "K":
        return (phrase("The store has no ratings for this unit, so its size and ratio are unchecked."),)
    if ratio not in ratios:
        remedy = f"The nearest is {plain(nearest(ratio, ratios))}" + (
            f"; {plain(ratio)} comes with stages {families[0]}." if families else "."
        )
        raise BadInputError(f"Size {size} with {STAGES[family]} stages has no ratio {plain(ratio)}", remedy)
    return ()
