"""Tests what the headers say against the laws. A column that they contradict is left out."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise
from statistics import median

from gearcat.ingest.inference.entries import Entry, Figure, entries_of
from gearcat.ingest.inference.grids import Column
from gearcat.ingest.inference.naming import leave_out
from gearcat.ingest.inference.series import Series, proportion
from gearcat.ingest.inference.words import Word
from gearcat.ingest.meaning.laws import SECOND_TORQUE
from gearcat.schemas.units import UNITS

_MAX_EFFICIENCY = 1.13  # an output power, with a speed that goes by the nominal ratio
_SURE_EFFICIENCY = (0.82, 1.04)  # narrow enough to tell one unit from another
_SPEED_SHARE = 0.07
Quotient = Callable[[Entry], Figure | None]


class ContradictionError(Exception):
    """The table gives no ratings, for the reason stated."""


def product(entry: Entry, factor: float, above: Sequence[str], below: Sequence[str]) -> Figure | None:
    value, rounding = factor, 0.0
    for names, power in ((above, 1), (below, -1)):
        for name in names:
            if (figure := entry.figure(name)) is None:
                return None
            value *= figure[0] ** power
            rounding += 0 if name in ("n1_rpm", "ratio_nominal") else figure[1]
    return value, rounding


def efficiency(entry: Entry) -> Figure | None:
    ratio = "ratio" if "ratio" in entry.cells else "ratio_nominal"
    by_ratio = product(entry, 1 / 9550, ("torque_nm", "n1_rpm"), (ratio, "power_kw"))
    return by_ratio or product(entry, 1 / 9550, ("torque_nm", "n2_rpm"), ("power_kw",))


def usual(entries: Sequence[Entry], quotient: Quotient) -> float | None:
    values = [own[0] for entry in entries if (own := quotient(entry))]
    return median(values) if values else None


def check_speeds(series: Series, entries: list[Entry]) -> None:
    """n2 · i = n1. Where it fails for a stated speed, that speed is not the one of these rows."""
    names = [name for name in ("ratio_nominal", "ratio") if name in series.columns]
    by_speed: dict[object, list[Entry]] = {}
    for entry in entries:
        by_speed.setdefault(entry.value("n1_rpm"), []).append(entry)
    for speed, own in by_speed.items():
        fits = [usual(own, lambda e, name=name: product(e, 1, ("n2_rpm", name), ("n1_rpm",))) for name in names]  # type: ignore[misc]
        misses = [abs(math.log(fit)) for fit in fits if fit]
        if speed and misses and min(misses) > _SPEED_SHARE and len(own) > 1:
            # Beside powers for several input speeds, one column of output speeds holds for only one of them.
            is_shared = "n1_rpm" in series.captions and "n1_rpm" not in series.columns["n2_rpm"].captions
            for entry in own:
                entry.cells.pop("n2_rpm" if is_shared else "n1_rpm", None)
        elif speed and misses:
            confirm(series, "n2 = n1 / i", "n1_rpm", "n2_rpm", *names)
    if "n2_rpm" in series.columns and not any("n1_rpm" in entry.cells for entry in entries):
        products = [each[0] for entry in entries if (each := product(entry, 1, ("n2_rpm", names[-1]), ()))]
        alike = [min(abs(math.log(a / b)) for b in products[index + 1 :][:4]) for index, a in enumerate(products[:-1])]
        if alike and median(alike) > 0.1:
            raise ContradictionError("its output speeds and ratios do not keep n2 = n1 / i")
        confirm(series, "n2 · i is constant", "n2_rpm", *names)


def check_power(series: Series, entries: list[Entry], complete: Callable[[list[Entry]], list[Entry]]) -> list[Entry]:
    """P · η = M · n2 / 9550 picks among powers, among torques with like headers, and a unit that is not printed."""
    torques, powers = [series.torque, *series.rivals], series.powers
    fitting: list[tuple[Series, list[Entry], float]] = []
    seen = []
    options: Sequence[Column | None] = powers or (None,)
    for torque in torques:
        for power in options:
            trial = replace(series, columns=series.columns | {"torque_nm": torque}, powers=[power] if power else [])
            rows = entries if torque is torques[0] and power in (None, *powers[:1]) else complete(entries_of(trial))
            if power and not power.unit.name and not _settle_unit(power, ("kW", "hp"), rows, torque):
                continue
            if not torque.unit.name and not _settle_unit(torque, ("Nm", "kNm", "lbf·in"), rows, power):
                continue
            if found := usual(rows, efficiency):
                seen.append(found)
                if _is_plausible(rows, found):
                    fitting.append((trial, rows, found))
                    break
    if len(fitting) > 1:
        fitting = [own for own in fitting if _SURE_EFFICIENCY[0] <= own[2] <= _SURE_EFFICIENCY[1]]
    if len(fitting) == 1:
        trial, entries, found = fitting[0]
        series.columns, series.powers = trial.columns | {"power_kw": trial.powers[0]} if powers else trial.columns, []
        confirm(series, f"P · η = M · n2 / 9550 with η ≈ {found:.2f}", "torque_nm", "power_kw")
        for other in (own for own in torques if own is not series.torque):
            leave_out(other, f'the power shows that "{series.torque.title}" is the rating')
        return entries
    if series.rivals:
        raise ContradictionError("several columns may be the rated torque, and no law tells which")
    if not series.torque.unit.name:
        raise ContradictionError("the unit of its torque is not printed, and no law settles it")
    if seen and not series.torque.is_set:
        raise ContradictionError(
            f"its torque and power would make the efficiency {seen[0]:.3g}, so one of them or a unit is misunderstood"
        )
    if series.is_highest and (missed := _missed_rating(series)):
        raise ContradictionError(f'only its highest torque was found, not the figures of "{missed.text}"')
    if not series.torque.says.named and not series.torque.is_set and SECOND_TORQUE not in series.columns:
        raise ContradictionError("its header gives only the unit of a torque, and no law shows that it is the rating")
    if powers and powers[0].unit.name and not seen:
        series.columns["power_kw"] = powers[0]
    elif powers:
        for entry in entries:
            entry.cells.pop("power_kw", None)
        leave_out(powers[0], "no unit or law shows that it is the power of this torque")
    return entries


def check_ratios(series: Series) -> None:
    columns = series.columns
    ratio = columns.get("ratio_nominal") or columns["ratio"]
    is_crowded = len(series.torque.cells) > 1.6 * len(ratio.cells) and not {"n1_rpm", "size"} & columns.keys()
    if is_crowded and not ratio.is_borrowed:
        raise ContradictionError("it has several torques for each ratio, and nothing says how they differ")
    if "ratio" in columns and "ratio_nominal" in columns:
        if abs(math.log(proportion(columns["ratio"], columns["ratio_nominal"]) or 1)) > 0.12:
            raise ContradictionError("its exact ratios are far from its nominal ones")
        confirm(series, "the exact ratio is near the nominal one", "ratio", "ratio_nominal")
    if "service_factor" in columns and _includes_service_factor(series):
        leave_out(columns.pop("service_factor"), "the rated torque already includes it")
    if SECOND_TORQUE in columns:
        confirm(series, "the two units agree", "torque_nm", SECOND_TORQUE)


def _includes_service_factor(series: Series) -> bool:
    """Whether the torque is another column's, that of a geared motor, times the service factor."""
    torque, factor = series.torque, series.columns["service_factor"]
    for other in series.grid.columns:
        if other is not torque and "torque" in other.says.quantities and other.captions == torque.captions:
            rows = ([column.figure(column.beside(cell)) for column in (torque, other, factor)] for cell in torque.cells)
            found = [(a[0] / b[0] * other.unit.scale / torque.unit.scale, c[0]) for a, b, c in rows if a and b and c]
            telling = [abs(quotient / own - 1) < 0.1 for quotient, own in found if abs(own - 1) > 0.15]
            if 2 * sum(telling) > len(telling):
                return True
    return False


