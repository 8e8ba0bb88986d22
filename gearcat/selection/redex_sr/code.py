"""The ordering code, such as SR30.4.K-6.C73.82HTD8x38.DP."""

import re
from collections.abc import Mapping, Sequence

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Designation, Position
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.selection.codes import check_choice, check_fields, compact, nearest, read_ratio
from gearcat.selection.lookup import Lookup
from gearcat.selection.redex_sr.gearing import may_give, planet_counts, printed_ratio
from gearcat.selection.redex_sr.housings import Housing, settle
from gearcat.selection.redex_sr.rules import BOOK, CATALOG

FAMILY = BOOK.defaults["family"]
_LEFT_OUT = ("-", "STANDARD", "HORIZONTAL", "NONE")
# Only to tell a code from a typo where the store has no ratings. The code's page omits the 10 of the torque table.
_SIZES = ("18", "20", "30", "42", "56", "75", "95", "130", "165", "240")
_PLANETS = ("2", "3", "4", "6", "8", "10", "12")

# Digits after a point are decimals of the ratio, unless they count the teeth of a housing.
_CODE = re.compile(
    r"SR[-.]?(?P<size>[0-9]{1,4})(?:[.,](?P<variant>[0-9]{1,3})(?![0-9]))?"
    r"(?:[.,]?(?P<backlash>S[0-9]|-))?"
    r"(?:[.,]?K(?P<ratio>[-+]?[0-9]{1,6}(?:[.,][0-9]{1,4}(?=$|[.,CV]|[DM]P))?))?"
    r"(?:[.,]?C(?P<combination>[0-9]{2}))?"
    r"(?:[.,]?(?P<mounting>V[A-Z]|-))?"
    r"(?P<housing>.{0,60}?)(?:[.,]?(?P<side>[DM]P))?\.?"
)


def read_code(text: str) -> dict[str, str] | None:
    # A blank between two figures stands for the point.
    match = _CODE.fullmatch(compact(re.sub(r"(?<=[0-9]) (?=[0-9])", ".", " ".join(text.split()))))
    if not match:
        return None
    return {name: code.strip(".,") for name, code in match.groupdict("").items() if code.strip(".,")}


def build_code(given: Mapping[str, str], catalog: Catalog | None) -> Designation:
    codes = _as_codes(given)
    size = codes["size"]
    counts = planet_counts(catalog, size) if catalog else []
    _check_size(size, catalog)
    _check_planets(size, codes["variant"], counts)
    rows = catalog.table("ratios").where(size=size) if catalog else []
    ratio, codes["combination"], notes = _settle_ratio(size, codes["ratio"], codes["combination"], rows)
    if not counts:
        notes = (phrase("The store has no ratings for this size, so its number of planets is unchecked."), *notes)
    housing = None
    if codes["housing"]:
        housing, housing_notes = settle(Housing.read(codes["housing"]), size, catalog)
        codes |= {"housing": str(housing), "side": codes["side"] or "DP"}
        notes += housing_notes
    fields: dict[str, Value] = {**codes, "ratio": ratio or ""}
    positions = _positions(fields, housing, catalog)
    return Designation(
        CATALOG, spell(fields), fields, positions, notes, bool(counts), BOOK.build(fields), open_positions(fields)
    )


def open_positions(fields: Mapping[str, Value]) -> tuple[str, ...]:
    return BOOK.titles(name for name in ("variant", "ratio", "combination") if not fields[name])


def spell(fields: Mapping[str, Value]) -> str:
    return BOOK.spell(_spelt(fields))


def _spelt(fields: Mapping[str, Value]) -> dict[str, str]:
    codes, ratio, gears = (
        {name: str(fields.get(name, "")) for name in BOOK.positions},
        fields["ratio"],
        fields["combination"],
    )
    return codes | {
        "family": FAMILY,
        "ratio": _ratio_code(float(ratio)) if ratio else "",
        "combination": f"C{gears}" if gears else "",
    }


def as_code(text: str) -> str:
    """A position as the code spells it; empty for a standard that the code leaves out."""
    code = compact(text).strip(".")
    return "" if code in _LEFT_OUT else code


def _ratio_code(ratio: float) -> str:
    return f"K{'+' if ratio > 0 else ''}{plain(ratio)}"


def _as_codes(given: Mapping[str, str]) -> dict[str, str]:
    check_fields(CATALOG, given, (*BOOK.positions, "planets", "shaft"), needed=("size",))
    codes = {name: as_code(given.get(name, "")) for name in BOOK.positions}
    if planets := as_code(given.get("planets", "")):
        if codes["variant"] not in ("", planets):
            raise BadInputError("variant and planets disagree", "Both are the number of planets: give only one.")
        codes["variant"] = planets
    check_choice("Shaft", given.get("shaft", "hollow").strip().lower(), {"hollow": ""})
    codes["family"] = codes["family"] or FAMILY
    for name, prefix in (("size", FAMILY), ("ratio", "K"), ("combination", "C")):
        codes[name] = codes[name].removeprefix(prefix)
    BOOK.check_choices(codes)
    return codes


