"""Marks the rows of a ratings sheet against the truth. A blank is never wrong."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import permutations
from typing import Any

from benchmarks.vendors.figures import Figure, Rating

Row = Mapping[str, Any]
RATIOS = ("ratio_nominal", "ratio")
COLUMNS = (*RATIOS, "n1_rpm", "n2_rpm", "torque_nm", "power_kw", "service_factor", "radial_load_n", "mass_kg")
DERIVED = 0.03  # how close a figure must be that the page implies but does not print


@dataclass(frozen=True)
class Truth:
    size: str
    figures: Mapping[str, Sequence[Figure]]  # any of a column's figures is right; an absent column is not marked
    is_required: bool = True  # a speed with a power and no printed torque may be left out, but not be wrong

    @classmethod
    def of(cls, rating: Rating) -> "Truth":
        implied = {"n1_rpm": [rating.n1_rpm], "n2_rpm": [rating.n2_rpm], "service_factor": [1]}
        implied["power_kw"] = [rating.input_kw, rating.output_kw]
        implied["torque_nm"] = [rating.torque_nm]
        figures = {name: [Figure(value, "", DERIVED) for value in implied.get(name, ())] for name in COLUMNS}
        figures |= rating.printed | {"ratio_nominal": rating.printed["ratio"]}
        return cls(rating.size, figures, is_required="torque_nm" in rating.printed)

    def __str__(self) -> str:
        shown = {name: figures for name, figures in self.figures.items() if figures and name != "ratio_nominal"}
        parts = (f"{name}={'/'.join(f'{f.value:.5g}' for f in figures)}" for name, figures in shown.items())
        return " ".join((self.size, *parts))

    def wrong_in(self, row: Row) -> list[str]:
        given = [name for name in COLUMNS if row.get(name) is not None and name in self.figures]
        return [name for name in given if not any(_same(row[name], figure) for figure in self.figures[name])]

    def has_ratio_of(self, row: Row) -> bool:
        return any(_same(row.get(name), figure) for name in RATIOS for figure in self.figures["ratio"])

    def is_named_in(self, names: Sequence[str]) -> bool:
        pattern = r"[\W_]*".join(re.findall(r"[^\W_]", self.size))
        return any(re.search(rf"(?<!\d){pattern}(?!\d)", name, re.IGNORECASE) for name in names)


@dataclass
class Marks:
    rows: int
    right: int = 0
    partial: int = 0  # of the right rows, those that leave a printed speed or power blank
    missing: list[str] = field(default_factory=list)
    wrong_torque: list[str] = field(default_factory=list)
    wrong_other: list[str] = field(default_factory=list)
    invented: list[str] = field(default_factory=list)


def mark(rows: Sequence[Row], truths: Sequence[Truth], *, sample: bool = False) -> Marks:
    """A right row has its size, ratio and torque, and no wrong value. Against a `sample`, other rows are ignored."""
    marks = Marks(sum(truth.is_required for truth in truths))
    right: dict[int, Row] = {}
    spoilt: set[int] = set()
    for row in rows:
        parts = [str(row[name]) for name in ("family", "size", "variant") if row.get(name) is not None]
        names = [" ".join(order) for order in permutations(parts)]
        has_ratio, has_torque = any(row.get(n) is not None for n in RATIOS), row.get("torque_nm") is not None
        wrong = {k: truth.wrong_in(row) for k, truth in enumerate(truths) if truth.has_ratio_of(row) or not has_ratio}
        named = [k for k in wrong if truths[k].is_named_in(names)]
        if sample:
            named = [k for k in named if has_ratio and not _is_other_speed(row, wrong[k])]
        found = named or [k for k in wrong if not sample and "torque_nm" not in wrong[k]]
        if not found:
            marks.invented += [] if sample else [_shown(row)]
            continue
        best = min(found, key=lambda k: ("n1_rpm" in wrong[k], len(wrong[k]), "torque_nm" in wrong[k], k in right))
        if faults := wrong[best] + ["size"] * (not named and row.get("size") is not None):
            kind = marks.wrong_torque if "torque_nm" in faults else marks.wrong_other
            kind.append(f"{', '.join(faults)}: {_shown(row)}; truth {truths[best]}")
            spoilt.add(best)
        elif named and has_ratio and has_torque:
            right[best] = row
    for k, truth in enumerate(truths):
        if not truth.is_required:
            continue
        if k in right and k not in spoilt:
            marks.right += 1
            printed = [n for n in ("n1_rpm", "n2_rpm", "power_kw") if any(f.text for f in truth.figures.get(n, ()))]
            marks.partial += any(right[k].get(name) is None for name in printed)
        elif k not in spoilt:
            marks.missing.append(str(truth))
    return marks


def _is_other_speed(row: Row, wrong: Sequence[str]) -> bool:
    """A sample need not hold every input speed; a wrong n1 beside the right n2 is a fault, though."""
    if row.get("n1_rpm") is None:
        return "n2_rpm" in wrong
    return "n1_rpm" in wrong and (row.get("n2_rpm") is None or "n2_rpm" in wrong)


def _same(value: object, figure: Figure) -> bool:
    try:
        return abs(float(str(value)) - figure.value) <= figure.tolerance * figure.value
    except ValueError:
        return False


def _shown(row: Row) -> str:
    names = ("family", "size", "variant", *COLUMNS, "status", "source")
    return " ".join(f"{name}={row[name]}" for name in names if row.get(name) is not None)
