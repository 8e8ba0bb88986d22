"""Sorts a table's columns into series, each of one torque with its ratio, speeds and power."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import median

from gearcat.ingest.inference.captions import Caption
from gearcat.ingest.inference.grids import Column, Grid
from gearcat.ingest.inference.naming import OTHER_CLASS, SECOND_UNIT, leave_out
from gearcat.ingest.inference.spans import groups
from gearcat.ingest.meaning.laws import SECOND_TORQUE
from gearcat.ingest.meaning.ratings import MAX_CLASSES

_OTHERS = ("size", "ratio", "ratio_nominal", "n1_rpm", "n2_rpm", "service_factor", "radial_load_n", "mass_kg")


@dataclass(eq=False)
class Series:
    grid: Grid
    columns: dict[str, Column]  # by the name under which each is stored
    captions: dict[str, Caption]
    powers: list[Column] = field(default_factory=list)  # the law picks one
    rivals: list[Column] = field(default_factory=list)  # torques with as good a header, of which the law may pick one

    @property
    def torque(self) -> Column:
        return self.columns["torque_nm"]

    @property
    def is_highest(self) -> bool:
        """Whether its torque is called a maximum, which is the rating only where there is no other."""
        return _standing(self.torque) == 1


def find_series(grid: Grid) -> list[Series]:
    sets: dict[object, list[Column]] = {}
    runs = groups(grid.columns)
    # Tables side by side repeat their ratios or sizes. Torques that repeat by themselves are classes of one table.
    apart = len(runs) > 1 and all(any(c.meaning in ("ratio", "ratio_nominal", "size") for c in run) for run in runs)
    sizes = [own.captions["size"].value for own in grid.having("torque_nm") if "size" in own.captions]
    apart = apart and len(set(sizes)) < len(runs)
    run_of = {column: index for index, run in enumerate(runs) for column in run} if apart else {}
    for column in grid.having("torque_nm", SECOND_UNIT, OTHER_CLASS):
        sets.setdefault((run_of.get(column), _stated(column)), []).append(column)
    found: list[Series] = []
    for torques in sets.values():
        if chosen := _choose_torque(torques):
            columns, rivals = chosen
            torque = columns["torque_nm"]
            near = [own for own in grid.columns if run_of.get(own, run_of.get(torque)) == run_of.get(torque)]

            found += _with_other_columns(grid, columns, rivals, near)
    return found


def proportion(first: Column, second: Column) -> float | None:
    """The usual quotient of two columns."""
    pairs = ((first.figure(cell), second.figure(second.beside(cell))) for cell in first.cells)
    quotients = [a[0] / b[0] for a, b in pairs if a and b]
    return median(quotients) if quotients else None


def _stated(column: Column) -> frozenset[tuple[str, str]]:
    return frozenset((kind, own.value) for kind, own in column.captions.items())


def _standing(column: Column) -> int:
    marks = column.says.marks
    if column.is_set:
        return 5 if column.meaning == "torque_nm" else -1
    if "max" in marks and "rated" not in marks:
        return 1
    return 3 if "rated" in marks or "class" in marks else 2 if column.says.named else 0


def _choose_torque(torques: list[Column]) -> tuple[dict[str, Column], list[Column]] | None:
    fullest = max(len(own.cells) for own in torques)
    for stray in [own for own in torques if len(own.cells) < 0.3 * fullest and not own.is_set and len(own.cells) < 3]:
        leave_out(stray, "it has hardly any figures")
        torques.remove(stray)
    best = max(map(_standing, torques))
    if best < 0:
        return None
    top = sorted((own for own in torques if _standing(own) == best), key=lambda own: own.unit.name != "Nm")
    same_unit = [own for own in top if own.unit == top[0].unit]
    classes = sum("class" in own.says.marks for own in same_unit)
    is_numbered = len({own.title for own in same_unit if any(w.digits for w in own.header)}) == len(same_unit)
    # Hours run to thousands. Other numbers over the columns may as well be sizes.
    is_numbered = is_numbered and all(re.search(r"000\b", own.title) for own in same_unit[1:])
    is_classed = len(same_unit) > 1 and (classes >= len(same_unit) - 1 or is_numbered) and best > 0
    if is_classed:
        same_unit.sort(key=lambda own: proportion(own, top[0]) or 1)
    columns = {"torque_nm": same_unit[0]}
    further = same_unit[1:] if is_classed else []
    further += [own for own in torques if own.is_set and own.meaning == OTHER_CLASS]
    for number, column in enumerate(further[:MAX_CLASSES], start=2):
        column.meaning, columns[f"torque_{number}_nm"] = OTHER_CLASS, column
    rivals = [] if is_classed else same_unit[1:]
    for column in (own for own in torques if own not in columns.values() and own not in rivals):
        quotient = proportion(column, same_unit[0]) or 0
        is_twin = column.unit != same_unit[0].unit and column.unit.name and abs(quotient - 1) < 0.04
        if is_twin and SECOND_TORQUE not in columns:
            column.meaning, columns[SECOND_TORQUE] = SECOND_UNIT, column
        elif column in top and column.unit.name and not is_classed:
            rivals.append(column)  # their units contradict each other
        else:
            leave_out(column, f'"{same_unit[0].title}" is the rating')
    return columns, rivals


def _with_other_columns(
    grid: Grid, torques: dict[str, Column], rivals: list[Column], near: Sequence[Column]
) -> Iterator[Series]:
    """One torque may serve several input speeds, each with a power or an output speed of its own."""
    torque = torques["torque_nm"]
    varying = [own for own in near if own.meaning in ("power_kw", "n2_rpm") and _agree(own.captions, torque.captions)]
    variants: dict[tuple[str, ...], dict[str, Caption]] = {}
    for column in varying:
        speeds = {k: own for k, own in column.captions.items() if k in ("n1_rpm", "hz") and k not in torque.captions}
        if speeds:
            variants.setdefault(tuple(own.value for own in speeds.values()), speeds)
    for variant in list(variants.values()) or [{}]:
        captions = variant | torque.captions
        fitting = [own for own in near if _agree(own.captions, captions)]
        fitting.sort(key=lambda own: (not own.is_set, -len(own.captions), abs(own.x - torque.x)))
        columns = dict(torques)
        for meaning in _OTHERS:
            options = [own for own in fitting if own.meaning == meaning]
            rest = [own for own in options if not options[0].captions or _stated(own) == _stated(options[0])]
            if meaning == "radial_load_n" and len(rest) > 1:  # by bearing or shaft: the lowest holds for all
                options = sorted(rest, key=lambda own: proportion(own, rest[0]) or 1)
            elif meaning == "size":
                options.sort(key=lambda own: (not own.is_set, "gear" not in own.says.marks, own.x))
            elif meaning in ("mass_kg", "service_factor") and len({own.unit for own in rest}) < len(rest):
                options = [own for own in rest if own.is_set] or (rest[:1] if meaning != "mass_kg" else [])
            if options:
                columns[meaning] = options[0]
        powers = [own for own in fitting if own.meaning == "power_kw"]
        powers.sort(key=lambda own: (not own.is_set, "output" in own.says.marks, own.unit.name != "kW"))
        for column in columns.values():
            captions = {k: own for k, own in column.captions.items() if k != "size"} | captions
        yield Series(grid, columns, captions, powers, rivals)


def _agree(first: dict[str, Caption], second: dict[str, Caption]) -> bool:
    return all(second[kind].value == own.value for kind, own in first.items() if kind in second)
