"""The records of all proposals that have their keys, and what was left out."""

from collections import Counter
from collections.abc import Iterator, Sequence

from gearcat.ingest.meaning.inferred.naming import OTHER_CLASS, RATIOS
from gearcat.ingest.meaning.inferred.proposing import Proposal
from gearcat.ingest.meaning.ratings import TABLE
from gearcat.ingest.read.page import Origin
from gearcat.ingest.records import Record, Records

_SHOWN_SIZES = 6
_IS_PEAK = "the size has a table of rated torques, and this one gives its highest"


def gather(proposals: Sequence[Proposal]) -> list[Records]:
    """One for each printed table."""
    every = [series for proposal in proposals for series in proposal.series]
    has_speeds = any("n1_rpm" in record for series in every for record in series.records)
    rated = {_size(record) for series in every if not series.is_highest for record in series.records}
    tables = []
    is_warned = False
    for proposal in proposals:
        place = proposal.grid.columns[-1].cells[0].place
        tables.append(
            table := Records(TABLE, [[]], origin=Origin.OCR if proposal.grid.page.is_scanned else Origin.PRINT)
        )
        left_out = Counter[str]()
        for series in proposal.series:
            is_untested = series.is_highest and not series.is_confirmed
            reasons = [_IS_PEAK if is_untested and _size(r) in rated else _lack(r, has_speeds) for r in series.records]
            left_out.update(filter(None, reasons))
            table.printings[0] += (record for record, why in zip(series.records, reasons, strict=True) if not why)
            if is_untested and not all(reasons) and not is_warned:
                is_warned = True
                warning = "is taken for the rating, as no other torque is printed; make sure that it is one"
                table.report(f'"{series.torque.title}" {warning}', series.torque.cells[0].place)
        for message in (
            *(f"a table is left out: {why}" for why in dict.fromkeys(proposal.problems)),
            *(f"{why}; rows left out: {count}" for why, count in left_out.items()),
            *(_remarks(proposal, table.printings[0]) if table.printings[0] else ()),
        ):
            table.report(message, place)
    return tables


def _size(record: Record) -> str:
    return record["size"].text if "size" in record else ""


def _lack(record: Record, has_speeds: bool) -> str:
    if "size" not in record:
        return "no column, title or heading establishes the size"
    if not record.keys() & set(RATIOS):
        return "the ratio is missing"
    if "service_factor" in record:
        return "" if record.keys() & {"power_kw", "n1_rpm"} else "no column or heading establishes the motor's power"
    if "n1_rpm" not in record and (has_speeds or record.keys() & {"n2_rpm", "power_kw"}):
        return "no column, title or heading establishes an input speed that fits the figures"
    return ""


def _remarks(proposal: Proposal, records: Sequence[Record]) -> Iterator[str]:
    sizes = {_size(record): record["size"].footnote for record in records}
    if joint := [size for size in sizes if any(size in series.joint_sizes for series in proposal.series)]:
        names = ", ".join(joint[:_SHOWN_SIZES])
        yield f"two designations share a column, and the page says which applies to a ratio: {names}"
    yield from (f"size {size} bears the footnote mark {mark}; see what it says" for size, mark in sizes.items() if mark)
    for series in [series for series in proposal.series if "torque_2_nm" in series.columns][:1]:
        others = (f'{name} is "{c.title}"' for name, c in series.columns.items() if c.meaning == OTHER_CLASS)
        yield f'torque_nm is the least favourable class, "{series.torque.title}"; {", ".join(others)}'
    if not any(record.keys() & {"n1_rpm", "service_factor"} for record in records):
        yield "the table does not say at which input speed its torques hold"
