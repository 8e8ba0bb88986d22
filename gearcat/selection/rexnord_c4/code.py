"""The order code (catalog chapter 3.1), such as CKZNM1C22,4I-/L/W-/M1/F2/W03."""

import re
from collections.abc import Mapping

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import phrase
from gearcat.schemas.rules import bundled_rules
from gearcat.selection.codes import check_fields, compact, nearest, read_ratio
from gearcat.selection.rulebook import Rulebook

CATALOG = "rexnord-c4"
BOOK = Rulebook(bundled_rules(CATALOG))
STAGES = {family: meaning.stages or 0 for family, meaning in BOOK.listed("family").items()}
# By their names in the table of thermal limits, the simplest first.
COOLING_CODES = {"natural": "K", "fan": "L", "coil": "W", "fan_coil": "L/W", "heat_exchanger": "O"}
COOLINGS = {code: word for word, code in COOLING_CODES.items()}
_CODE = re.compile(
    r"(?P<series>C)(?P<design>[A-Z])(?P<fixing>[A-Z])(?P<shaft>[A-Z])(?P<size>[A-Z])(?P<construction>\d)"
    r"(?P<family>[A-Z])(?P<ratio>\d{1,6}(?:[.,]\d{1,3})?)(?P<input>[A-Z])(?P<rest>(?:[-/].*)?)"
)
_SUFFIXES = {"mounting": r"M\d+", "surface": r"F\d+", "shaft_position": r"W\d+"}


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
            raise BadInputError(
                f"{text} has two codes for the {BOOK.positions[name].title.lower()}: {fields[name]} and {part}"
            )
    return fields | ({"cooling": "/".join(sorted(cooling))} if cooling else {})


def build_code(given: Mapping[str, str], catalog: Catalog | None) -> Designation:
    check_fields(CATALOG, given, BOOK.positions, ("size", "ratio"))
    codes = BOOK.defaults | {name: _as_code(name, text) for name, text in given.items()}
    ratio = read_ratio(codes["ratio"])
    codes["ratio"] = plain(ratio).replace(".", ",")
    BOOK.check_combination(codes)
    BOOK.check_choices(codes)
    notes = _check_against_ratings(codes, ratio, catalog)
    positions = BOOK.explain(codes, ratio=phrase("{ratio} : 1", ratio=ratio))
    fields: dict[str, Value] = {name: codes[name] for name in BOOK.positions}
    return Designation(CATALOG, spell(codes), fields | {"ratio": ratio}, positions, notes, not notes, BOOK.build(codes))


def spell(codes: Mapping[str, Value]) -> str:
    return BOOK.spell({name: plain(code).replace(".", ",") for name, code in codes.items()})


def _as_code(name: str, text: str) -> str:
    cooling = COOLING_CODES.get(text.strip().lower()) if name == "cooling" else None
    return cooling or BOOK.code_for(name, text) or text.strip().strip("/").upper()


def _check_against_ratings(codes: dict[str, str], ratio: float, catalog: Catalog | None) -> tuple[str, ...]:
    """Refuses a size or ratio that the catalog lacks, and fills in the fewest stages that have the ratio."""
    ratings = catalog.table("ratings") if catalog else None
    size = codes["size"]
    sizes = [str(size) for size in ratings.distinct("size")] if ratings and ratings.rows else BOOK.listed("size")
    if size not in sizes and size not in BOOK.listed("size"):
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
