"""From pages to tables of ratings whose columns have a meaning and whose rows have their keys."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from gearcat.ingest.inference.agreement import ContradictionError, check_power, check_ratios, check_speeds
from gearcat.ingest.inference.captions import captions_of
from gearcat.ingest.inference.entries import Entry, entries_of, speed_from_page
from gearcat.ingest.inference.facing import borrow_keys, continue_header
from gearcat.ingest.inference.grids import Grid, Words, find_grids
from gearcat.ingest.inference.headers import read_header
from gearcat.ingest.inference.naming import Overrides, leave_out, name_columns
from gearcat.ingest.inference.series import Series, find_series
from gearcat.ingest.inference.stacks import find_stacked
from gearcat.ingest.inference.turning import find_transposed, unstack
from gearcat.ingest.inference.words import Page

_NEXT_STEP = (0.75, 1.7)  # from one ratio to the next, also where the number of stages changes


@dataclass(eq=False)
class Found:
    """A table of figures. It has no series if it holds no ratings."""

    grid: Grid
    series: dict[Series, list[Entry]] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)  # why what looks like ratings was not read

    @property
    def entries(self) -> list[Entry]:
        return [entry for own in self.series.values() for entry in own]


def find_tables(pages: Sequence[Page], overrides: Overrides) -> list[Found]:
    found: list[Found] = []
    for index, page in enumerate(pages):
        before = pages[index - 1] if index else None
        earlier = [own for own in found[-12:] if before and own.grid.page is before and _follows(page, before)]
        tables = list(_tables_of(page, page.views[0], earlier, overrides))
        if len(page.views) > 1:
            tables = max(tables, list(_tables_of(page, page.views[1], earlier, overrides)), key=_merit)
        found += tables
    return found


def _follows(page: Page, before: Page) -> bool:
    """Page images come one a file."""
    return bool(page.number) and (before.source != page.source or (before.number or 0) + 1 == page.number)


def _merit(tables: Sequence[Found]) -> int:
    return sum(len(entry.cells) for table in tables for entry in table.entries if entry.size)


def _tables_of(page: Page, lines: Sequence[Words], earlier: list[Found], overrides: Overrides) -> Iterator[Found]:
    stacked, lines = find_stacked(page, [line for line in lines if line])
    turned, lines = find_transposed(page, lines)
    turned += stacked
    last = next((own for own in reversed(earlier) if own.series), None)
    lefts = [own.grid for own in earlier if own.series and not any(c.is_borrowed for c in own.grid.columns)]
    grids = [*turned, *find_grids(page, lines)]
    heading = [word for line in grids[len(turned)].above for word in line] if len(grids) > len(turned) else []
    for grid in grids:
        if not grid.is_transposed and not grid.is_headed:
            read_header(grid)
            unstack(grid)
        if last and not any(column.says.quantities & {"torque", "ratio"} for column in grid.columns):
            continue_header(grid, last.grid)
        name_columns(grid, overrides)
        if lefts and grid.having("torque_nm"):
            borrow_keys(grid, min(lefts, key=lambda left: abs(left.top - grid.top)))
        table = _read(grid, last, heading)
        last = table if table.series else last
        yield table


def _read(grid: Grid, last: Found | None, heading: Words) -> Found:
    table = Found(grid)
    has_ratio = bool(grid.having("ratio", "ratio_nominal"))
    if has_ratio and grid.having("power_kw") and not grid.having("torque_nm"):
        table.problems.append("it has ratios and powers, but no column is known to be the rated output torque")
    if not has_ratio and grid.having("torque_nm") and any("output" in own.says.marks for own in grid.having("n2_rpm")):
        table.problems.append("it has torques and output speeds, but no column is known to be the ratio")
    for series in find_series(grid) if has_ratio else ():
        if not {"ratio", "ratio_nominal"} & series.columns.keys():
            table.problems.append(f'no ratio belongs to its column "{series.torque.title}"')
            continue

        def complete(entries: list[Entry], series: Series = series) -> list[Entry]:
            return _completed(series, entries, last, heading)

        try:
            check_ratios(series)
            if entries := check_power(series, complete(entries_of(series)), complete):
                table.series[series] = entries
        except ContradictionError as error:
            table.problems.append(str(error))
            for column in (series.torque, *series.rivals):
                leave_out(column, str(error))
    used = {column for series in table.series for column in series.columns.values()}
    for column in (own for own in grid.columns if own.meaning and own not in used):
        leave_out(column, "another column gives this figure" if used else "the table gives no ratings")
    return table


def _completed(series: Series, entries: list[Entry], last: Found | None, heading: Words) -> list[Entry]:
    """With what the page or the table before states for rows that have no size, speed or motor power."""
    if last and entries:
        _carry_on(series, entries, last)
    check_speeds(series, entries)
    lacking = [entry for entry in entries if "n1_rpm" not in entry.cells]
    is_stated = "n1_rpm" in series.captions or ("n1_rpm" in series.columns and len(lacking) < len(entries))
    if lacking and not is_stated:
        page = series.grid.page
        near = page.words if page.number else series.grid.titles
        stated = [own for word in heading for own in captions_of(word) if own.kind == "n1_rpm" and own.is_sure]
        only = stated[0] if len({own.number for own in stated}) == 1 and page.number else None
        others = any(own.kind == "n1_rpm" and own.is_sure and only and own.number != only.number
                     for word in near for own in captions_of(word))  # fmt: skip
        caption = (
            speed_from_page(lacking, near)
            if "n2_rpm" in series.columns
            else None
            if others or "hz" in series.captions
            else only
        )
        for entry in lacking if caption else ():
            entry.state(caption)  # type: ignore[arg-type]
        check_speeds(series, entries)
    return entries


def _stated(series: Series) -> frozenset[tuple[str, str]]:
    return frozenset((kind, own.value) for kind, own in series.captions.items())


def _carry_on(series: Series, entries: list[Entry], last: Found) -> None:
    """A table that a page break cut goes on with the next ratio, under the same headers."""
    alike = [other for other in reversed(last.series) if other.torque.title == series.torque.title]
    if not alike:
        return
    before = last.series[next((other for other in alike if _stated(other) == _stated(series)), alike[0])]
    # Series for several input speeds go on together. Those of tables side by side do not.
    is_one_unit = len({own[-1].size for own in last.series.values()}) == 1
    is_one_unit = is_one_unit and len(set(map(_stated, last.series))) == len(last.series)
    end, first = before[-1], entries[0]
    ratios = [entry.value("ratio", "ratio_nominal") for entry in (before[0], end, first)]
    torques = [entry.value("torque_nm") for entry in (end, first)]
    is_motor = "service_factor" in series.columns
    goes_on = False
    if ratios[0] and ratios[1] and ratios[2] and torques[0] and torques[1]:
        falls = len(before) > 1 and (before[-2].value("ratio", "ratio_nominal") or 0) > ratios[1]
        step = (ratios[2] / ratios[1]) ** (-1 if falls else 1)
        goes_on = _NEXT_STEP[0] < step < _NEXT_STEP[1] and 0.7 < torques[1] / torques[0] < 1.45
    has_title = any(own.kind == "size" and own.is_sure for own in series.grid.captions if own.word.y < series.grid.top)
    for name in ("size", "n1_rpm", "power_kw"):
        for entry in entries:
            if entry.size if name == "size" else name in entry.cells:
                break
            if name == "size" and goes_on and not has_title and not is_motor and is_one_unit:
                entry.size = end.size
            # The laws test a speed and a motor's power.
            elif name in end.cells and (is_motor or (name == "n1_rpm" and (goes_on or "n2_rpm" in entry.cells))):
                entry.cells[name] = end.cells[name]
