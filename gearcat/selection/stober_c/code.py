"""The type designation (catalog chapter 7.4), such as C202N0280EZ401U. A position that is still open reads "?"."""

import re
from collections.abc import Mapping
from difflib import get_close_matches

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Designation, Position
from gearcat.schemas.phrases import phrase
from gearcat.schemas.rules import bundled_rules
from gearcat.selection.codes import check_choice, check_fields, compact, nearest, read_ratio
from gearcat.selection.rulebook import Rulebook
from gearcat.selection.spelling import OPEN
from gearcat.selection.stober_c import units
from gearcat.selection.stober_c.units import MOTOR, TYPE

CATALOG = "stober-c"
BOOK = Rulebook(bundled_rules(CATALOG))
HOUSINGS = BOOK.wordings("housing")
HOUSING_WORDS = {compact(word): code for code, it in BOOK.listed("housing").items() for word in it.option}
STAGES = BOOK.wordings("stages")
_ALIASES = {"motor": "variant", "fixing": "housing"}
_CODE = re.compile(
    r"C(?P<size>[0-9O])(?P<generation>[0-9O?])(?P<stages>[0-9?])(?P<housing>[A-Z])(?P<ratio>[0-9O?]{1,6})"
    r"(?P<variant>[A-Z]{2}[0-9O?]{3}[A-Z?]?)?(?:[,;/]?I=(?P<ratio_exact>[0-9.,]{1,11}))?"
)


def read_code(text: str) -> dict[str, str] | None:
    if not (match := _CODE.fullmatch(re.sub("[-_]", "", compact(text)))):
        return None
    fields = {name: code for name, code in match.groupdict().items() if code}
    fields |= {name: fields[name].replace("O", "0") for name in ("size", "generation", "ratio")}
    if len(fields["ratio"]) != 4:
        raise BadInputError(f"The ratio code '{fields['ratio']}' must have four digits", "A ratio of 28 is 0280.")
    if motor := fields.get("variant"):
        fields["variant"] = motor[:2] + motor[2:5].replace("O", "0") + motor[5:]
    return fields


def build_code(given: Mapping[str, str], catalog: Catalog | None) -> Designation:
    codes = {_ALIASES.get(name, name): compact(text) for name, text in given.items()}
    if len(codes) < len(given):
        raise BadInputError("A field is given under both its names", "variant is the motor, and housing the fixing.")
    codes = {name: code for name, code in codes.items() if code}
    check_fields(CATALOG, codes, BOOK.positions, ("size",))
    BOOK.check_choices(BOOK.defaults | codes, "family")
    codes |= _type(codes)
    fields: dict[str, Value] = {
        "family": "C",
        "size": codes["size"],
        "generation": codes.get("generation", OPEN),
        "stages": codes.get("stages", OPEN),
        "housing": _housing(codes["size"], codes.get("housing", "N"), catalog),
        "ratio": _ratio(codes.get("ratio", OPEN)),
        "variant": _motor(codes.get("variant", OPEN), catalog),
    }
    if "ratio_exact" in codes:
        fields["ratio_exact"] = _exact_ratio(codes["ratio_exact"])
    if "stages" not in codes:
        fields["stages"] = _only_stages(fields, catalog)
    fields["generation"] = _checked_generation(fields, catalog)
    _check_ratio(fields, catalog)
    unit = units.find_unit(catalog, fields)
    positions, notes, is_rated = _positions(fields), _notes(fields, unit), unit is not None
    return Designation(
        CATALOG, spell(fields), fields, positions, notes, is_rated, BOOK.build(fields), still_open(fields)
    )


def still_open(fields: Mapping[str, Value]) -> tuple[str, ...]:
    return BOOK.titles(name for name in ("stages", "ratio", "variant") if fields[name] == OPEN)


def spell(fields: Mapping[str, Value]) -> str:
    return BOOK.spell({"ratio_exact": ""} | _spelt(fields))


def _spelt(fields: Mapping[str, Value]) -> dict[str, str]:
    codes = {name: plain(value) for name, value in fields.items()}
    codes |= {"size": codes["size"][1:], "ratio": _ratio_code(fields)}
    codes |= {"variant": f"EZ{OPEN * 4}"} if codes["variant"] == OPEN else {}
    return codes | ({"ratio_exact": f"i={codes['ratio_exact']}"} if "ratio_exact" in codes else {})


def type_of(fields: Mapping[str, Value]) -> str:
    return f"{fields['size']}{fields['generation']}{fields['stages']}"


def _ratio_code(fields: Mapping[str, Value]) -> str:
    return OPEN * 4 if fields["ratio"] == OPEN else f"{round(10 * float(fields['ratio'])):04d}"


def _type(codes: Mapping[str, str]) -> dict[str, str]:
    """The size may be given as 2, as C2, or with generation and stages as C202."""
    if not (match := TYPE.fullmatch(codes["size"])):
        raise BadInputError(f"Size '{codes['size'][:40]}' does not exist", "Choose from C0 to C9.")
    parts = {name: code for name, code in match.groupdict().items() if code} | {"size": f"C{match['size']}"}
    for name in ("generation", "stages"):
        if name in parts and codes.get(name, parts[name]) != parts[name]:
            raise BadInputError(f"Size {codes['size']} and {name} {codes[name][:40]} contradict each other")
    return parts


