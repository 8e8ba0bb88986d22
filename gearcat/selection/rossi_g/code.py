"""The designation (chapter 20), such as R C2I 401 UO2A/51,3."""

import re
from collections.abc import Iterator, Mapping

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import phrase, quantity
from gearcat.selection.codes import check_choice, check_fields, compact, nearest, read_ratio
from gearcat.selection.lookup import Lookup
from gearcat.selection.rossi_g import atex, designs, supplements
from gearcat.selection.rossi_g.conditions import lowest_backstop_ratio
from gearcat.selection.rossi_g.designs import BOOK, CATALOG, DESIGNS, LARGE_SIZES
from gearcat.selection.rossi_g.equipment import Equipment
from gearcat.selection.rossi_g.units import Unit, units_of, with_ratio

_NAMES = ("machine", "family", "size", "fixing", "shaft_position", "model", "design", "ratio")
# The catalog names these, and has no ratings for them.
_SMALL_SIZES = (
    "40", "50", "63", "64", "80", "81", "100", "125", "140", "160", "180", "200", "225", "250", "280", "320",
    "321", "360",
)  # fmt: skip
_LONGEST = 2000
_CODE = re.compile(
    r"(?P<machine>M?R)(?P<family>[IL1|]C[IL1|]|C?[2-9]?[IL1|])(?P<size>[0-9]{2,4})(?P<fixing>[A-Z])"
    r"(?P<shaft_position>[A-Z0])(?P<model>[0-9])(?P<design>[A-Z](?:SIN)?)"
    r"(?:[-/]?(?P<ratio>[0-9]{1,6}(?:[.,][0-9]{1,4})?))?(?P<rest>.*)"
)


def read_code(text: str) -> dict[str, str] | None:
    if len(text) > _LONGEST or not (match := _CODE.fullmatch(compact(text))):
        return None
    fields = {name: value for name, value in match.groupdict().items() if value}
    rest = fields.pop("rest", "")
    return fields | supplements.read(rest)


def build_code(given: Mapping[str, str], catalog: Catalog | None) -> Designation:
    check_fields(CATALOG, given, (*_NAMES, *supplements.NAMES), ("family", "size", "ratio"))
    codes = {name: compact(given[name]) for name in _NAMES if name in given}
    family, size, ratio = re.sub("[L1|]", "I", codes["family"]), codes["size"], read_ratio(codes["ratio"])
    units = units_of(catalog, family, size) if catalog else []
    is_large = _check_size(size, catalog)
    check_choice("Train of gears", family, dict.fromkeys(DESIGNS if is_large else BOOK.listed("family"), ""))
    shafts, model, design = _build(codes, family, is_large)
    unit = with_ratio(units, ratio)
    if catalog and units and not unit:
        raise _no_such_ratio(catalog, units, ratio)
    fields: dict[str, Value] = {
        "machine": "R", "family": family, "size": size, "fixing": "U", "shaft_position": shafts, "model": model,
        "design": design, "ratio": ratio, **supplements.normalise(given),
    }  # fmt: skip
    notes: list[str] = []
    if unit is None:
        notes.append(phrase("The store has no ratings for this unit, so its ratio and design are unchecked."))
    elif unit.ratio.value is None:
        notes.append(phrase("The catalog's exact ratio is in doubt: the vendor must confirm it."))
    if is_large:
        _check_supplements(fields, unit)
        notes += _check_atex(fields, catalog)
        if designs.lacks_shaft_end(design, str(fields.get("cooling", "natural"))):
            notes.append(phrase("{check}: {reason}.", check=phrase("Cooling"), reason=designs.TWO_FANS))
    codes = {name: str(fields[name]) for name in _NAMES} | {"ratio": _spelt(ratio)}
    explained = BOOK.explain(codes, ratio=phrase("{ratio} : 1", ratio=quantity(ratio)))
    text, positions = spell(fields), (*explained, *(position for *_, position in supplements.explain(fields)))
    fitted = Equipment.spelt(fields)
    build, left_open = fitted.build(family), tuple(fitted.open_positions.values())
    return Designation(CATALOG, text, fields, positions, tuple(notes), unit is not None, build, left_open)


def spell(fields: Mapping[str, Value]) -> str:
    worded = dict.fromkeys(supplements.NAMES, "")
    for name, wording, _ in supplements.explain(fields):
        worded[name] = f"{worded[name]}, {wording}".removeprefix(", ")
    shafts = "O" if designs.is_bevel(str(fields["family"])) else "P"
    codes = BOOK.defaults | {name: str(code) for name, code in fields.items()} | worded
    text = BOOK.spell(codes | {"shaft_position": shafts, "ratio": _spelt(float(fields["ratio"]))})
    return text.replace(", ", " ", 1)


def _spelt(ratio: float) -> str:
    return plain(round(ratio, 4)).replace(".", ",")


