"""A name for a unit whose vendor's order code is unknown: the catalog, the labels and the keys of its ratings.

For example `acme-h H2 100 i=31.5`, or for a geared motor `acme-k K 47 i=12.19 P=1.5`. One whose type the vendor prints
goes by that and its ratio.
"""

import re
from collections.abc import Mapping
from difflib import get_close_matches

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Designation, Position
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.selection.codes import compact, read_ratio
from gearcat.selection.standard.units import LABELS, Unit, units_of

_SYMBOLS = {"ratio": "i", "power_kw": "P", "n1_rpm": "n1", "n2_rpm": "n2"}
_TITLES = {
    "family": phrase("Series"), "size": phrase("Size"), "variant": phrase("Variant"), "ratio": phrase("Ratio"),
    "power_kw": phrase("Motor power"), "n1_rpm": phrase("Input speed"), "n2_rpm": phrase("Output speed"),
}  # fmt: skip
_UNITS = {"ratio": "", "power_kw": "kW", "n1_rpm": "rpm", "n2_rpm": "rpm"}
FIELDS = ("type", *_TITLES)
_FIGURE = re.compile(r"(?<![^\W_])(i|P|n1|n2) ?= ?([0-9][0-9.,]*)", re.IGNORECASE)


def read_name(catalog: Catalog, text: str) -> dict[str, str] | None:
    first, _, rest = " ".join(text.split()).partition(" ")
    if first.lower() != catalog.id.lower():
        is_typed = "type" in catalog.table("ratings").units
        if not is_typed or compact(_FIGURE.sub("", text)) not in {compact(it.text("type")) for it in units_of(catalog)}:
            return None
        rest = text
    names = {symbol.lower(): name for name, symbol in _SYMBOLS.items()}
    return {"type": _FIGURE.sub("", rest)} | {names[symbol.lower()]: figure for symbol, figure in _FIGURE.findall(rest)}


def designation_of(catalog: Catalog, unit: Unit) -> Designation:
    catalog_id, printed = catalog.id, unit.text("type")
    positions = [Position(phrase("Type") if printed else phrase("Catalog"), printed or catalog_id, catalog.title)]
    positions += [Position(_TITLES[name], label, label) for name, label in unit.labels.items()]
    positions += [
        Position(_TITLES[name], f"{_SYMBOLS[name]}={_rounded(value)}", quantity(value, _UNITS[name]))
        for name, value in _figures(unit).items()
    ]
    fields: dict[str, Value] = {**unit.labels, **_figures(unit)}
    note = phrase("This is gearcat's name for the unit, not the vendor's order code.")
    return Designation(catalog_id, spell(catalog_id, unit), fields, tuple(positions), () if printed else (note,))


def spell(catalog_id: str, unit: Unit) -> str:
    if unit.text("type") and unit.ratio:
        return f"{unit.text('type')} i={_rounded(unit.ratio)}"
    figures = (f"{_SYMBOLS[name]}={_rounded(value)}" for name, value in _figures(unit).items())
    return " ".join((catalog_id, *unit.labels.values(), *figures))


def find_unit(catalog: Catalog, given: Mapping[str, Value]) -> Unit:
    """The one unit that has these fields."""
    units = units_of(catalog)
    labels = {name: compact(str(given[name])) for name in LABELS if given.get(name)}
    typed = compact(str(given.get("type", "")))
    found = [
        unit
        for unit in units
        if typed in ("", compact(_type(unit)), compact(unit.text("type")))
        and all(compact(unit.labels.get(name, "")) == label for name, label in labels.items())
    ]
    if not found or not (typed or labels):
        wanted = typed or "".join(labels.values())
        types = {compact(_type(unit)): _type(unit) for unit in units}
        near = [types[close] for close in get_close_matches(wanted, types, 1, cutoff=0)]
        raise BadInputError(f"{catalog.id} has no type '{wanted[:40]}'", f"The nearest is {near[0]}." if near else "")
    figures = {name: _number(plain(given[name])) for name in _SYMBOLS if name in given}

    def distance(unit: Unit) -> float:
        pairs = ((_figures(unit).get(name, value), value) for name, value in figures.items())
        return sum(abs(stored / typed - 1) for stored, typed in pairs if _rounded(stored) != plain(typed))

    nearest = min(found, key=distance)
    if distance(nearest) > 1e-5:
        remedy = f"The nearest is {spell(catalog.id, nearest)}."
        raise BadInputError(f"{catalog.id} has no such {_type(nearest)}", remedy)
    found = [unit for unit in found if distance(unit) <= distance(nearest)]
    if any(_figures(unit).keys() == figures.keys() for unit in found):  # a gear unit, not the same with a motor
        found = [unit for unit in found if _figures(unit).keys() == figures.keys()]
    exact = [unit for unit in found if unit.labels.keys() == labels.keys()]
    if len(found) > 1 and len(exact) != 1:
        examples = joined((spell(catalog.id, unit) for unit in found[:3]), ", ")
        raise BadInputError(f"{len(found)} units of {catalog.id} fit that", f"Name one, such as {examples}.")
    return (exact or found)[0]


def _rounded(value: float) -> str:
    """A power that was converted from horsepower has more digits than anyone would type."""
    return plain(float(f"{value:.4g}") if value != round(value, 4) else value)


def _number(text: str) -> float:
    is_long = re.fullmatch(r"[0-9]{1,6}\.[0-9]{5,9}", text) and float(text)
    return float(text) if is_long else read_ratio(text)


def _type(unit: Unit) -> str:
    return " ".join(unit.labels.values())


def _figures(unit: Unit) -> dict[str, float]:
    keys = {"ratio" if name == "ratio_nominal" else name: value for name, value in unit.key.items()}
    if unit.has_motor and (power_kw := unit.number("power_kw")):
        keys["power_kw"] = power_kw
    return {name: float(keys[name]) for name in _SYMBOLS if keys.get(name)}
