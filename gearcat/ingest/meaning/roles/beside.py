"""Figures that stand in the rows of ratings, and that the ratings do not hold."""

from collections.abc import Iterator, Mapping

from gearcat.ingest.meaning.inferred.naming import RATIOS, NamedColumn
from gearcat.ingest.meaning.inferred.proposing import Proposal
from gearcat.ingest.meaning.inferred.series import Series
from gearcat.ingest.meaning.laws import value
from gearcat.ingest.meaning.roles.figures import (
    STORED,
    Figure,
    Found,
    Keys,
    holds_figures,
    is_blank,
    noted,
    role_named,
    unit_in,
)
from gearcat.ingest.meaning.roles.keys import keys_in_header
from gearcat.ingest.read.page import Word
from gearcat.ingest.tables.spans import repeating_runs
from gearcat.schemas.catalog import Table
from gearcat.schemas.cells import Place, Printed, plain
from gearcat.schemas.roles import Role

Ratios = Mapping[tuple[Place, str], float]  # by where and how each is printed
_BY_SIZE = (Role.MASSES, Role.OIL_QUANTITIES)


def checked_ratios(ratings: Table) -> Ratios:
    """As the laws have settled them, so that these rows have the keys of their ratings."""
    cells = (cell for _, name, cell in ratings.cells() if name in RATIOS)
    return {
        (printed.place, printed.raw): cell.number
        for cell in cells
        for printed in (Printed(cell.raw, cell.place), *cell.copies)
        if cell.number
    }


def figures_beside(proposal: Proposal, ratios: Ratios) -> Found:
    roles = {column: role for column in proposal.grid.columns if (role := _role_of(column, proposal))}
    around = [word for line in reversed(proposal.grid.above) for word in line]
    found = Found()
    for column, role in roles.items():
        fellows = [word for other in roles if roles[other] is role for word in other.header]
        unit = unit_in(role, fellows) or unit_in(role, column.header)
        of_column = keys_in_header(role, column.header, around)
        for cell, of_row in _rows(proposal, column, role, ratios):
            if unit and of_row:
                found.figures.append(Figure(role, STORED[role][0], of_row | of_column, noted(cell, column, unit)))
            else:
                found.doubts.append((role, "its rating was not read" if unit else "no unit is known for it"))
    return found.told_apart()


def _role_of(column: NamedColumn, proposal: Proposal) -> Role | None:
    """Of what the ratings hold, only a mass that is printed once for a size is stored here too."""
    role = role_named(column.header) if holds_figures(column) and not column.is_borrowed else None
    if role is Role.MASSES:
        is_sparse = 2 * len(column.cells) <= max(len(series.torque.cells) for series in proposal.series)
        return role if column.meaning == "mass_kg" and is_sparse else None
    if role is Role.RADIAL_LOADS and "input" not in column.says.marks:
        return None
    return None if column.meaning or column.is_set else role


def _rows(proposal: Proposal, column: NamedColumn, role: Role, ratios: Ratios) -> Iterator[tuple[Word, Keys]]:
    """Each cell with the keys on which all ratings in its row agree; with none if they differ in size or ratio."""
    beside: dict[Word, list[Keys]] = {}
    served = [series for series in proposal.series if _serves(column, series)]
    has_one_speed = len({series.captions.get("n1_rpm") for series in served}) == 1
    for series in served:
        for record in series.records:
            ratio = record.get("ratio") or record.get("ratio_nominal")
            row = record.get("power_kw") or record.get("torque_nm")
            cell = record.get("mass_kg") if role is Role.MASSES else row and column.beside(row)
            if cell and ratio and not is_blank(cell):
                caption = column.captions.get("n1_rpm")
                speed = caption.number if caption else value(record, "n1_rpm") if has_one_speed else None
                keys = {"size": record["size"].text if "size" in record else ""}
                if role not in _BY_SIZE:
                    keys |= {"ratio": plain(ratios.get((ratio.place, ratio.raw))), "n1_rpm": plain(speed)}
                beside.setdefault(cell, []).append(keys)
    for cell, (first, *others) in beside.items():
        agreed = {key: text for key, text in first.items() if text and all(other[key] == text for other in others)}
        yield cell, agreed if first.keys() - agreed.keys() <= {"n1_rpm"} else {}


def _serves(column: NamedColumn, series: Series) -> bool:
    """Not a geared motor, nor the table beside its own, nor another size or speed."""
    runs = [run for run in repeating_runs(series.grid.columns) if column in run]
    is_apart = any(series.torque not in run and any(c.meaning == "torque_nm" for c in run) for run in runs)
    differs = any(
        series.captions.get(kind, caption).value != caption.value for kind, caption in column.captions.items()
    )
    return not (series.is_of_motors or is_apart or differs)
