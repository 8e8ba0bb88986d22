"""One printed row may stand for several: each ratio of its list, each unit of its block, each input speed."""

from collections.abc import Iterator, Sequence

from gearcat.ingest.meaning.inferred.naming import RATIOS, NamedColumn
from gearcat.ingest.meaning.inferred.series import Series
from gearcat.ingest.meaning.inferred.stating import size_word, word_of
from gearcat.ingest.meaning.laws import figure, value
from gearcat.ingest.meaning.ratings import LENT_TORQUE, NOT_RATED
from gearcat.ingest.read.page import Word
from gearcat.ingest.records import Record
from gearcat.ingest.tables.captions import units_named

_AT_ANY_SPEED = ("size", *RATIOS, "mass_kg")
_COMPUTING = 0.01  # vendors compute with more digits than they print
# A coarser rounding of two powers confirms nothing. A gear bears less as it runs faster, so more proof is needed there.
_COARSEST_BELOW, _COARSEST_ABOVE = 0.12, 0.04


def spread(series: Series, records: Sequence[Record]) -> list[Record]:
    has_commas = any(cell.listed and "," in cell.base for cell in series.ratio.cells)
    records = [row for record in records for row in _for_each_ratio(record, has_commas)]
    by_speed = {series.columns.get("power_kw", series.torque): records}
    for power in series.other_powers:
        power.unit = series.columns["power_kw"].unit  # which the law may have settled
        by_speed[power] = list(_at_speed_of(power, records))
    rows = [row for power in sorted(by_speed, key=lambda column: column.x) for row in by_speed[power]]
    units = {word: _units_of(word) for word in {row["size"] for row in rows}}
    most = max(map(len, units.values()), default=0)
    return [row | {"size": size} for at in range(most) for row in rows for size in units[row["size"]][at : at + 1]]


def _for_each_ratio(record: Record, has_commas: bool) -> list[Record]:
    """Output speeds would differ between the ratios of a list. Among lists with commas, "7,8" is one too."""
    name = next(name for name in RATIOS if name in record)
    cell = record[name]
    listed = cell.listed or (cell.part(cell.base.replace(",", ", ")).listed if has_commas else ())
    if not listed or "n2_rpm" in record or {*RATIOS} <= record.keys():
        return [record]
    return [record | {name: cell.part(ratio)} for ratio in listed]


def _units_of(size: Word) -> list[Word]:
    names = units_named(size.text)
    return [size_word(name, size) for name in names] if len(names) > 1 else [size]


def _at_speed_of(power: NamedColumn, records: Sequence[Record]) -> Iterator[Record]:
    """With the torque where the power confirms it, and without one elsewhere."""
    speed = word_of(power.captions["n1_rpm"])
    for record in records:
        if "power_kw" in record and (cell := power.beside(record["power_kw"])) and not cell.is_dash:
            row = {name: word for name, word in record.items() if name in _AT_ANY_SPEED}
            row |= {"n1_rpm": speed, "power_kw": power.noted(cell), "torque_nm": NOT_RATED}
            if "torque_nm" in record and _keeps_in_step(row, record):
                row[LENT_TORQUE] = record["torque_nm"]
            yield row


def _keeps_in_step(row: Record, rated: Record) -> bool:
    power, rated_power = figure(row, "power_kw"), figure(rated, "power_kw")
    speed, rated_speed = value(row, "n1_rpm"), value(rated, "n1_rpm")
    if not (power and rated_power and speed and rated_speed):
        return False
    rounding = power.rounding + rated_power.rounding
    miss = abs(power.value / rated_power.value * rated_speed / speed - 1)
    return miss <= rounding + _COMPUTING and rounding < (_COARSEST_ABOVE if speed > rated_speed else _COARSEST_BELOW)
