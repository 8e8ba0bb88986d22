"""From pages to a proposal for each table: what its columns mean, and the records that follow from that."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from gearcat.ingest.meaning.inferred import asking
from gearcat.ingest.meaning.inferred.agreement import (
    ContradictionError,
    check_ratios,
    check_speeds,
    drop_capped_powers,
    with_rating,
)
from gearcat.ingest.meaning.inferred.continuing import carry_on
from gearcat.ingest.meaning.inferred.facing import with_keys_of
from gearcat.ingest.meaning.inferred.lessons import taught
from gearcat.ingest.meaning.inferred.naming import RATIOS, Meanings, NamedGrid, checked_meaning, having, named
from gearcat.ingest.meaning.inferred.recognising import name_by_speed_law
from gearcat.ingest.meaning.inferred.rows import records_of
from gearcat.ingest.meaning.inferred.series import Series, find_series
from gearcat.ingest.meaning.inferred.stated_ratios import add_ratios, ranges_of
from gearcat.ingest.meaning.inferred.stating import derived_speed, speed_of_page, word_of
from gearcat.ingest.meaning.ratings import TABLE
from gearcat.ingest.read.page import Page
from gearcat.ingest.records import Record
from gearcat.ingest.tables.captions import Caption
from gearcat.ingest.tables.completing import completed, with_header_of, with_title_of
from gearcat.ingest.tables.finding import View
from gearcat.ingest.tables.legends import Legend, legend_of, with_legend
from gearcat.ingest.vocabulary import Says
from gearcat.schemas.lessons import Act, Lesson


@dataclass(eq=False)
class Proposal:
    """For a table of figures. It has no series if it holds no ratings."""

    grid: NamedGrid
    series: list[Series] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)  # why what looks like ratings was not read
    remarks: list[str] = field(default_factory=list)  # doubts that cost less than the table
    questions: list[Lesson] = field(default_factory=list)
    lessons: list[Lesson] = field(default_factory=list)  # those that took effect on it
    stated: dict[str, Caption | None] = field(default_factory=dict)  # by those
    role: str = ""  # as taught

    def ask(self, question: Lesson) -> None:
        """Unless a lesson has answered it."""
        layout = tuple(column.title for column in self.grid.columns if not column.is_borrowed)
        is_answered = question.action is Act.STATE and question.meaning in self.stated
        if not is_answered and (question := replace(question, layout=layout)) not in self.questions:
            self.questions.append(question)

    @property
    def records(self) -> list[Record]:
        return [record for series in self.series for record in series.records]


def propose(pages: Sequence[Sequence[View]], profile: Meanings, lessons: Sequence[Lesson]) -> list[Proposal]:
    """Of each page, by the view that gives the most cells. What the profile says about a column stands."""
    proposals: list[Proposal] = []
    earlier: list[Proposal] = []
    legend: dict[str, Says] = {}
    for views in pages:
        legend |= legend_of(views[0].page, views[0].grids)
        if earlier and not _follows(views[0].page, earlier[0].grid.page):
            earlier = []
        earlier = max((list(_of_view(view, earlier, legend, profile, lessons)) for view in views), key=_cell_count)
        proposals += earlier
    return proposals


def _follows(page: Page, before: Page) -> bool:
    """Page images come one a file."""
    place, other = page.lines[0].place, before.lines[0].place
    return bool(place.page and other.page and (place.source != other.source or place.page == other.page + 1))


def _cell_count(proposals: Sequence[Proposal]) -> int:
    return sum(len(record) - 1 for proposal in proposals for record in proposal.records if "size" in record)


def _of_view(
    view: View, earlier: Sequence[Proposal], legend: Legend, profile: Meanings, lessons: Sequence[Lesson]
) -> Iterator[Proposal]:
    rated = [proposal for proposal in earlier if proposal.series]
    left_halves = [proposal.grid for proposal in rated if not any(c.is_borrowed for c in proposal.grid.columns)]
    last = rated[-1] if rated else None
    for found in (with_legend(grid, legend) for grid in view.grids):
        if last and not any(column.says.quantities & {"torque", "ratio"} for column in found.columns):
            found = with_header_of(found, last.grid)
        if last and not any("torque" in column.says.quantities for column in found.columns):
            found = with_title_of(found, last.grid)
        learnt = taught(completed(found), lessons)
        meanings = {at: checked_meaning(one.meaning, one.unit, one.header) for at, one in learnt.meanings.items()}
        grid = named(learnt.grid, profile, meanings)
        name_by_speed_law(grid)
        if left_halves:
            grid = with_keys_of(grid, min(left_halves, key=lambda left: abs(left.top - found.top)))
        proposal = Proposal(grid, lessons=[*view.marks, *learnt.lessons], stated=learnt.stated, role=learnt.role)
        _find_ratings(proposal, last.series if last else [], view)
        last = proposal if proposal.series else last
        yield proposal


def _find_ratings(proposal: Proposal, last: Sequence[Series], view: View) -> None:
    def read(series: Series) -> list[Record]:
        return _with_speeds(series, records_of(series), last, view)

    grid = proposal.grid
    if (ratios := proposal.stated.get("ratio")) and not having(grid, *RATIOS):
        add_ratios(grid, ratios)
    is_meant = proposal.role in ("", TABLE)
    for series in find_series(grid) if is_meant and having(grid, *RATIOS) else ():
        series.stated = proposal.stated
        try:
            check_ratios(series)
            if (rated := with_rating(series, read)).records:
                proposal.series.append(rated)
                proposal.remarks += rated.remarks
        except ContradictionError as error:
            proposal.problems.append(str(error))
            proposal.ask(error.question)
            for column in (series.torque, *series.rivals):
                column.leave_out(str(error))
    if is_meant and not proposal.series and not proposal.problems:
        _ask_what_it_lacks(proposal)
    used = {column for series in proposal.series for column in (*series.columns.values(), *series.other_powers)}
    # What a table without ratings is known to hold stays, since one answer may complete it.
    for column in (column for column in grid.columns if column.meaning and column not in used):
        if used or not (proposal.questions or column.is_set):
            column.leave_out("another column gives this figure" if used else "the table gives no ratings")


def _ask_what_it_lacks(proposal: Proposal) -> None:
    grid = proposal.grid
    has_ratio, has_torque = having(grid, *RATIOS), having(grid, "torque_nm")
    if has_torque and not has_ratio and ranges_of(grid):
        proposal.problems.append("it gives only ranges of ratios, and the page may restrict its torques within them")
        proposal.ask(asking.RATIOS_IN_RANGE)
        return
    has_output_speed = any("output" in column.says.marks for column in having(grid, "n2_rpm"))
    if has_ratio and having(grid, "power_kw") and not has_torque:
        proposal.problems.append("it has ratios and powers, but no column is known to be the rated output torque")
    if has_torque and not has_ratio and has_output_speed:
        proposal.problems.append("it has torques and output speeds, but no column is known to be the ratio")
    is_taught = proposal.role == TABLE or any(column.is_set and column.meaning for column in grid.columns)
    is_of_motor = any("electric" in column.says.marks for column in grid.columns)
    has_unknown = not is_of_motor and any(
        column.is_numeric and not column.says.quantities - {"torque"} and not column.meaning for column in grid.columns
    )
    if not has_torque and (is_taught or proposal.problems or (has_ratio and has_unknown)):
        proposal.ask(asking.TORQUE)
    if not has_ratio and (is_taught or proposal.problems or (has_torque and has_unknown)):
        proposal.ask(asking.RATIO)


def _with_speeds(series: Series, records: list[Record], last: Sequence[Series], view: View) -> list[Record]:
    """With what the table before or the page states for rows that lack it, as far as the laws bear that out."""
    carry_on(series, records, last)
    check_speeds(series, records)
    lacking = [record for record in records if "n1_rpm" not in record]
    is_stated = "n1_rpm" in series.captions or ("n1_rpm" in series.columns and len(lacking) < len(records))
    if lacking and not is_stated and "n1_rpm" not in series.stated:
        stated = speed_of_page(series, lacking, view.heading)
        # A geared motor's speed is its motor's, which differs from one frame to the next.
        if speed := word_of(stated) if stated else None if series.is_of_motors else derived_speed(lacking):
            for record in lacking:
                record["n1_rpm"] = speed
            check_speeds(series, records)
    drop_capped_powers(series, records)
    return records
