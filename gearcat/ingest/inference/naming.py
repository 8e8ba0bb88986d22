"""What each column means according to its header. The laws have their say afterwards, in `series`."""

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

from gearcat.ingest.inference.captions import size_in
from gearcat.ingest.inference.grids import Column, Grid
from gearcat.ingest.inference.headers import title_says
from gearcat.schemas.units import PLAIN, UNITS, Unit, multiplied

Overrides = Mapping[str, tuple[str, Unit]]  # by header: the meaning, or "" for none, and the unit
SECOND_UNIT, OTHER_CLASS = "torque_second_unit", "torque_other_class"
QUANTITY_OF = {
    "size": "", "ratio": "", "ratio_nominal": "", "n1_rpm": "speed", "n2_rpm": "speed", "torque_nm": "torque",
    SECOND_UNIT: "torque", OTHER_CLASS: "torque", "power_kw": "power", "service_factor": "", "radial_load_n": "force",
    "mass_kg": "mass",
}  # fmt: skip
_MEANINGS = {
    "ratio": "ratio", "torque": "torque_nm", "power": "power_kw", "service": "service_factor", "force": "radial_load_n",
    "mass": "mass_kg", "size": "size", "speed": "n2_rpm",
}  # fmt: skip
_BARRED = {
    "torque": {
        "peak": "a peak or otherwise short-lived torque is no rating",
        "input": "an input torque is no rating",
        "motor": "a motor's torque is no rating",
        "thermal": "a thermal limit is no rating",
    },
    "power": {"thermal": "a thermal power is no rating", "peak": "a peak power is no rating"},
    "force": {
        "input": "it is the load on the input shaft",
        "axial": "it is an axial load",
        "peak": "it is a peak load",
    },
    "speed": {
        "max": "a highest speed is not that of the rating",
        "allowed": "a highest speed is not that of the rating",
    },
    "size": {"motor": "it names the motor"},
}
_LOWEST_INPUT_RPM = 200


def name_columns(grid: Grid, overrides: Overrides) -> None:
    _join_designations(grid)
    _inherit_from_title(grid)
    _share_units(grid)
    for number, column in enumerate(grid.columns, start=1):
        column.title = column.title or f"(column {number}, without a header)"
        if column.title in overrides:
            column.meaning, column.unit = overrides[column.title]
            column.why, column.is_set = "set in the profile", True
        else:
            _name(column)
    _find_misread_ratio(grid)
    _tell_ratios_apart(grid)
    _find_sizes(grid)


def leave_out(column: Column, why: str) -> None:
    column.meaning, column.why = "", why


def _name(column: Column) -> None:
    said = column.says
    if set(said.nouns) & set(said.symbols):  # a stray letter is no unit against both a word and a symbol
        said = replace(said, units=tuple(own for own in said.units if len(own.name) > 1 or own.quantity in said.named))
    by_unit = list(dict.fromkeys(unit.quantity for unit in said.units))
    if by_unit == ["mass"] and "force" in said.named:  # a load in pounds or kilograms
        said = replace(said, units=(UNITS["lbf" if said.units[0].name == "lb" else "kgf"],))
        by_unit = ["force"]
    named = [own for own in said.named if own != "size" or not column.is_numeric or said.quantities == {"size"}]
    if "ratio" in named and set(named) <= {"ratio", "speed"} and not by_unit:
        named = ["ratio"]  # "speed ratio"
    options = [own for own in by_unit if own in named] or by_unit or [o for o in said.nouns if o in named] or named
    if len(options) > 1 and (agreed := [own for own in options if own in said.symbols]):
        options = agreed
    keys = [own for own in said.symbols if own in ("ratio", "speed")]
    if not by_unit and len(said.symbols) == len(keys) == 1 and set(options) <= {"torque", "power", *keys}:
        options = keys  # the words above it are a title
    if not column.is_numeric and "size" in said.named:
        options = ["size"]
    if (
        column.title == "S"
        and all(0.5 <= own <= 10 for own in column.values())
        and any("." in c.digits or "," in c.digits for c in column.cells)
    ):
        options = ["service"]
    if not options:
        return leave_out(column, "its header names no quantity of a rating" if column.header else "it has no header")
    if len(options) > 1 or (by_unit and said.nouns and options[0] not in named and "size" not in said.nouns):
        return leave_out(column, f"its header names several things: {', '.join(sorted(said.quantities))}")
    quantity, marks = options[0], set(said.marks)
    if quantity not in _MEANINGS or "other" in said.symbols or ("other" in said.nouns and not by_unit):
        return leave_out(column, "it is no figure that gearcat stores")
    if quantity != "size" and not column.is_numeric:
        return leave_out(column, "it holds no figures")
    if "output" in marks or (quantity == "size" and "gear" in marks):
        marks -= {"motor"} | ({"input"} if quantity != "speed" and "n1_rpm" in column.captions else set())
    if why := next((why for mark, why in _BARRED.get(quantity, {}).items() if mark in marks), ""):
        return leave_out(column, why)
    units = [unit for unit in said.units if unit.quantity == quantity]
    if quantity in ("force", "mass") and (len(units) != 1 or (quantity == "force" and "force" not in named)):
        return leave_out(column, "its header does not name both the quantity and its unit")
    column.meaning, column.unit = _MEANINGS[quantity], multiplied(units[0], column.title) if len(units) == 1 else PLAIN
    column.why = "header"
    if quantity == "speed" and _is_input_speed(column, marks):
        column.meaning = "n1_rpm"


