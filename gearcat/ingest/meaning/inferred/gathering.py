"""The records of all proposals that have their keys, and what was left out."""

from collections import Counter
from collections.abc import Iterator, Sequence

from gearcat.ingest.meaning.inferred import asking
from gearcat.ingest.meaning.inferred.naming import OTHER_CLASS, RATIOS
from gearcat.ingest.meaning.inferred.proposing import Proposal
from gearcat.ingest.meaning.inferred.series import Series
from gearcat.ingest.meaning.inferred.spreading import spread
from gearcat.ingest.meaning.inferred.stating import DERIVED, headline_size, size_word, word_of
from gearcat.ingest.meaning.laws import value
from gearcat.ingest.meaning.ratings import TABLE
from gearcat.ingest.read.page import Origin
from gearcat.ingest.records import Record, Records
from gearcat.ingest.tables.completing import is_untitled

UNNAMED = "unnamed"
_SHOWN_SIZES = 6
_NO_SIZE = "no column, title or heading establishes the size"
_NO_SPEED = "no column, title or heading establishes an input speed that fits the figures"
_NO_MOTOR = "no column or heading establishes the motor's power"
_QUESTIONS = {_NO_SIZE: asking.SIZE, _NO_SPEED: asking.INPUT_SPEED, _NO_MOTOR: asking.MOTOR_POWER}
_IS_PEAK = "the size has a table of rated torques, and this one gives its highest"


def gather(proposals: Sequence[Proposal]) -> list[Records]:
    """One for each proposal, which also gets the questions about what its rows lack."""
    _name_the_unnamed(proposals)
    _name_the_types(proposals)
    every = [series for proposal in proposals for series in proposal.series]
    rated = {_size(record) for series in every if not series.is_highest for record in series.records}
    tables = [_gathered(proposal, rated) for proposal in proposals]
    warned: set[str] = set()
    for proposal, table in zip(proposals, tables, strict=True):
        for series in (series for series in proposal.series if table.printings[0] and series.is_uncertain):
            if not series.is_confirmed:
                proposal.ask(asking.TORQUE)
            if (why := _why_taken(series)) not in warned:
                warned.add(why)
                table.report(f'"{series.torque.title}" is taken for the rating, {why}', series.torque.cells[0].place)
    return tables


def _why_taken(series: Series) -> str:
    if series.is_confirmed:
        return "as the power confirms it"
    return "as no other torque is printed; make sure that it is one"


def _gathered(proposal: Proposal, rated: set[str]) -> Records:
    page = proposal.grid.page
    table = Records(
        TABLE, [[]], origin=Origin.PRINT if page.origin is Origin.OCR and not page.is_scanned else page.origin
    )
    has_speeds = any("n1_rpm" in record for record in proposal.records)
    left_out = Counter[str]()
    for series in proposal.series:
        kept = []
        for record in series.records:
            is_peak = series.is_highest and not series.is_confirmed and _size(record) in rated
            if why := _IS_PEAK if is_peak else _lack(record, has_speeds):
                left_out[why] += 1
            else:
                kept.append(record)
        table.printings[0] += spread(series, kept)
    for why in left_out.keys() & _QUESTIONS.keys():
        proposal.ask(_QUESTIONS[why])
    for message in (
        *(f"a table is left out: {why}" for why in dict.fromkeys(proposal.problems)),
        *(f"{why}; rows left out: {count}" for why, count in left_out.items()),
        *dict.fromkeys(proposal.remarks),
        *(_remarks(proposal, table.printings[0]) if table.printings[0] else ()),
    ):
        table.report(message, proposal.grid.columns[-1].cells[0].place)
    return table


