"""How catalog figures and their sources read on paper."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from gearcat.output.wording import Wording
from gearcat.schemas.cells import Place, Status
from gearcat.schemas.labels import place_in_words
from gearcat.schemas.papers import Description
from gearcat.schemas.phrases import joined, phrase
from gearcat.schemas.results import Candidate, Citation

_MARKS = {Status.REPAIRED: "†", Status.REVIEWED: "‡"}
_LINES_APART = 4
_PAGE_IN_NAME = re.compile(r"(?i)(?:^|[^a-z])(?:p|page|seite)[-_ ]?(\d{1,4})\.(?:png|jpe?g|webp)$")


@dataclass(frozen=True)
class Trace:
    """Where a paper's figures stand."""

    places: tuple[tuple[str, str], ...]  # a file, and its pages or lines
    repaired: tuple[Citation, ...]
    reviewed: tuple[Citation, ...]


def figure(cited: Citation, wording: Wording) -> str:
    """A sound figure with all its digits. A fit is metric, so it stays with the figure in millimetres."""
    cell = cited.cell
    if cell.number is None:
        return wording.formula(f"{cell.value} {cell.tolerance}".strip())
    if wording.converts(cited.unit):
        return (wording.exact if cited.unit == "mm" else wording.rounded)(cell.number, cited.unit)
    tolerance = wording.formula(cell.tolerance)
    return f"{wording.exact(cell.number, cited.unit)} {tolerance}".strip()


def in_print(cited: Citation, wording: Wording) -> str:
    """With its unit as the catalog has it, whatever the paper's."""
    metric = Wording(wording.language)
    return f"{figure(cited, metric)} {metric.unit(cited.unit)}".strip()


def marked_figure(cited: Citation, wording: Wording) -> str:
    return figure(cited, wording) + ("" if wording.for_customer else marks([cited]))


def marks(cited: Iterable[Citation]) -> str:
    return "".join(sorted({_MARKS.get(citation.cell.status, "") for citation in cited}))


def citations(description: Description | None, candidates: Iterable[Candidate]) -> list[Citation]:
    cited = [source for candidate in candidates for check in candidate.checks for source in check.sources]
    if description:
        tables = (*description.ratings, *description.dimensions)
        cited += [figure for _, figure in description.headline if figure]
        cited += [figure for table in tables for _, figures in table.rows for figure in figures if figure]
        cited += filter(None, [description.drawing])
        cited += [*description.outline.measures.values(), *(point for _, point in description.curve)]
    return cited


def trace(cited: Iterable[Citation]) -> Trace:
    distinct = {
        (citation.table, citation.column, citation.cell.place, citation.cell.raw, citation.cell.value): citation
        for citation in cited
    }.values()
    files: dict[tuple[str, bool], set[int]] = {}
    for source in distinct:
        place = source.cell.place
        sheet = phrase("worksheet {name}", name=place.sheet) if place.sheet else ""
        carried = phrase("carried over from edition {label}", label=source.carried_from) if source.carried_from else ""
        file = joined((source.file, sheet, carried), ", ")
        files.setdefault((file, bool(place.page)), set()).add(place.page or place.line or 0)
    places = tuple((file, _places(spots, paged)) for (file, paged), spots in files.items())
    repaired, reviewed = (
        tuple(citation for citation in distinct if citation.cell.status is status) for status in _MARKS
    )
    return Trace(places, repaired, reviewed)


def pages_by_edition(cited: Iterable[Citation], edition: str) -> list[tuple[str, str]]:
    """For a customer, who has the catalog and not our files. A text has no pages."""
    pages: dict[str, set[int]] = {}
    for source in cited:
        in_name = _PAGE_IN_NAME.search(source.file)  # of the picture of one page
        number = int(in_name[1]) if in_name else source.cell.place.page
        pages.setdefault(source.carried_from or edition, set()).update(filter(None, [number]))
    return [(label, _places(numbers, True) if numbers else "") for label, numbers in pages.items()]


def _places(numbers: set[int], paged: bool) -> str:
    if len(numbers) == 1:
        return place_in_words(Place("", page=min(numbers)) if paged else Place("", line=min(numbers)))
    if paged:
        return phrase("pages {pages}", pages=_runs(numbers, 1))
    return phrase("lines {lines}", lines=_runs(numbers, _LINES_APART))


def _runs(numbers: set[int], apart: int) -> str:
    """
    >>> _runs({956, 957, 961, 1013}, 4)
    '956–961, 1013'
    """
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and number - runs[-1][-1] <= apart:
            runs[-1].append(number)
        else:
            runs.append([number])
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
