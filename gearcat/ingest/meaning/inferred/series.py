"""Sorts a table's columns into series, each of one torque with its ratio, speeds and power."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum, auto
from statistics import median

from gearcat.ingest.meaning.inferred.naming import OTHER_CLASS, RATIOS, SECOND_UNIT, NamedColumn, NamedGrid, having
from gearcat.ingest.meaning.laws import MAX_SLIP, SECOND_TORQUE
from gearcat.ingest.meaning.ratings import MAX_CLASSES
from gearcat.ingest.records import Record
from gearcat.ingest.tables.captions import Caption
from gearcat.ingest.tables.grid import Column
from gearcat.ingest.tables.spans import repeating_runs
from gearcat.schemas.units import PLAIN

_OTHERS = ("size", *RATIOS, "n1_rpm", "n2_rpm", "service_factor", "radial_load_n", "mass_kg")
_STRAY_SHARE, _STRAY_CELLS = 0.3, 2  # a column of torques this much shorter than the fullest is no column
_SAME_TORQUE = 0.04  # between a torque and its rounded twin in another unit
_HOURS = re.compile(r"000\b")

_Columns = dict[str, NamedColumn]


class _Standing(IntEnum):
    """How strongly a header claims its torque for the rating."""

    SET_AS_OTHER = auto()
    UNIT_ONLY = auto()
    MAXIMUM = auto()
    NAMED = auto()
    RATED = auto()
    SET = auto()


@dataclass(eq=False)
class Series:
    grid: NamedGrid
    columns: _Columns  # by the field under which each is stored
    captions: dict[str, Caption]
    powers: list[NamedColumn] = field(default_factory=list)  # that may be its power; the law picks one
    rivals: list[NamedColumn] = field(default_factory=list)  # torques with as good a header; the law may pick one
    records: list[Record] = field(default_factory=list)
    joint_sizes: dict[str, None] = field(default_factory=dict)  # each two designations, of which only one applies
    stated: dict[str, Caption | None] = field(default_factory=dict)  # by a lesson
    remarks: list[str] = field(default_factory=list)  # on a doubt that cost it a column
    is_confirmed: bool = False  # its power keeps the law with its torque

    @property
    def torque(self) -> NamedColumn:
        return self.columns["torque_nm"]

    @property
    def ratio(self) -> NamedColumn:
        return self.columns.get("ratio_nominal") or self.columns["ratio"]

    @property
    def is_of_motors(self) -> bool:
        return "service_factor" in self.columns

    @property
    def is_highest(self) -> bool:
        """Whether its torque is called a maximum, which is the rating only where there is no other."""
        return _standing(self.torque) is _Standing.MAXIMUM

    @property
    def is_uncertain(self) -> bool:
        """Whether its header alone would not make its torque the rating."""
        is_bare = _standing(self.torque) is _Standing.UNIT_ONLY
        return self.is_highest or (is_bare and not self.is_confirmed and SECOND_TORQUE not in self.columns)

    @property
    def other_powers(self) -> list[NamedColumn]:
        """Those beside its own at input speeds for which no torque is printed."""
        power = self.columns.get("power_kw")
        if not (power and self.is_confirmed and "n1_rpm" in power.captions):
            return []
        torques = having(self.grid, "torque_nm")
        alike = (c for c in having(self.grid, "power_kw") if c.says == power.says and c.unit in (power.unit, PLAIN))
        others = {kind: caption for kind, caption in self.captions.items() if kind != "n1_rpm"}
        return [
            column
            for column in alike
            if _agree(column.captions, others)
            and not any(_agree(column.captions, torque.captions) for torque in torques)
        ]

    def confirm(self, law: str, *fields: str, detail: str = "") -> None:
        for column in (self.columns[name] for name in fields if name in self.columns):
            if not any(reason.startswith(law) for reason in column.reasons):
                column.reasons.append(law + detail)


def find_series(grid: NamedGrid) -> Iterator[Series]:
    runs = repeating_runs(grid.columns)
    # Tables side by side repeat their ratios or sizes. Torques that repeat by themselves are classes of one table.
    have_keys = all(any(column.meaning in (*RATIOS, "size") for column in run) for run in runs)
    sizes = {column.captions["size"].value for column in having(grid, "torque_nm") if "size" in column.captions}
    are_apart = have_keys and len(runs) > max(1, len(sizes))
    run_of = {column: index for index, run in enumerate(runs) for column in run} if are_apart else {}
    alike: dict[object, list[NamedColumn]] = {}
    for column in having(grid, "torque_nm", SECOND_UNIT, OTHER_CLASS):
        alike.setdefault((run_of.get(column), column.stated), []).append(column)
    for torques in map(_without_strays, alike.values()):
        if max(map(_standing, torques)) > _Standing.SET_AS_OTHER:
            columns, rivals = _choose_torque(torques)
            run = run_of.get(columns["torque_nm"])
            yield from _for_each_speed(grid, columns, rivals, [c for c in grid.columns if run_of.get(c, run) == run])


def proportion(first: Column, second: Column) -> float | None:
    """The usual quotient of two columns."""
    pairs = first.pairs(second)
    return median(one / other for one, other in pairs) if pairs else None


def _standing(column: NamedColumn) -> _Standing:
    marks = column.says.marks
    if column.is_set:
        return _Standing.SET if column.meaning == "torque_nm" else _Standing.SET_AS_OTHER
    if "max" in marks and "rated" not in marks:
        return _Standing.MAXIMUM
    return (
        _Standing.RATED if marks & {"rated", "class"} else _Standing.NAMED if column.says.named else _Standing.UNIT_ONLY
    )


def _without_strays(torques: list[NamedColumn]) -> list[NamedColumn]:
    fullest = max(len(column.cells) for column in torques)
    for column in (column for column in torques if not column.is_set):
        if len(column.cells) <= _STRAY_CELLS and len(column.cells) < _STRAY_SHARE * fullest:
            column.leave_out("it has hardly any figures")
    return [column for column in torques if column.meaning]


def _choose_torque(torques: list[NamedColumn]) -> tuple[_Columns, list[NamedColumn]]:
    """The rating with its other classes and its second unit, and the torques that may as well be the rating."""
    best = max(map(_standing, torques))
    top = sorted((column for column in torques if _standing(column) is best), key=lambda c: c.unit.name != "Nm")
    alike = [column for column in top if column.unit == top[0].unit]
    is_classed = best > _Standing.UNIT_ONLY and _are_classes(alike)
    rating, *others = sorted(alike, key=lambda column: proportion(column, top[0]) or 1) if is_classed else alike
    classes, rivals = (others, []) if is_classed else ([], others)
    classes += [column for column in torques if column.is_set and column.meaning == OTHER_CLASS]
    columns = {"torque_nm": rating}
    for number, column in enumerate(classes[:MAX_CLASSES], start=2):
        column.meaning, columns[f"torque_{number}_nm"] = OTHER_CLASS, column
    for column in [column for column in torques if column not in (*columns.values(), *rivals)]:
        in_other_unit = column.unit.name and column.unit != rating.unit
        if in_other_unit and abs((proportion(column, rating) or 0) - 1) < _SAME_TORQUE and SECOND_TORQUE not in columns:
            column.meaning, columns[SECOND_TORQUE] = SECOND_UNIT, column
        elif column in top and column.unit.name and not is_classed:
            rivals.append(column)  # their units contradict each other
        else:
            column.leave_out(f'"{rating.title}" is the rating')
    return columns, rivals


def _are_classes(torques: Sequence[NamedColumn]) -> bool:
    """Of load or life. Hours run to thousands; other numbers over the columns may as well be sizes."""
    is_marked = sum("class" in column.says.marks for column in torques) >= len(torques) - 1
    is_numbered = len({column.title for column in torques if any(word.digits for word in column.header)}) == len(
        torques
    )
    return len(torques) > 1 and (is_marked or (is_numbered and all(_HOURS.search(c.title) for c in torques[1:])))


def _for_each_speed(
    grid: NamedGrid, torques: _Columns, rivals: list[NamedColumn], near: Sequence[NamedColumn]
) -> Iterator[Series]:
    """One torque may serve several input speeds, each with a power or an output speed of its own."""
    torque = torques["torque_nm"]
    variants: dict[tuple[str, ...], dict[str, Caption]] = {}
    for column in (c for c in near if c.meaning in ("power_kw", "n2_rpm") and _agree(c.captions, torque.captions)):
        if speeds := {k: c for k, c in column.captions.items() if k in ("n1_rpm", "hz") and k not in torque.captions}:
            variants.setdefault(tuple(speed.value for speed in speeds.values()), speeds)
    if len(variants) > 1 and (rated := _speed_of_output_speeds(variants.values(), near)):
        torque.captions, variants = torque.captions | rated, {}
    for variant in list(variants.values()) or [{}]:
        captions = variant | torque.captions
        fitting = [column for column in near if _agree(column.captions, captions)]
        fitting.sort(key=lambda column: (not column.is_set, -len(column.captions), abs(column.x - torque.x)))
        columns = torques | {meaning: best for meaning in _OTHERS if (best := _best_for(meaning, fitting))}
        powers = [column for column in fitting if column.meaning == "power_kw"]
        powers.sort(key=lambda column: (not column.is_set, "output" in column.says.marks, column.unit.name != "kW"))
        for column in columns.values():
            captions = {kind: caption for kind, caption in column.captions.items() if kind != "size"} | captions
        yield Series(grid, columns, captions, powers, rivals)


def _speed_of_output_speeds(variants: Iterable[dict[str, Caption]], near: Sequence[NamedColumn]) -> dict[str, Caption]:
    """Where only the powers are printed for several input speeds, the torque is for the one that n2 · i gives."""
    speeds, ratios = ([column for column in near if column.meaning in names] for names in (("n2_rpm",), RATIOS))
    if len(speeds) != 1 or not ratios or not (pairs := speeds[0].pairs(ratios[0])):
        return {}
    usual = median(speed * ratio for speed, ratio in pairs)
    fitting = (one for one in variants if "n1_rpm" in one and abs(one["n1_rpm"].number / usual - 1) < MAX_SLIP)
    return next(fitting, {})


def _best_for(meaning: str, fitting: Sequence[NamedColumn]) -> NamedColumn | None:
    """Of columns that are sorted by how closely they belong to the torque."""
    if not (options := [column for column in fitting if column.meaning == meaning]):
        return None
    alike = [column for column in options if not options[0].captions or column.stated == options[0].stated]
    if meaning == "radial_load_n":  # by bearing or shaft: the lowest holds for all
        return min(alike, key=lambda column: proportion(column, alike[0]) or 1)
    if meaning in RATIOS:  # and not that of one stage
        return next((column for column in alike if column.is_set or "total" in column.says.marks), options[0])
    if meaning == "size":
        return min(options, key=lambda column: (not column.is_set, "gear" not in column.says.marks, column.x))
    if meaning == "mass_kg" and len({column.unit for column in alike}) < len(alike):  # of several builds
        return next((column for column in alike if column.is_set), None)
    return options[0]


def _agree(first: dict[str, Caption], second: dict[str, Caption]) -> bool:
    return all(second[kind].value == caption.value for kind, caption in first.items() if kind in second)
