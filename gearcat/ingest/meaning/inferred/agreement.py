"""Tests what the headers say against the laws. A column that they contradict is left out."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from statistics import median

from gearcat.ingest.meaning.inferred import asking
from gearcat.ingest.meaning.inferred.naming import RATIOS, NamedColumn
from gearcat.ingest.meaning.inferred.series import Series, proportion
from gearcat.ingest.meaning.laws import MAX_SLIP, POWER, SECOND_TORQUE, SPEED, quotient, value
from gearcat.ingest.read.page import Word
from gearcat.ingest.records import Record
from gearcat.ingest.tables.grid import Figure
from gearcat.ingest.vocabulary import said
from gearcat.schemas.lessons import Lesson
from gearcat.schemas.units import UNITS, take_units

_MAX_EFFICIENCY = 1.13  # an output power, with a speed that goes by the nominal ratio
_SURE_EFFICIENCY = (0.82, 1.04)  # narrow enough to tell one unit from another
# The worst gear is a small worm: 0.75 at a ratio of 5, 0.2 less for each e-fold of that, and never below 0.15.
_WORM_EFFICIENCY, _WORM_RATIO, _WORM_LOSS, _LEAST_EFFICIENCY = 0.75, 5, 0.2, 0.15
_EFFICIENCY_LEAP, _ROWS_TO_SEE_LEAPS = 0.15, 5
_SCATTERED = 0.4  # between the quartiles of an efficiency's logarithm
_SAME_PRODUCT, _SPEEDS_IN_TURN = 0.1, 4  # n2 · i recurs within so many rows, where input speeds take turns
_NOMINAL_SHARE = 0.12  # between a nominal ratio and the exact one
_CAPPED_ROWS = 3
_TORQUES_PER_RATIO = 1.6
_TELLING_FACTOR, _SAME_FACTOR = 0.15, 0.1  # a service factor this far from 1 shows whether a torque includes it
_NEAREST_TITLES = 6  # words
_LIKELY_UNITS = {"torque": ("Nm", "kNm", "lbf·in"), "power": ("kW", "hp")}

Reader = Callable[[Series], list[Record]]


class ContradictionError(Exception):
    """The table gives no ratings, for the reason stated, until the question is answered."""

    def __init__(self, reason: str, question: Lesson = asking.TORQUE) -> None:
        super().__init__(reason)
        self.question = question


def check_ratios(series: Series) -> None:
    columns = series.columns
    if not columns.keys() & set(RATIOS):
        raise ContradictionError(f'no ratio belongs to its column "{series.torque.title}"', asking.RATIO)
    is_crowded = len(series.torque.cells) > _TORQUES_PER_RATIO * len(series.ratio.cells)
    if is_crowded and not {"n1_rpm", "size"} & columns.keys() and not series.ratio.is_borrowed:
        raise ContradictionError(
            "it has several torques for each ratio, and nothing says how they differ", asking.DIFFERENCE
        )
    if columns.keys() >= set(RATIOS):
        if abs(math.log(proportion(columns["ratio"], columns["ratio_nominal"]) or 1)) <= _NOMINAL_SHARE:
            series.confirm("the exact ratio is near the nominal one", *RATIOS)
        else:
            _drop(series, _stray_ratio(series), "its exact ratios are far from its nominal ones")
    if series.is_of_motors and _includes_service_factor(series):
        columns.pop("service_factor").leave_out("the rated torque already includes it")
    if SECOND_TORQUE in columns:
        series.confirm("the two units agree", "torque_nm", SECOND_TORQUE)


def _stray_ratio(series: Series) -> str:
    """Of two ratios that differ, the one that the output speeds do not go by; without those, the nominal one."""

    def scatter(name: str) -> float:
        speeds = series.columns.get("n2_rpm")
        logs = [math.log(ratio * speed) for ratio, speed in series.columns[name].pairs(speeds)] if speeds else []
        return median(abs(one - other) for one, other in pairwise(logs)) if len(logs) > 1 else 0

    return "ratio" if scatter("ratio") > _SAME_PRODUCT > scatter("ratio_nominal") else "ratio_nominal"


def _drop(series: Series, name: str, why: str) -> None:
    column = series.columns.pop(name)
    column.leave_out(why)
    series.remarks.append(f'column "{column.title}" is left out: {why}')


def check_speeds(series: Series, records: list[Record]) -> None:
    """n2 · i = n1. Where it fails for a stated speed, that speed is not the one of these rows."""
    by_speed: dict[float | None, list[Record]] = {}
    for record in records:
        by_speed.setdefault(value(record, "n1_rpm"), []).append(record)
    for rows in by_speed.values():
        misses = [abs(math.log(usual)) for form in SPEED if (usual := _usual(rows, form.of))]
        if misses and min(misses) > MAX_SLIP and len(rows) > 1:
            # Beside powers for several input speeds, one column of output speeds holds for only one of them.
            is_shared = "n1_rpm" in series.captions and "n1_rpm" not in series.columns["n2_rpm"].captions
            for record in rows:
                record.pop("n2_rpm" if is_shared else "n1_rpm", None)
        elif misses:
            series.confirm("n2 = n1 / i", "n1_rpm", "n2_rpm", *RATIOS)
    if "n2_rpm" in series.columns and not any("n1_rpm" in record for record in records):
        ratio = "ratio" if "ratio" in series.columns else "ratio_nominal"
        logs = [math.log(found.value) for record in records if (found := quotient(record, ("n2_rpm", ratio)))]
        apart = [min(abs(one - other) for other in logs[at:][:_SPEEDS_IN_TURN]) for at, one in enumerate(logs[:-1], 1)]
        if apart and median(apart) > _SAME_PRODUCT:
            raise ContradictionError("its output speeds and ratios do not keep n2 = n1 / i", asking.RATIO)
        series.confirm("n2 · i is constant", "n2_rpm", *RATIOS)


def drop_capped_powers(series: Series, records: Sequence[Record]) -> None:
    """At low ratios a vendor may print one highest power for the input shaft, less than the torque would take."""
    for _, rows in groupby(records, key=lambda record: (value(record, "power_kw"), value(record, "n1_rpm"))):
        capped = list(rows) if not series.is_of_motors else []
        found = [figure.value for record in capped if (figure := _efficiency(record))]
        is_capped = len(found) >= _CAPPED_ROWS and max(found) > _MAX_EFFICIENCY * min(found)
        if is_capped and min(found) > _SURE_EFFICIENCY[0] and len(capped) < len(records) / 2:
            for record in capped:
                record.pop("power_kw", None)
            series.remarks.append(
                "a power that is the same for several ratios, and less than their torques take, is left out"
            )


def with_rating(series: Series, read: Reader) -> Series:
    """P · η = M · n2 / 9550 picks among powers, among torques with like headers, and a unit that is not printed."""
    trials = {torque: list(_trials(series, torque, read)) for torque in (series.torque, *series.rivals)}
    fitting = [trial for tried in trials.values() for trial in tried[-1:] if _is_plausible(trial.records)]
    if len(fitting) > 1:
        fitting = [trial for trial in fitting if _is_sure(_usual(trial.records, _efficiency))]
    if len(fitting) != 1:
        return _unconfirmed(series, trials[series.torque], read)
    (chosen,) = fitting
    efficiency = f" with η ≈ {_usual(chosen.records, _efficiency):.2f}"
    chosen.confirm("P · η = M · n2 / 9550", "torque_nm", "power_kw", detail=efficiency)
    for other in (torque for torque in trials if torque is not chosen.torque):
        other.leave_out(f'the power shows that "{chosen.torque.title}" is the rating')
    return replace(chosen, is_confirmed=True)


def _trials(series: Series, torque: NamedColumn, read: Reader) -> Iterator[Series]:
    """The series with this torque and each power in turn, until one fits."""
    for power in series.powers:
        trial = replace(
            series,
            columns=series.columns | {"torque_nm": torque, "power_kw": power},
            joint_sizes={},
            remarks=list(series.remarks),
        )
        trial.records = read(trial)
        if not (torque.unit.name and power.unit.name):
            if not _settle_unit(power if torque.unit.name else torque, trial):
                continue
            trial.records = read(trial)
        yield trial
        if _is_plausible(trial.records):
            return


def _settle_unit(column: NamedColumn, trial: Series) -> bool:
    """One unit that is not printed follows from the law, if the other is known."""
    quantity, other = ("torque", trial.columns["power_kw"]) if column is trial.torque else ("power", trial.torque)
    efficiency = _usual(trial.records, _efficiency)
    if not efficiency or not other.unit.name or not column.says.named:
        return False
    printed = [unit for unit in column.says.units if unit.quantity == quantity]
    for unit in printed or [UNITS[name] for name in _LIKELY_UNITS[quantity]]:
        if _is_sure(efficiency * unit.scale if quantity == "torque" else efficiency / unit.scale):
            column.unit = unit
            column.reasons.append(f"only {unit.name} keeps the law")
            return True
    return False


def _unconfirmed(series: Series, trials: Sequence[Series], read: Reader) -> Series:
    """No power bears the torque out, so its header has to leave no doubt."""
    torque = series.torque
    seen = [efficiency for trial in trials if (efficiency := _usual(trial.records, _efficiency))]
    if series.rivals:
        raise ContradictionError("several columns may be the rated torque, and no law tells which")
    if not torque.unit.name:
        raise ContradictionError("the unit of its torque is not printed, and no law settles it")
    if seen and (torque.is_taught or not torque.is_set) and not _is_other_power(trials[0]):
        raise ContradictionError(
            f"its torque and power would make the efficiency {seen[0]:.3g}, so one of them or a unit is misunderstood"
        )
    if series.is_highest and (missed := _missed_rating(series)):
        raise ContradictionError(f'only its highest torque was found, not the figures of "{missed.plain}"')
    has_unknown_name = re.search(r"[^\W\d]{4}", take_units(torque.title)[1]) is not None
    if not torque.says.named and not torque.is_set and SECOND_TORQUE not in series.columns and has_unknown_name:
        raise ContradictionError("its header gives only the unit of a torque, and no law shows that it is the rating")
    if series.powers and series.powers[0].unit.name and not seen:
        return trials[0]
    for power in series.powers[:1]:
        power.leave_out("no unit or law shows that it is the power of this torque")
        series.remarks += [f'column "{power.title}" is left out: it is not the power of this torque'] * bool(seen)
    return replace(series, records=read(series))


def _is_other_power(trial: Series) -> bool:
    """A wrong unit puts every row out by one factor. A power that does not follow the torque at all is a motor's."""
    logs = sorted(math.log(found.value) for record in trial.records if (found := _efficiency(record)))
    is_scattered = len(logs) >= _ROWS_TO_SEE_LEAPS and logs[3 * len(logs) // 4] - logs[len(logs) // 4] > _SCATTERED
    return is_scattered and (bool(trial.torque.says.named) or trial.torque.is_taught)


def _efficiency(record: Record) -> Figure | None:
    by_exact, by_nominal, by_output_speed = POWER
    return (by_exact if "ratio" in record else by_nominal).of(record) or by_output_speed.of(record)


def _usual(records: Sequence[Record], of: Callable[[Record], Figure | None]) -> float | None:
    values = [found.value for record in records if (found := of(record))]
    return median(values) if values else None


def _is_sure(efficiency: float | None) -> bool:
    return _SURE_EFFICIENCY[0] <= (efficiency or 0) <= _SURE_EFFICIENCY[1]


def _is_plausible(records: Sequence[Record]) -> bool:
    """No gear loses more than a small worm gear of its ratio, and none leaps about from row to row."""
    if not (figures := [found for record in records if (found := _efficiency(record))]):
        return False
    ratio = median([ratio for record in records if (ratio := value(record, *RATIOS))] or [1])
    lowest = max(_LEAST_EFFICIENCY, _WORM_EFFICIENCY - _WORM_LOSS * max(0, math.log(ratio / _WORM_RATIO)))
    leaps = [abs(math.log(one.value / other.value)) - one.rounding - other.rounding for one, other in pairwise(figures)]
    is_steady = len(leaps) < _ROWS_TO_SEE_LEAPS or median(leaps) < _EFFICIENCY_LEAP
    return is_steady and lowest <= median(found.value for found in figures) <= _MAX_EFFICIENCY


def _includes_service_factor(series: Series) -> bool:
    """Whether the torque is another column's, that of a geared motor, times the service factor."""
    torque, factors = series.torque, series.columns["service_factor"]
    for other in series.grid.columns:
        if other is not torque and "torque" in other.says.quantities and other.captions == torque.captions:
            rows = ([column.value(column.beside(cell)) for column in (torque, other, factors)] for cell in torque.cells)
            found = [(a / torque.scale / (b / other.scale), factor) for a, b, factor in rows if a and b and factor]
            telling = [
                abs(ratio / factor - 1) < _SAME_FACTOR for ratio, factor in found if abs(factor - 1) > _TELLING_FACTOR
            ]
            if 2 * sum(telling) > len(telling):
                return True
    return False


def _missed_rating(series: Series) -> Word | None:
    """A header that speaks of another torque, or of classes of one."""
    others = (word for column in series.grid.columns if column is not series.torque for word in column.header)
    for word in (*series.grid.titles[:_NEAREST_TITLES], *others):
        says = said(word)
        is_torque = "class" in says.marks or ("torque" in says.named and bool(says.units or says.symbols))
        if is_torque and not says.marks & {"max", "peak", "input", "motor"} and word not in series.torque.header:
            return word
    return None
