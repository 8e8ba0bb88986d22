"""How figures and their sources read on paper."""

from collections.abc import Iterable
from itertools import groupby

from gearcat.schemas.cells import Status, plain
from gearcat.schemas.papers import Description, Entry
from gearcat.schemas.phrases import quantity
from gearcat.schemas.results import Candidate, Citation

NO_FIGURE = "to be confirmed"


def figure(cited: Citation | None) -> str:
    """A catalog figure with all its digits."""
    if cited is None or cited.cell.value is None:
        return NO_FIGURE
    value = cited.cell.value
    text = (
        f"{value:,.0f}".replace(",", " ")
        if isinstance(value, float) and value >= 1e4 and value.is_integer()
        else plain(value)
    )
    return f"{text} {cited.cell.tolerance}".strip()


def answer(entry: Entry) -> str:
    if entry.value is None or isinstance(entry.value, str):
        return entry.value or ""
    return quantity(entry.value) if entry.computed else plain(round(entry.value, 3))


def words(identifier: str) -> str:
    return identifier.replace("_", " ")


def citations(description: Description | None, candidate: Candidate | None) -> list[Citation]:
    cited = [source for check in candidate.checks for source in check.sources] if candidate else []
    if description:
        tables = (*description.ratings, *description.dimensions)
        cited += [own for _, own in description.headline if own]
        cited += [own for table in tables for _, figures in table.rows for own in figures if own]
    return cited


def sources(cited: Iterable[Citation]) -> list[tuple[str, list[str]]]:
    """For each file, the tables that were used and where they stand."""
    places: dict[str, dict[str, set[tuple[str, int]]]] = {}
    for own in cited:
        file = own.file + (f" (carried over from edition {own.carried_from})" if own.carried_from else "")
        place = own.cell.place
        file += f", worksheet {place.sheet}" if place.sheet else ""
        spot = ("p.", place.page) if place.page else ("line", place.line or 0)
        places.setdefault(file, {}).setdefault(own.table, set()).add(spot)
    return [
        (file, [f"{words(table)}, {_runs(spots)}" for table, spots in tables.items()])
        for file, tables in places.items()
    ]


def amended(cited: Iterable[Citation]) -> list[Citation]:
    """The figures that do not stand in the catalog as they are given here."""
    changed = (own for own in cited if own.cell.status in (Status.REPAIRED, Status.REVIEWED))
    return list({(own.table, own.column, own.cell): own for own in changed}.values())


def _runs(spots: set[tuple[str, int]]) -> str:
    """Such as "line 956–961, 1013"."""
    numbers = sorted(number for _, number in spots)
    runs = [[number for _, number in run] for _, run in groupby(enumerate(numbers), key=lambda pair: pair[1] - pair[0])]
    return f"{min(spots)[0]} " + ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