def _is_input_speed(column: Column, marks: set[str]) -> bool:
    values = column.values()
    # Input speeds are few, or close together: a column of all sorts of speeds is none, whatever heads it.
    is_varied = len(set(values)) > 8 and max(values) > 6 * min(values)
    if "output" in marks or marks & {"input", "motor"}:
        return "output" not in marks and not is_varied
    return bool(values) and min(values) >= _LOWEST_INPUT_RPM and len(set(values)) <= max(1, len(values) // 3)


def _inherit_from_title(grid: Grid) -> None:
    """In a table of one quantity, the title names it and the columns are headed by sizes or speeds."""
    said, text = title_says(grid)
    quantities = {"torque", "power"} & said.quantities
    if len(quantities) != 1:
        return
    has_own = any(quantities & set(column.says.named) for column in grid.columns)
    for column in (own for own in grid.columns if own.is_numeric and not own.says.named):
        if column.says.units and column.says.quantities == quantities and not has_own:
            column.says = replace(column.says, nouns=tuple(quantities), marks=column.says.marks | said.marks)
        elif not column.says.quantities and (column.captions or grid.is_transposed) and not has_own:
            units = tuple(unit for unit in said.units if unit.quantity in quantities)
            column.says = replace(said, nouns=tuple(quantities), symbols=(), units=units)
            column.title = f"{text} {column.title}".strip()
    for column in grid.columns:
        if quantities <= set(column.says.named) and not column.says.units:
            units = tuple(unit for unit in said.units if unit.quantity in quantities)
            column.says = replace(column.says, units=units)


def _share_units(grid: Grid) -> None:
    """Two units over two columns with the same header go in printed order. The law between them tests that."""
    alike: dict[object, list[Column]] = {}
    for column in grid.columns:
        if len(column.says.units) == 2 and len({unit.quantity for unit in column.says.units}) == 1:
            stated = frozenset((kind, own.value) for kind, own in column.captions.items())
            alike.setdefault((column.says.units, column.says.marks, stated), []).append(column)
    for columns in (own for own in alike.values() if len(own) % 2 == 0):
        for index, column in enumerate(columns):
            unit = column.says.units[index % 2]
            column.says, column.title = replace(column.says, units=(unit,)), f"{column.title} ({unit.name})"


def _find_misread_ratio(grid: Grid) -> None:
    """OCR takes a lone i for any upright stroke. The output speeds have to bear it out."""
    if not grid.page.is_scanned or grid.having("ratio", "ratio_nominal"):
        return
    for column in (own for own in grid.columns if re.fullmatch(r"[1l|!j:;](?:\?\?)?", own.title) and not own.is_set):
        for speeds in grid.having("n2_rpm"):
            pairs = ((column.figure(cell), speeds.figure(speeds.beside(cell))) for cell in column.cells)
            products = sorted(a[0] * b[0] for a, b in pairs if a and b)
            if len(products) > 3 and products[3 * len(products) // 4] < 1.03 * products[len(products) // 4]:
                column.meaning, column.why = "ratio", "header, as a look-alike of i"


def _tell_ratios_apart(grid: Grid) -> None:
    ratios = [column for column in grid.having("ratio") if not column.is_set]
    has_exact = any("exact" in column.says.marks for column in ratios)
    has_nominal = any("rated" in column.says.marks for column in ratios)
    for column in ratios:
        marks = column.says.marks
        if "exact" not in marks and ("rated" in marks or (has_exact and not has_nominal)):
            column.meaning = "ratio_nominal"


def _join_designations(grid: Grid) -> None:
    """A series' letters and the size's number, set as two columns."""
    for letters, number in list(pairwise(grid.columns)):
        is_near = number.left - letters.right < 2.5 * number.cells[0].size and not grid.is_transposed
        is_free = letters.says.quantities | number.says.quantities <= {"size"} and number.is_numeric
        if is_near and is_free and all(re.fullmatch(r"[A-Z]{1,5}", cell.text) for cell in letters.cells):
            pairs = ((cell, number.beside(cell)) for cell in letters.cells)
            if cells := [cell.part(f"{cell.text} {other.text}") for cell, other in pairs if other]:
                named = letters if letters.says.named else number
                grid.columns[grid.columns.index(letters)] = replace(
                    named, cells=cells, left=letters.left, right=number.right
                )
                grid.columns.remove(number)


def _find_sizes(grid: Grid) -> None:
    """A column of designations needs no header, where nothing else names the size."""
    stated = [own.kind for own in grid.captions if own.is_sure] + [kind for c in grid.columns for kind in c.captions]
    if grid.having("size") or "size" in stated:
        return
    for column in grid.columns:
        is_free = not column.says.quantities and "motor" not in column.says.marks and not column.is_set
        if is_free and len(column.cells) > 1 and all(size_in(cell.text) for cell in column.cells):
            column.meaning, column.why = "size", "it holds type designations"
            return