def confirm(series: Series, law: str, *names: str) -> None:
    for column in (series.columns[name] for name in names if name in series.columns):
        if law.partition(" with")[0] not in column.why:
            column.why += f"; {law}"


def _missed_rating(series: Series) -> Word | None:
    """A header that speaks of another torque, or of classes of one."""
    others = (word for column in series.grid.columns if column is not series.torque for word in column.header)
    for word in (*series.grid.titles[:6], *others):
        said = word.says
        is_torque = "class" in said.marks or ("torque" in said.named and bool(said.units or said.symbols))
        if is_torque and not said.marks & {"max", "peak", "input", "motor"} and word not in series.torque.header:
            return word
    return None


def _is_plausible(entries: Sequence[Entry], found: float) -> bool:
    """No gear loses more than a small worm gear of its ratio, and none leaps about from row to row."""
    ratio = usual(entries, lambda entry: entry.figure("ratio", "ratio_nominal")) or 1
    lowest = min(0.75, max(0.15, 0.75 - 0.2 * math.log(ratio / 5)))
    figures = [own for entry in entries if (own := efficiency(entry))]
    steps = [abs(math.log(a[0] / b[0])) - a[1] - b[1] for a, b in pairwise(figures)]
    return lowest <= found <= _MAX_EFFICIENCY and (len(steps) < 5 or median(steps) < 0.15)


def _settle_unit(column: Column, names: Sequence[str], entries: Sequence[Entry], other: Column | None) -> bool:
    if (other and not other.unit.name) or not column.says.named:
        return False
    before = column.unit
    printed = [unit for unit in column.says.units if unit.quantity == UNITS[names[0]].quantity]
    for unit in printed or [UNITS[name] for name in names]:
        column.unit = unit
        if _SURE_EFFICIENCY[0] <= (usual(entries, efficiency) or 0) <= _SURE_EFFICIENCY[1]:
            column.why += f"; only {unit.name} keeps the law"
            return True
    column.unit = before
    return False
