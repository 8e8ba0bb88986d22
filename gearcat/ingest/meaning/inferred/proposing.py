"""From pages to a proposal for each table: what its columns mean, and the records that follow from that."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from gearcat.ingest.meaning.inferred.agreement import ContradictionError, check_ratios, check_speeds, with_rating
from gearcat.ingest.meaning.inferred.continuing import carry_on
from gearcat.ingest.meaning.inferred.facing import with_keys_of
from gearcat.ingest.meaning.inferred.naming import RATIOS, Meanings, NamedGrid, having, named
from gearcat.ingest.meaning.inferred.rows import records_of
from gearcat.ingest.meaning.inferred.series import Series, find_series
from gearcat.ingest.meaning.inferred.stating import speed_of_page, word_of
from gearcat.ingest.read.page import Page
from gearcat.ingest.records import Record
from gearcat.ingest.tables.completing import completed, with_header_of
from gearcat.ingest.tables.finding import View


@dataclass(eq=False)
class Proposal:
    """For a table of figures. It has no series if it holds no ratings."""

    grid: NamedGrid
    series: list[Series] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # why what looks like ratings was not read

    @property
    def records(self) -> list[Record]:
        return [record for series in self.series for record in series.records]


def propose(pages: Sequence[Sequence[View]], profile: Meanings) -> list[Proposal]:
    """Of each page, by the view that gives the most cells. What the profile says about a column stands."""
    proposals: list[Proposal] = []
    earlier: list[Proposal] = []
    for views in pages:
        if earlier and not _follows(views[0].page, earlier[0].grid.page):
            earlier = []
        earlier = max((list(_of_view(view, earlier, profile)) for view in views), key=_cell_count)
        proposals += earlier
    return proposals


def _follows(page: Page, before: Page) -> bool:
    """Page images come one a file."""
    place, other = page.lines[0].place, before.lines[0].place
    return bool(place.page and other.page and (place.source != other.source or place.page == other.page + 1))


def _cell_count(proposals: Sequence[Proposal]) -> int:
    return sum(len(record) - 1 for proposal in proposals for record in proposal.records if "size" in record)


def _of_view(view: View, earlier: Sequence[Proposal], profile: Meanings) -> Iterator[Proposal]:
    rated = [proposal for proposal in earlier if proposal.series]
    left_halves = [proposal.grid for proposal in rated if not any(c.is_borrowed for c in proposal.grid.columns)]
    last = rated[-1] if rated else None
    for found in view.grids:
        if last and not any(column.says.quantities & {"torque", "ratio"} for column in found.columns):
            found = with_header_of(found, last.grid)
        grid = named(completed(found), profile)
        if left_halves:
            grid = with_keys_of(grid, min(left_halves, key=lambda left: abs(left.top - found.top)))
        proposal = _proposal(grid, last.series if last else [], view)
        last = proposal if proposal.series else last
        yield proposal


def _proposal(grid: NamedGrid, last: Sequence[Series], view: View) -> Proposal:
    def read(series: Series) -> list[Record]:
        return _with_speeds(series, records_of(series), last, view)

    proposal = Proposal(grid, problems=list(_lacks(grid)))
    for series in find_series(grid) if having(grid, *RATIOS) else ():
        try:
            if not series.columns.keys() & set(RATIOS):
                proposal.problems.append(f'no ratio belongs to its column "{series.torque.title}"')
                continue
            check_ratios(series)
            if (rated := with_rating(series, read)).records:
                proposal.series.append(rated)
        except ContradictionError as error:
            proposal.problems.append(str(error))
            for column in (series.torque, *series.rivals):
                column.leave_out(str(error))
    used = {column for series in proposal.series for column in series.columns.values()}
    for column in (column for column in grid.columns if column.meaning and column not in used):
        column.leave_out("another column gives this figure" if used else "the table gives no ratings")
    return proposal


def _lacks(grid: NamedGrid) -> Iterator[str]:
    has_ratio, has_torque = having(grid, *RATIOS), having(grid, "torque_nm")
    if has_ratio and having(grid, "power_kw") and not has_torque:
        yield "it has ratios and powers, but no column is known to be the rated output torque"
    if has_torque and not has_ratio and any("output" in column.says.marks for column in having(grid, "n2_rpm")):
        yield "it has torques and output speeds, but no column is known to be the ratio"


def _with_speeds(series: Series, records: list[Record], last: Sequence[Series], view: View) -> list[Record]:
    """With what the table before or the page states for rows that lack it, as far as the laws bear that out."""
    carry_on(series, records, last)
    check_speeds(series, records)
    lacking = [record for record in records if "n1_rpm" not in record]
    is_stated = "n1_rpm" in series.captions or ("n1_rpm" in series.columns and len(lacking) < len(records))
    if lacking and not is_stated and (speed := speed_of_page(series, lacking, view.heading)):
        for record in lacking:
            record["n1_rpm"] = word_of(speed)
        check_speeds(series, records)
    return records
