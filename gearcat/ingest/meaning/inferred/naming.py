"""What each column means according to the profile, or else to its header. The laws have their say afterwards."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import lru_cache

from gearcat.ingest.profile import NO_MEANING
from gearcat.ingest.read.page import Notation, Word
from gearcat.ingest.tables.captions import size_in
from gearcat.ingest.tables.grid import Column, Grid
from gearcat.ingest.vocabulary import Says
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.units import PLAIN, UNITS, Unit, multiplied, take_units, unit_named

Meanings = Mapping[str, tuple[str, Unit]]  # by header: the meaning, or "" for none, and the unit
SECOND_UNIT, OTHER_CLASS = "torque_second_unit", "torque_other_class"
RATIOS = ("ratio", "ratio_nominal")
QUANTITY_OF = {
    "size": "", "ratio": "", "ratio_nominal": "", "n1_rpm": "speed", "n2_rpm": "speed", "torque_nm": "torque",
    SECOND_UNIT: "torque", OTHER_CLASS: "torque", "power_kw": "power", "service_factor": "", "radial_load_n": "force",
    "mass_kg": "mass",
}  # fmt: skip
MEANINGS = (*QUANTITY_OF, NO_MEANING)
_MEANING_OF = {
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
    "speed": dict.fromkeys(("max", "allowed"), "a highest speed is not that of the rating"),
    "size": {"motor": "it names the motor"},
}
# Input speeds are few or close together, and each is printed for several ratios.
_LOWEST_INPUT_RPM, _MOST_INPUT_SPEEDS, _INPUT_SPEED_SPREAD, _ROWS_PER_INPUT_SPEED = 200, 8, 6, 3
_SERVICE_FACTORS = (0.5, 10)
_STROKE = re.compile(r"[1l|!j:;](?:\?\?)?")  # what OCR makes of a lone i
_FORCE_BY_LENGTH = re.compile(r"\b[A-Za-z]{1,4}[·⋅*](?:[cm]?m|ft|in)\b")
_CONSTANT = 1.03  # between the quartiles of n2 · i


@dataclass(eq=False)
class NamedColumn(Column):
    meaning: str = ""
    unit: Unit = PLAIN
    reasons: list[str] = field(default_factory=list)  # the evidence for its meaning, or why it is left out
    is_set: bool = False  # by the profile
    is_taught: bool = False  # by a lesson, which the laws still judge
    is_borrowed: bool = False  # from the facing page
    _noted: dict[tuple[Word, Unit], Word] = field(default_factory=dict)

    @property
    def scale(self) -> float:
        return self.unit.scale

    @property
    def evidence(self) -> str:
        return "; ".join(self.reasons)

    @property
    def printed_unit(self) -> str:
        return self.unit.name or next((unit.name for unit in self.says.units), "")

    def name(self, meaning: str, why: str) -> None:
        self.meaning, self.reasons = meaning, [why]

    def leave_out(self, why: str) -> None:
        self.name("", why)

    def noted(self, cell: Word) -> Word:
        """The cell with this column's separator and unit. One that spans rows stays one word."""
        if (cell, self.unit) not in self._noted:
            notation = _notation(cell.notation.decimal or self.decimal, cell.notation.scale or self.scale)
            self._noted[cell, self.unit] = cell.copy(notation=notation)
        return self._noted[cell, self.unit]


_notation = lru_cache(Notation)  # one object for all the cells of a column
NamedGrid = Grid[NamedColumn]


def checked_meaning(meaning: str, unit: str, header: str) -> tuple[str, Unit]:
    """As a profile spells them."""
    where = f"Profile, column '{header[:80]}'"
    if meaning not in MEANINGS:
        raise BadInputError(f"{where}: '{meaning[:40]}' is no meaning", f"Use one of {', '.join(MEANINGS)}.")
    if not (quantity := QUANTITY_OF.get(meaning)):
        return "" if meaning == NO_MEANING else meaning, PLAIN
    known = unit_named(unit) if unit or quantity != "speed" else PLAIN
    if known is None or known.quantity not in (quantity, ""):
        names = ", ".join(other.name for other in UNITS.values() if other.quantity == quantity)
        raise BadInputError(f"{where}: {meaning} cannot have the unit '{unit[:40]}'", f"Use one of {names}.")
    return meaning, known


def having(grid: NamedGrid, *meanings: str) -> list[NamedColumn]:
    return [column for column in grid.columns if column.meaning in meanings]


def named(grid: Grid[Column], profile: Meanings, taught: Mapping[int, tuple[str, Unit]]) -> NamedGrid:
    """A lesson about a column counts before the profile's list, and that before the header."""
    columns = [NamedColumn(**{f.name: getattr(column, f.name) for f in fields(Column)}) for column in grid.columns]
    for index, column in enumerate(columns):
        if given := taught.get(index) or profile.get(column.title):
            meaning, column.unit = given
            column.name(meaning, "set in the profile")
            column.is_set, column.is_taught = True, index in taught
        else:
            _name_by_header(column)
    result = NamedGrid(grid.page, columns, grid.above, grid.notes, grid.titles, list(grid.captions), grid.is_transposed)
    _find_misread_ratio(result)
    _tell_ratios_apart(result)
    _find_sizes(result)
    return result


