"""Compares each row with those around it, where the table's laws are too loose to catch a wrong digit."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence

from gearcat.ingest.inference.conventions import POWER, Fit
from gearcat.ingest.inference.entries import Entry
from gearcat.ingest.inference.series import SECOND_TORQUE
from gearcat.schemas.catalog import Row

Doubt = tuple[Entry, str, str]  # the row, the column and the reason
_Point = tuple[Entry, float, float]  # with the logarithm of a figure, and its rounding
_Run = Sequence[Entry]
_LOOSE = 1.12


def doubts_in(runs: Sequence[_Run], rows: Mapping[Entry, Row], fits: Sequence[Fit], is_scanned: bool) -> list[Doubt]:
    def points(run: _Run, above: Sequence[str], below: Sequence[str] = ()) -> list[_Point]:
        found = []
        for entry in run:
            cells = rows[entry].cells
            values = [cells[name].number if name in cells else None for name in (*above, *below)]
            if all(values):
                logs = [math.log(own or 1) for own in values]
                figures = (entry.figure(name) for name in (*above, *below) if name not in ("n1_rpm", "ratio_nominal"))
                found.append(
                    (entry, sum(logs[: len(above)]) - sum(logs[len(above) :]), sum(f[1] for f in figures if f))
                )
        return found

    doubts: list[Doubt] = []
    power = next((fit for fit in fits if fit.form in POWER and fit.high / fit.low > _LOOSE), None)
    if power:
        for entry in _outliers([points(run, power.form.above, power.form.below) for run in runs], 0.06):
            why = "its efficiency is out of line with the rows around it, so the torque or the power is wrong"
            is_motor = "service_factor" in entry.cells
            doubts += [(entry, name, why) for name in ("torque_nm", "power_kw")[: 2 - is_motor]]

    def unguarded(
        name: str, has_guard: Callable[[Entry], bool], least: float, *others: str, most: float = math.inf
    ) -> Iterator[Doubt]:
        for entry in _outliers([points(run, (name, *others)) for run in runs], least, most):
            if not has_guard(entry):
                yield entry, name, "it is out of line with the rows around it, and no equation confirms it"

    def is_tested(entry: Entry) -> bool:
        return any(
            " = " in own and ("power_kw" in own or SECOND_TORQUE in own)
            for own in rows[entry].cells["torque_nm"].guards
        )

    doubts += unguarded(
        "torque_nm",
        lambda entry: is_tested(entry) or "service_factor" in entry.cells,
        0.12 if is_scanned else 0.3,
        most=0.25 if is_scanned else 0.5,
    )
    doubts += unguarded("ratio", lambda entry: "n1_rpm" in entry.cells, 0.08, "n2_rpm")
    doubts += unguarded("service_factor", lambda _: False, 0.8, "torque_nm")
    # One motor drives gears of many sizes: their speeds and torques follow from their ratios.
    motors: dict[float | None, list[Entry]] = {}
    for entry in sorted((e for run in runs for e in run if "service_factor" in e.cells), key=lambda own: own.row.y):
        motors.setdefault(entry.value("power_kw"), []).append(entry)
    for entry in _outliers([points(run, ("torque_nm",), ("ratio",)) for run in motors.values()], 0.12):
        if not is_tested(entry):
            doubts.append((entry, "torque_nm", "it is out of line with its ratio, and no equation confirms it"))
    if is_scanned:
        doubts += unguarded("radial_load_n", lambda _: False, 1.5)
    for run in runs:
        doubts += _off_plateau([own for own in points(run, ("torque_nm",)) if not is_tested(own[0])], is_scanned)
    return doubts


def _outliers(runs: Sequence[Sequence[_Point]], least: float, most: float = math.inf) -> list[Entry]:
    """Those beyond both neighbours by much more than is usual in the table. At an end, the trend is continued."""
    misses: list[list[float]] = []
    for run in runs:
        misses.append(
            [_miss(run, index, 1 if most == math.inf else 0.6) for index in range(len(run))] if len(run) >= 3 else []
        )
    every = sorted(miss for own in misses for miss in own)
    limit = min(most, max(least, 3 * every[int(0.85 * (len(every) - 1))])) if every else least
    return [
        run[index][0]
        for run, own in zip(runs, misses, strict=True)
        for index, miss in enumerate(own)
        if miss > limit and miss >= max(own[max(0, index - 1) : index + 2])
    ]


def _miss(run: Sequence[_Point], index: int, dips: float) -> float:
    _, value, rounding = run[index]
    if 0 < index < len(run) - 1:
        near = [run[index - 1], run[index + 1]]
        expected, share = [own[1] for own in near], 1.0
    else:
        near = list(run[1:3] if index == 0 else run[-2:-4:-1])
        expected, share = [near[0][1], near[1][1], 2 * near[0][1] - near[1][1]], 0.6
    # Real tables have dips, where a small pinion limits the torque; and a figure too low breaks no gearbox.
    return share * max(
        0.0, max(value - max(expected), dips * (min(expected) - value)) - rounding - max(own[2] for own in near)
    )


def _off_plateau(run: Sequence[_Point], is_scanned: bool) -> Iterator[Doubt]:
    """A size's torque levels off at its limit. One figure above that level, or on a scan one below it, is suspect."""
    for index in range(2, len(run) - 2):
        around = {own[1] for own in (*run[index - 2 : index], *run[index + 1 : index + 3])}
        step = run[index][1] - min(around)
        if len(around) == 1 and step and (is_scanned or step > 0.05 or step < -0.25):
            yield (
                run[index][0],
                "torque_nm",
                "the rows around it all have one other torque, and no equation confirms it",
            )
