"""What a list of geared motors says about the gear units themselves, where it names those in a column of their own."""

from collections.abc import Sequence
from dataclasses import replace

from gearcat.ingest.meaning.inferred.naming import RATIOS
from gearcat.ingest.meaning.inferred.proposing import Proposal
from gearcat.ingest.meaning.inferred.series import Series
from gearcat.schemas.catalog import Row, Table
from gearcat.schemas.cells import Value

_DIGITS = 4  # more would claim a precision that a service factor does not have


def with_gear_units(ratings: Table, proposals: Sequence[Proposal]) -> Table:
    """A row without a motor for each size and ratio. It bears torque × service factor, the least of its motors'."""
    listed = {
        record["size"].text
        for proposal in proposals
        for series in filter(_names_gear_units, proposal.series)
        for record in series.records
        if "size" in record
    }
    motors: dict[tuple[Value, Value], list[Row]] = {}
    for row in (row for row in ratings.rows if row.key["size"] in listed):
        motors.setdefault((row.key["size"], row.key[ratings.keys[1]]), []).append(row)
    units = [_gear_unit(rows) for rows in motors.values() if len(rows) > 1 and all(map(_bearable_nm, rows))]
    return replace(ratings, rows=(*ratings.rows, *units)) if units and "power_kw" in ratings.keys else ratings


def _names_gear_units(series: Series) -> bool:
    """Beside the designation of the whole geared motor."""
    sizes = series.columns.get("size")
    has_both = sum("size" in column.says.nouns and not column.is_numeric for column in series.grid.columns) > 1
    return series.is_of_motors and sizes is not None and "gear" in sizes.says.marks and has_both


def _bearable_nm(row: Row) -> float:
    """0 if either figure is missing or in doubt."""
    torque, factor = (row.cells[name].number if name in row.cells else 0 for name in ("torque_nm", "service_factor"))
    return (torque or 0) * (factor or 0)


def _gear_unit(motors: Sequence[Row]) -> Row:
    least = min(motors, key=_bearable_nm)
    torque, factor = least.cells["torque_nm"], least.cells["service_factor"]
    basis = f"not printed: it is {torque.raw} × the service factor {factor.raw}, the least of {len(motors)} motors"
    rating = replace(torque, value=float(f"{_bearable_nm(least):.{_DIGITS}g}"), evidence=(basis,))
    key = {name: value if name in ("size", *RATIOS) else "" for name, value in least.key.items()}
    return Row(key, {name: cell for name, cell in least.cells.items() if name in RATIOS} | {"torque_nm": rating})