def _name_by_header(column: NamedColumn) -> None:
    says = _with_sound_units(column.says)
    options = _quantities(column, says)
    if not options:
        return column.leave_out("its header names no quantity of a rating" if column.header else "it has no header")
    quantity, marks = options[0], set(says.marks)
    contradicts = says.units and says.nouns and quantity not in says.named and "size" not in says.nouns
    if len(options) > 1 or contradicts:
        return column.leave_out(f"its header names several things: {', '.join(sorted(says.quantities))}")
    if quantity not in _MEANING_OF or "other" in says.symbols or ("other" in says.nouns and not says.units):
        return column.leave_out("it is no figure that gearcat stores")
    if quantity != "size" and not column.is_numeric and not (quantity == "ratio" and column.may_list_ratios):
        return column.leave_out("it holds no figures")
    if "output" in marks or (quantity == "size" and "gear" in marks):
        marks -= {"motor"} | ({"input"} if quantity != "speed" and "n1_rpm" in column.captions else set())
    if quantity == "speed" and "rated" in marks:
        marks -= {"allowed"}
    if why := next((why for mark, why in _BARRED.get(quantity, {}).items() if mark in marks), ""):
        return column.leave_out(why)
    units = [unit for unit in says.units if unit.quantity == quantity]
    if quantity in ("force", "mass") and (len(units) != 1 or (quantity == "force" and not _is_shaft_load(says))):
        return column.leave_out("its header does not name both the quantity and its unit")
    if quantity == "torque" and _FORCE_BY_LENGTH.search(take_units(column.title)[1]):
        units = []  # it prints a unit that is not known, whatever else it prints
    column.unit = multiplied(units[0], column.title) if len(units) == 1 else PLAIN
    return column.name(
        "n1_rpm" if quantity == "speed" and _is_input_speed(column, marks) else _MEANING_OF[quantity], "header"
    )


def _is_shaft_load(says: Says) -> bool:
    """A force on the output shaft that is not called axial is the radial one."""
    return "force" in says.named or "output" in says.marks


def _with_sound_units(says: Says) -> Says:
    if set(says.nouns) & set(says.symbols):  # a stray letter is no unit against both a word and a symbol
        says = replace(
            says, units=tuple(unit for unit in says.units if len(unit.name) > 1 or unit.quantity in says.named)
        )
    if {unit.quantity for unit in says.units} == {"mass"} and "force" in says.named:  # a load in pounds or kilograms
        says = replace(says, units=(UNITS["lbf" if says.units[0].name == "lb" else "kgf"],))
    return says


def _quantities(column: Column, says: Says) -> list[str]:
    """What the column may hold. A unit counts most, then a word; a symbol decides between them."""
    if column.title == "S" and _holds_service_factors(column):
        return ["service"]
    if not column.is_numeric and "size" in says.named:
        return ["size"]
    by_unit = list(dict.fromkeys(unit.quantity for unit in says.units))
    names = [name for name in says.named if name != "size" or says.quantities == {"size"}]
    if "ratio" in names and set(names) <= {"ratio", "speed"} and not by_unit:
        return ["ratio"]  # "speed ratio"
    options = [name for name in by_unit if name in names] or by_unit or [n for n in says.nouns if n in names] or names
    if len(options) > 1:
        options = [name for name in options if name in says.symbols] or options
    if not by_unit and says.symbols in (("ratio",), ("speed",)) and set(options) <= {"torque", "power", *says.symbols}:
        return list(says.symbols)  # the words above it are a title
    return options


def _holds_service_factors(column: Column) -> bool:
    low, high = _SERVICE_FACTORS
    return all(low <= value <= high for value in column.values()) and any(
        re.search("[.,]", c.digits) for c in column.cells
    )


def _is_input_speed(column: Column, marks: set[str]) -> bool:
    values = column.values()
    if marks & {"output", "input", "motor"}:
        # A column of all sorts of speeds is none, whatever heads it.
        is_varied = len(set(values)) > _MOST_INPUT_SPEEDS and max(values) > _INPUT_SPEED_SPREAD * min(values)
        return "output" not in marks and not is_varied
    repeats = len(set(values)) <= max(1, len(values) // _ROWS_PER_INPUT_SPEED)
    return repeats and min(values, default=0) >= _LOWEST_INPUT_RPM


def _find_misread_ratio(grid: NamedGrid) -> None:
    """OCR takes a lone i for any upright stroke. The output speeds have to bear it out."""
    if not grid.page.is_scanned or having(grid, *RATIOS):
        return
    for column in (column for column in grid.columns if _STROKE.fullmatch(column.title) and not column.is_set):
        for speeds in having(grid, "n2_rpm"):
            products = sorted(ratio * speed for ratio, speed in column.pairs(speeds))
            if len(products) >= 4 and products[3 * len(products) // 4] < _CONSTANT * products[len(products) // 4]:
                column.name("ratio", "header, as a look-alike of i")


def _tell_ratios_apart(grid: NamedGrid) -> None:
    ratios = [column for column in having(grid, "ratio") if not column.is_set]
    marks = {mark for column in ratios for mark in column.says.marks}
    for column in (column for column in ratios if "exact" not in column.says.marks):
        if "rated" in column.says.marks or ("exact" in marks and "rated" not in marks):
            column.meaning = "ratio_nominal"


def _find_sizes(grid: NamedGrid) -> None:
    """A column of designations needs no header, where nothing else names the size."""
    in_title = {caption.value for caption in grid.captions if caption.kind == "size" and caption.is_sure}
    if any(column.meaning == "size" or "size" in column.captions for column in grid.columns):
        return
    for column in grid.columns:
        is_free = not column.says.quantities and "motor" not in column.says.marks and not column.is_set
        if is_free and len(of_title := [cell for cell in column.cells if cell.plain in in_title]) > 1:
            column.cells = of_title
            column.name("size", "it holds the type designations of the title")
            return
        if is_free and not in_title and len(column.cells) > 1 and all(size_in(cell.plain) for cell in column.cells):
            column.name("size", "it holds type designations")
            return
