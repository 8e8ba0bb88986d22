"""The designation (chapter 20), such as R C2I 401 UO2A/51,3."""

import re
from collections.abc import Iterator, Mapping

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.labels import CHOICES
from gearcat.schemas.papers import Designation, Position
from gearcat.schemas.phrases import phrase, quantity
from gearcat.selection.codes import check_choice, check_fields, compact, nearest, read_ratio
from gearcat.selection.lookup import Lookup
from gearcat.selection.rossi_g import atex, designs, supplements
from gearcat.selection.rossi_g.conditions import lowest_backstop_ratio
from gearcat.selection.rossi_g.designs import CATALOG, COOLINGS, DESIGNS, LARGE_SIZES
from gearcat.selection.rossi_g.equipment import Equipment
from gearcat.selection.rossi_g.units import Unit, units_of, with_ratio

_NAMES = ("machine", "family", "size", "fixing", "shaft_position", "model", "design", "ratio")
# The catalog names these, and has no ratings for them.
_SMALL_SIZES = (
    "40", "50", "63", "64", "80", "81", "100", "125", "140", "160", "180", "200", "225", "250", "280", "320",
    "321", "360",
)  # fmt: skip
_PAIRS = {"I": 1, "2I": 2, "3I": 3, "4I": 4, "CI": 1, "ICI": 2, "C2I": 2, "C3I": 3}  # cylindrical ones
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
    check_choice("Train of gears", family, dict.fromkeys(DESIGNS if is_large else _PAIRS, ""))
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
    text = f"{bare_code(family, size, model, design, ratio)} {supplements.spelt(fields)}".rstrip()
    positions = (*_positions(fields), *(position for _, position in supplements.explain(fields)))
    fitted = Equipment.spelt(fields)
    build, left_open = fitted.build(family), tuple(fitted.open_positions.values())
    return Designation(CATALOG, text, fields, positions, tuple(notes), unit is not None, build, left_open)


def bare_code(family: str, size: str, model: str, design: str, ratio: float) -> str:
    return f"R {family} {size} U{'O' if designs.is_bevel(family) else 'P'}{model}{design}/{_spelt(ratio)}"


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


def _build(codes: Mapping[str, str], family: str, is_large: bool) -> tuple[str, str, str]:
    """Shaft position, model and design."""
    shafts = "O" if designs.is_bevel(family) else "P"
    if whole := re.fullmatch(r"U([A-Z0])([0-9])(.+)", codes.get("design", "")):
        codes = {**codes, "shaft_position": whole[1], "model": whole[2], "design": whole[3]}
    check_choice("Machine", codes.get("machine", "R"), {"R": "gear reducer"})
    if codes.get("fixing", "U") not in ("FOOT", "FLANGE"):  # the universal housing has both
        check_choice("Mounting", codes.get("fixing", "U"), {"U": "universal"})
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
    family, design, cooling = str(fields["family"]), str(fields["design"]), str(fields.get("cooling", "natural"))
    if fields.get("mounting") == "B8" and design not in designs.B8_DESIGNS:
        raise BadInputError("Mounting position B8 exists for the designs UO2V and UO2L sin of C2I only", "Choose B3.")
    if not designs.can_have(family, design, cooling):
        possible = ", ".join(kind for kind in COOLINGS if designs.can_have(family, design, kind))
        raise BadInputError(
            f"{family} in design {design} has no {COOLINGS[cooling].wording}", f"Choose from {possible}."
        )
    on_hollow = designs.FOR_HOLLOW_SHAFTS.intersection(supplements.options_of(fields))
    if on_hollow and designs.shaft_kind(str(fields.get("shaft"))) == "solid":
        wording = designs.ACCESSORIES[min(on_hollow)].wording
        raise BadInputError(f"A solid shaft cannot have this: {wording}", "Choose the hollow shaft.")
    if "backstop" in fields:
        if design not in designs.BACKSTOP_DESIGNS:
            possible = ", ".join(option for option in DESIGNS[family] if option in designs.BACKSTOP_DESIGNS)
            raise BadInputError(f"Design {design} takes no backstop", f"Choose from {possible}.")
        if unit and unit.nominal < (lowest := lowest_backstop_ratio(unit).value or 0):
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


def train_in_words(family: str) -> str:
    if designs.is_bevel(family):
        return phrase("gear pairs: 1 bevel, {pairs} cylindrical", pairs=quantity(_PAIRS[family]))
    return phrase("gear pairs: {pairs} cylindrical", pairs=quantity(_PAIRS[family]))


def _positions(fields: Mapping[str, Value]) -> tuple[Position, ...]:
    family, size, model, design = (str(fields[name]) for name in ("family", "size", "model", "design"))
    ratio = float(fields["ratio"])
    strength = {"400": phrase("size 400, standard"), "401": phrase("size 401, strengthened")}
    shafts = phrase("right angle shafts") if designs.is_bevel(family) else phrase("parallel shafts")
    arranged = CHOICES["standard"] if design == "A" else phrase("another arrangement of the shafts, as in the drawings")
    return (
        Position(phrase("Machine"), "R", phrase("gear reducer")),
        Position(phrase("Train of gears"), family, train_in_words(family)),
        Position(phrase("Size"), size, strength.get(size) or phrase("size {size}", size=size)),
        Position(phrase("Fixing"), "U", phrase("universal")),
        Position(phrase("Shaft position"), str(fields["shaft_position"]), shafts),
        Position(phrase("Model"), model, phrase("model {model}", model=model)),
        Position(phrase("Design"), design, arranged),
        Position(phrase("Ratio"), _spelt(ratio), phrase("{ratio} : 1", ratio=quantity(ratio))),
    )