def _name_the_unnamed(proposals: Sequence[Proposal]) -> None:
    """A table that names no size takes its page's headline, if it is the only one there; or else a number."""
    unnamed = [p for p in proposals if p.series and not any("size" in record for record in p.records)]
    known = {_size(record) for proposal in proposals for record in proposal.records}
    for number, proposal in enumerate(unnamed, start=1):
        page, first = proposal.grid.page, proposal.grid.columns[0].cells[0]
        is_alone = sum(bool(other.series) and other.grid.page is page for other in proposals) == 1
        headline = headline_size(page) if is_alone else None
        if headline and headline.value not in known:
            size, remark = (
                word_of(headline),
                f"the table names no size; {headline.value} is taken from the page's headline",
            )
        else:
            size = size_word(UNNAMED if len(unnamed) == 1 else f"{UNNAMED} {number}", first)
            remark = f'no column, title or heading establishes the size; its rows are stored as "{size.text}"'
        known.add(size.text)
        for record in proposal.records:
            record["size"] = size
        proposal.remarks.append(remark)
        proposal.ask(asking.SIZE)


def _name_the_types(proposals: Sequence[Proposal]) -> None:
    """Where tables of different types have the same bare numbers for sizes, each size takes its table's type."""
    types: dict[Series, str] = {}
    for series in (series for proposal in proposals for series in proposal.series):
        titles = {caption.value for caption in series.grid.captions if caption.kind == "size" and caption.is_sure}
        if len(titles) == 1 and all(_size(record).isdigit() for record in series.records):
            types[series] = titles.pop()
    by_row: dict[tuple[str, float | None], set[str]] = {}
    for series, name in types.items():
        for record in series.records:
            by_row.setdefault((_size(record), value(record, *RATIOS)), set()).add(name)
    for series, name in types.items() if any(len(names) > 1 for names in by_row.values()) else ():
        for record in series.records:
            record["size"] = size_word(f"{name} {_size(record)}", record["size"])


def _size(record: Record) -> str:
    return record["size"].text if "size" in record else ""


def _lack(record: Record, has_speeds: bool) -> str:
    """A table may be without any input speed. Beside rows that have one, a row without it has lost it."""
    if "size" not in record:
        return _NO_SIZE
    if not record.keys() & set(RATIOS):
        return "the ratio is missing"
    if "service_factor" in record:
        return "" if record.keys() & {"power_kw", "n1_rpm"} else _NO_MOTOR
    return _NO_SPEED if has_speeds and "n1_rpm" not in record else ""


def _remarks(proposal: Proposal, records: Sequence[Record]) -> Iterator[str]:
    sizes = {_size(record): record["size"].footnote for record in records}
    if joint := [size for size in sizes if any(size in series.joint_sizes for series in proposal.series)]:
        names = ", ".join(joint[:_SHOWN_SIZES])
        yield f"two designations share a column, and the page says which applies to a ratio: {names}"
    yield from (f"size {size} bears the footnote mark {mark}; see what it says" for size, mark in sizes.items() if mark)
    for series in [series for series in proposal.series if "torque_2_nm" in series.columns][:1]:
        others = (f'{name} is "{c.title}"' for name, c in series.columns.items() if c.meaning == OTHER_CLASS)
        yield f'torque_nm is the least favourable class, "{series.torque.title}"; {", ".join(others)}'
    rows = max(len(series.torque.cells) for series in proposal.series)
    unheaded = (c for c in proposal.grid.columns if is_untitled(c.title) and not c.meaning and not c.is_set)
    if count := sum(column.is_numeric and 2 * len(column.cells) > rows for column in unheaded):
        yield f"columns of figures for which no header was found are left out: {count}"
    speeds = [record["n1_rpm"] for record in records if "n1_rpm" in record]
    if derived := next((speed for speed in speeds if speed.basis == DERIVED), None):
        yield f"the table states no input speed that fits its figures; n2 · i gives {derived.raw} rpm"
    elif not speeds and not any("service_factor" in record for record in records):
        proposal.ask(asking.INPUT_SPEED)
        yield "the table does not say at which input speed its torques hold"
