"""The validation report: what was repaired or held back, beside the source."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from gearcat.output.crops import Excerpt
from gearcat.output.render import Pdf, render_pdf
from gearcat.schemas.catalog import Catalog, Finding
from gearcat.schemas.cells import Place, Status, plain
from gearcat.schemas.results import Citation
from gearcat.schemas.style import Style


@dataclass(frozen=True)
class Spot:
    """The findings of one status in one line or printed row."""

    place: Place
    entries: tuple[tuple[Citation, int], ...]  # each with the number of further rows that take the same printed cell

    @property
    def status(self) -> Status:
        return self.entries[0][0].cell.status


def spots_of(cited: Iterable[Citation], turns: Mapping[tuple[str, int | None], int]) -> list[Spot]:
    """In the order of the source. `turns` says which pages lie on their side."""

    def band(place: Place, quarter: int = 0) -> tuple[float, float]:
        """From top to bottom as the page is read; a quarter back, from left to right."""
        left, top, right, bottom = place.box or (0, 0, 0, 0)
        bands = ((top, bottom), (-right, -left), (-bottom, -top), (left, right))
        return bands[turns.get((place.source, place.page), 0) + quarter]

    def line_of(citation: Citation) -> tuple[object, ...]:
        place = citation.cell.place
        return citation.file, place.source, place.sheet or "", place.page or 0, place.line or 0, citation.cell.status

    groups: list[list[Citation]] = []
    for spot_cited in sorted(cited, key=lambda other: (line_of(other), band(other.cell.place))):
        first = groups[-1][0] if groups else None
        if (
            first
            and line_of(first) == line_of(spot_cited)
            and sum(band(spot_cited.cell.place)) / 2 <= band(first.cell.place)[1]
        ):
            groups[-1].append(spot_cited)
        else:
            groups.append([spot_cited])
    ordered = (sorted(group, key=lambda citation: band(citation.cell.place, -1)) for group in groups)
    return [Spot(group[0].cell.place, _entries(group)) for group in ordered]


def _entries(group: Sequence[Citation]) -> tuple[tuple[Citation, int], ...]:
    alike: dict[tuple[object, ...], list[Citation]] = {}
    for citation in group:
        cell = citation.cell
        # Without a box, equal texts of one line may be different cells; then their evidence differs.
        printed = cell.place.box or cell.evidence
        alike.setdefault((citation.table, citation.column, cell.raw, cell.value, cell.suggestion, printed), []).append(
            citation
        )
    return tuple((copies[0], len(copies) - 1) for copies in alike.values())


def validation_pdf(
    catalog: Catalog,
    tables: Sequence[tuple[Finding, Excerpt]],
    spots: Sequence[tuple[Spot, Excerpt]],
    style: Style,
    is_sample: bool = False,
) -> Pdf:
    counts = {
        name: Counter(cell.status.value for _, _, cell in table.cells()) for name, table in catalog.tables.items()
    }
    return render_pdf(
        "validation.html",
        style,
        catalog=catalog,
        counts=counts,
        totals=sum(counts.values(), Counter[str]()),
        tables=tables,
        suspects=[spot for spot in spots if spot[0].status is Status.SUSPECT],
        repairs=[spot for spot in spots if spot[0].status is Status.REPAIRED],
        plain=plain,
        duty=None,
        is_sample=is_sample,
    )