def _check_size(size: str, catalog: Catalog | None) -> bool:
    """Whether it is one of the large sizes, whose designs the catalog describes."""
    rated = [str(printed) for printed in catalog.table("ratings").distinct("size")] if catalog else []
    known = list(dict.fromkeys((*_SMALL_SIZES, *LARGE_SIZES, *rated)))
    if size not in known:
        numbers = [int(printed) for printed in known if re.fullmatch("[0-9]{1,4}", printed)]
        hint = f"The nearest is {nearest(int(size), numbers)}. " if re.fullmatch("[0-9]{1,4}", size) else ""
        raise BadInputError(f"Size '{size[:40]}' does not exist", f"{hint}Choose from {', '.join(known)}.")
    return size not in _SMALL_SIZES


def _build(codes: dict[str, str], family: str, is_large: bool) -> tuple[str, str, str]:
    """Shaft position, model and design."""
    shafts = "O" if designs.is_bevel(family) else "P"
    if whole := re.fullmatch(r"U([A-Z0])([0-9])(.+)", codes.get("design", "")):
        codes = {**codes, "shaft_position": whole[1], "model": whole[2], "design": whole[3]}
    BOOK.check_choices(BOOK.defaults | codes, "machine")
    if codes.get("fixing", "U") not in ("FOOT", "FLANGE"):  # the universal housing has both
        BOOK.check_choices(BOOK.defaults | codes, "fixing")
    if (stated := codes.get("shaft_position", shafts).replace("0", "O")) != shafts:
        kind = "bevel helical" if shafts == "O" else "helical"
        raise BadInputError(
            f"Train {family} is {kind}, so its shaft position is not '{stated[:40]}'", f"Write U{shafts}."
        )
    model, design = codes.get("model", "2"), codes.get("design", "A").replace("SIN", " sin")
    if is_large:
        check_choice("Model", model, {"2": ""})
        design = f"{design} sin" if f"{design} sin" in DESIGNS[family] else design
        check_choice(f"With train {family}, design", design, dict.fromkeys(DESIGNS[family], ""))
    elif not re.fullmatch("[0-9]", model) or not re.fullmatch("[A-Z]( sin)?", design):
        raise BadInputError("The model is one digit and the design one letter", "The standard is model 2, design A.")
    return shafts, model, design


def _no_such_ratio(catalog: Catalog, units: list[Unit], ratio: float) -> BadInputError:
    family, size = units[0].family, units[0].size
    remedy = f"The nearest is {_spelt(nearest(ratio, (unit.i for unit in units)))}"
    if others := [other for other in DESIGNS if with_ratio(units_of(catalog, other, size), ratio)]:
        remedy += f"; {_spelt(ratio)} comes with train {others[0]}"
    elif any(unit.nominal == ratio for unit in units):
        remedy += "; the code takes the exact ratio, not the nominal one"
    return BadInputError(f"R {family} {size} has no ratio {_spelt(ratio)}", f"{remedy}.")


def _check_supplements(fields: Mapping[str, Value], unit: Unit | None) -> None:
    family, cooling = str(fields["family"]), str(fields.get("cooling", "natural"))
    BOOK.check_combination(fields)
    on_hollow = designs.FOR_HOLLOW_SHAFTS.intersection(supplements.options_of(fields))
    if on_hollow and designs.shaft_kind(str(fields.get("shaft"))) == "solid":
        wording = designs.ACCESSORIES[min(on_hollow)]
        raise BadInputError(f"A solid shaft cannot have this: {wording}", "Choose the hollow shaft.")
    if unit and "backstop" in fields and unit.nominal < (lowest := lowest_backstop_ratio(unit).value or 0):
        ratios = [offered.i for offered in units_of(unit.catalog, family, unit.size) if offered.nominal >= lowest]
        remedy = f"The nearest is {_spelt(min(ratios))}." if ratios else ""
        raise BadInputError(f"A backstop needs a nominal ratio of {_spelt(lowest)} or more", remedy)
    if unit and "cooling_unit" in fields:
        coolant, series = designs.COOLING_UNITS[cooling]
        sizes = Lookup(unit.catalog, "cooling_units", "power_kw", "").points("size", coolant=coolant)
        if sizes and (size := float(fields["cooling_unit"])) not in sizes:
            raise BadInputError(f"There is no {series} {size:g}", f"The nearest is {series} {nearest(size, sizes):g}.")


def _check_atex(fields: Mapping[str, Value], catalog: Catalog | None) -> Iterator[str]:
    if not (category := str(fields.get("atex", ""))):
        return
    shaft, cooling, options = str(fields.get("shaft")), str(fields.get("cooling")), supplements.options_of(fields)
    for restriction in atex.restrictions(catalog or Catalog(CATALOG, "", {}, {}), category, shaft, cooling, options):
        if restriction.available == "no":
            instead = (
                "Choose a fan, a coil or the internal exchanger" if "cooling" in restriction.wording else "Leave it out"
            )
            instead = "Choose an oil temperature probe" if "thermostat" in restriction.wording else instead
            raise BadInputError(f"ATEX {category} excludes the {restriction.wording}", f"{instead}.")
        if restriction.available is None:
            yield phrase("{check}: {reason}.", check=phrase("ATEX"), reason=atex.to_confirm(restriction))
        elif restriction.available == "atex_version":
            yield phrase("This comes in an ATEX version: {accessory}.", accessory=restriction.wording)