def _check_size(size: str, catalog: Catalog | None) -> None:
    if size in _SIZES or (catalog and any(catalog.table(name).where(size=size) for name in ("ratings", "ratios"))):
        return
    sizes = list(dict.fromkeys((*_SIZES, *map(plain, catalog.table("ratings").distinct("size") if catalog else ()))))
    raise BadInputError(f"Size '{size[:40]}' does not exist", _nearest_of(size, sizes))


def _check_planets(size: str, planets: str, counts: Sequence[str]) -> None:
    offered = [count for count in counts if count] or _PLANETS
    if planets in offered or (not planets and "" in counts):
        return
    if not planets:
        raise BadInputError(f"SR {size} needs its number of planets (variant)", _nearest_of(planets, offered))
    raise BadInputError(f"SR {size} is not made with {planets[:40]} planets", _nearest_of(planets, offered))


def _nearest_of(code: str, offered: Sequence[str]) -> str:
    numbers = [float(option) for option in offered if option.isdecimal()]
    is_number = re.fullmatch(r"[0-9]{1,6}", code)
    hint = f"The nearest is {plain(nearest(float(code), numbers))}. " if is_number and numbers else ""
    return f"{hint}Choose from {', '.join(offered)}."


def _settle_ratio(
    size: str, text: str, combination: str, rows: Sequence[Row]
) -> tuple[float | None, str, tuple[str, ...]]:
    """The ratio, the combination and the notes. Either of the two gives the other, and the catalog gives the sign."""
    if not text and not combination:
        raise BadInputError(f"A {CATALOG} designation needs ratio or combination")
    if combination and not re.fullmatch("[0-9]{2}", combination):
        raise BadInputError(f"'{combination[:40]}' is no gear combination", "It has two digits, as in C73.")
    sign = text[:1] if text[:1] in ("+", "-") else ""
    ratio = read_ratio(text.removeprefix(sign)) * (-1 if sign == "-" else 1) if text else None
    unchecked = (phrase("The store has no sure figure for this ratio, so it is unchecked."),)
    if not rows:
        return ratio, combination, unchecked
    named = [row for row in rows if not combination or row.key["combination"] == combination]
    if ratio is None:
        matches = [(row, printed_ratio(row)) for row in named]
    else:
        readings = (ratio,) if sign else (ratio, -ratio)
        matches = [(row, reading) for reading in readings for row in named if may_give(row, reading)]
    if not matches:
        raise _no_such_ratio(size, ratio, combination, rows)
    row, ratio = min(matches, key=lambda match: printed_ratio(match[0]) is None)
    if printed_ratio(row):
        return ratio, plain(row.key["combination"]), ()
    return ratio, combination, unchecked  # a doubtful ratio does not tell its combination


def _no_such_ratio(size: str, ratio: float | None, combination: str, rows: Sequence[Row]) -> BadInputError:
    offered = {plain(row.key["combination"]): printed for row in rows if (printed := printed_ratio(row))}
    choices = {code: f"{_ratio_code(offered_ratio)}.C{code}" for code, offered_ratio in offered.items()}
    if ratio is None or not offered:
        listed = ", ".join(choices.values() or (f"C{row.key['combination']}" for row in rows))
        wanted = f"combination C{combination}" if ratio is None else f"ratio {_ratio_code(ratio)}"
        return BadInputError(f"SR {size} has no {wanted}", f"Choose from {listed}.")
    magnitude = abs(ratio)
    near = min(offered, key=lambda code: abs(abs(offered[code]) - magnitude))
    remedy = f"The nearest is {choices[near]}."
    if combination in offered:
        gives = _ratio_code(offered[combination])
        return BadInputError(f"Combination C{combination} gives {gives}, not {_ratio_code(ratio)}", remedy)
    with_combination = f" with combination C{combination}" if combination else ""
    return BadInputError(f"SR {size} has no ratio {_ratio_code(ratio)}{with_combination}", remedy)


def _backlash(grade: str, catalog: Catalog | None) -> str:
    arcmin = Lookup(catalog, "backlash", grade or "standard", "").at().value if catalog else None
    return joined(
        (BOOK.wording("backlash", grade), phrase("below {angle} arcmin", angle=arcmin) if arcmin else ""), ", "
    )


def _positions(fields: Mapping[str, Value], housing: Housing | None, catalog: Catalog | None) -> tuple[Position, ...]:
    ratio, gears = float(fields["ratio"] or 0), str(fields["combination"])
    with_casing = phrase("{ratio} : 1, the output turns with the casing", ratio=quantity(ratio))
    against = phrase("{ratio} : 1, the output turns against the casing", ratio=quantity(-ratio))
    gear_sets = phrase("gear set {first} for A and a, gear set {second} for B and b", first=gears[:1], second=gears[1:])
    return BOOK.explain(
        _spelt(fields),
        backlash=_backlash(str(fields["backlash"]), catalog),
        ratio=with_casing if ratio > 0 else against if ratio else "",
        combination=gears and gear_sets,
        housing=housing.meaning if housing else "",
    )
