"""Meanings, lessons and verdicts, in the words of the teaching page."""

from collections.abc import Sequence
from typing import NamedTuple

from gearcat.schemas.layouts import PageLayout, TableLayout
from gearcat.schemas.lessons import NOT_PRINTED, Act, Lesson

# Each with the short form that labels it on the page.
_MEANINGS = {
    "size": ("Size", "size"), "ratio": ("Exact ratio", "i"), "ratio_nominal": ("Nominal ratio", "iN"),
    "n1_rpm": ("Input speed", "n1"), "n2_rpm": ("Output speed", "n2"), "torque_nm": ("Rated output torque", "M2"),
    "torque_second_unit": ("Same torque in another unit", "M2′"), "power_kw": ("Power", "P"),
    "torque_other_class": ("Torque of another class", "M2″"), "service_factor": ("Service factor", "SF"),
    "radial_load_n": ("Radial load", "Fr"), "mass_kg": ("Mass", "kg"), "none": ("Leave it out", ""),
}  # fmt: skip
_STORED_UNITS = {"n1_rpm": "rpm", "n2_rpm": "rpm", "torque_nm": "Nm", "power_kw": "kW", "radial_load_n": "N"}


class Tally(NamedTuple):
    rows: int
    doubtful: int  # of those
    left_out: int
    questions: int

    @property
    def verdict(self) -> str:
        left_out = f", {self.left_out} left out" * bool(self.left_out)
        return f"{count(self.rows, 'rating')}, {self.doubtful or 'none'} in doubt{left_out}"


def meaning(name: str) -> str:
    return _MEANINGS[name][0] if name in _MEANINGS else name.replace("_", " ").capitalize()


def symbol(name: str) -> str:
    return _MEANINGS[name][1] if name in _MEANINGS else name.replace("_", " ")


def heading(name: str) -> str:
    """Of a stored column."""
    if name not in _MEANINGS and name.endswith("_nm"):  # a second unit, or another class
        return f"{symbol(name.removesuffix('_nm'))} Nm"
    return f"{symbol(name)} {_STORED_UNITS.get(name, '')}".strip()


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def tally(pages: Sequence[PageLayout]) -> Tally:
    return tally_of([table for page in pages for table in page.tables])


def tally_of(tables: Sequence[TableLayout]) -> Tally:
    """A question counts once for its layout."""
    rows = sum(table.stored_rows for table in tables)
    left_out = sum(max(0, table.rows - table.stored_rows) for table in tables)
    questions = {question for table in tables for question in table.questions}
    return Tally(rows, rows - sum(table.sound_rows for table in tables), left_out, len(questions))


def remarks(table: TableLayout) -> list[str]:
    """Its suspects, and the findings that do not repeat a problem."""
    findings = (finding for finding in table.findings if not any(problem in finding for problem in table.problems))
    return list(dict.fromkeys((*(doubt.text for doubt in table.doubts), *findings)))


def lesson(taught: Lesson) -> str:
    column, what = f"“{taught.header or taught.column}”", meaning(taught.meaning)
    if taught.action is Act.STATE:
        value = "not printed" if taught.value == NOT_PRINTED else taught.value
        scope = f" of {column}" if taught.header or taught.column else ""
        what = "Ratios" if taught.meaning == "ratio" else what
        return f"{what}{scope}: " + (f"from texts like “{taught.like}”" if taught.like else value)
    return {
        Act.MARK: f"A table is marked at “{taught.anchor}”",
        Act.TURN: "Rows and columns are swapped",
        Act.SPLIT: f"{column} is split",
        Act.JOIN: f"{column} is joined with the next",
        Act.MEAN: f"{column}: {what.lower()} {taught.unit}",
        Act.ROLE: f"A table's role: {what.lower()}",
    }[taught.action]