def _housing(size: str, text: str, catalog: Catalog | None) -> str:
    housing = HOUSING_WORDS.get(re.sub("[-_]", "", text), text)
    check_choice("Housing", housing, HOUSINGS)
    if not units.has_housing(catalog, size, housing):
        other = next((letter for letter in "FGQN" if units.has_housing(catalog, size, letter)), housing)
        sizes = [f"C{digit}" for digit in range(10) if units.has_housing(catalog, f"C{digit}", housing)]
        raise BadInputError(
            f"Housing {housing} ({HOUSINGS[housing]}) is not made in size {size}",
            f"The nearest is {other} ({HOUSINGS[other]})"
            + (f"; {housing} comes in {', '.join(sizes)}." if sizes else "."),
        )
    return housing


def _ratio(text: str) -> Value:
    """The nominal ratio, from itself or from its code of four digits."""
    if set(text) == {OPEN}:
        return OPEN
    ratio = int(text) / 10 if re.fullmatch("[0-9]{4}", text) else read_ratio(text)
    if not units.has_code(ratio):
        raise BadInputError(
            f"'{text}' is no nominal ratio, and the ratio code cannot be computed from the exact one",
            "Give the code of the selection table (0280) or its ratio (28), or give ratio_exact.",
        )
    return ratio


def _exact_ratio(text: str) -> float:
    # A sheet keeps up to six decimals, more than a nominal ratio may have.
    if re.fullmatch("[1-9][0-9]{0,3}[.,][0-9]{5,6}", text):
        return float(text.replace(",", "."))
    return read_ratio(text)


def _motor(text: str, catalog: Catalog | None) -> str:
    if re.fullmatch(r"(?:EZ)?\?+", text):
        return OPEN
    known = units.motors_of(catalog)
    if not is_motor(text, known):
        near = get_close_matches(text[:40], known, 1)
        hint = f"The nearest is {near[0]}. " if near else ""
        remedy = f"{hint}Choose from {', '.join(known)}." if known else "A motor reads like EZ401U."
        raise BadInputError(f"Motor '{text[:40]}' is not offered with these gear units", remedy)
    return text


def is_motor(text: str, known: list[str]) -> bool:
    """The last letter is free: the motor's own chapter explains it, and this one draws only U."""
    return bool(MOTOR.fullmatch(text)) and (not known or any(type_code[:5] == text[:5] for type_code in known))


def _only_stages(fields: Mapping[str, Value], catalog: Catalog | None) -> str:
    fitting = units.with_ratio(units.range_of(catalog).units.get(str(fields["size"]), []), fields)
    stages = {unit.stages for unit in fitting}
    return stages.pop() if len(stages) == 1 else OPEN


def _checked_generation(fields: Mapping[str, Value], catalog: Catalog | None) -> str:
    """Refuses a type that neither chapter 7.5.10 nor the ratings have."""
    size, stages, generation = str(fields["size"]), str(fields["stages"]), str(fields["generation"])
    if stages != OPEN:
        check_choice("Stages", stages, STAGES)
    rated = units.of_type(catalog, size, stages)
    if (size, stages) == ("C0", "3") and not any(unit.stages == "3" for unit in rated):
        raise BadInputError("Size C0 is made with two stages only", "The nearest is C002, or C103 with three stages.")
    made = [*(unit.generation for unit in rated), units.generation_of(size)]
    if generation not in (*made, OPEN):
        raise BadInputError(
            f"Size {size} is not made in generation {generation[:40]}", f"The nearest is {size}{made[0]}{stages}."
        )
    return made[0] if generation == OPEN else generation


def _check_ratio(fields: Mapping[str, Value], catalog: Catalog | None) -> None:
    """Refuses a ratio that the ratings of this type lack, if they give its codes."""
    rated = units.of_type(catalog, fields["size"], fields["stages"])
    offered = {unit.nominal for unit in rated if unit.nominal}
    if fields["ratio"] == OPEN or not rated or not all(unit.nominal for unit in rated) or fields["ratio"] in offered:
        return
    near = nearest(float(fields["ratio"]), offered)
    raise BadInputError(
        f"{type_of(fields)} has no ratio code {_ratio_code(fields)}",
        f"The nearest is {_ratio_code({'ratio': near})} (ratio {plain(near)}).",
    )


def _positions(fields: Mapping[str, Value]) -> tuple[Position, ...]:
    ratio = "" if fields["ratio"] == OPEN else phrase("nominal ratio {ratio}, times 10", ratio=fields["ratio"])
    return BOOK.explain(_spelt(fields), size=phrase("size {size}", size=fields["size"]), ratio=ratio)


def _notes(fields: Mapping[str, Value], unit: units.Unit | None) -> tuple[str, ...]:
    notes = []
    if still_open(fields):
        notes.append(phrase("The positions marked ? are open. The vendor's selection table settles them."))
    if unit is None:
        notes.append(phrase("The store has no ratings for this unit, so its ratio and motor are unchecked."))
    elif unit.nominal is None and "ratio_exact" not in fields:
        notes.append(phrase("The ratings give no ratio codes. This one is taken to mean i = {i}.", i=unit.ratio))
    return tuple(notes)
