"""Turns a header of one or several levels into lanes: where each field's figures stand."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from gearcat.ingest.read.page import SET_SOLID, Layout, Line, Word
from gearcat.ingest.table_spec import TableSpec

_MAX_LEVELS = 5


class AlignmentError(Exception):
    """The table is there, but which figure means what cannot be told."""


@dataclass(eq=False)
class Lane:
    """One printed column. It has no fields if the profile does not know it."""

    title: Word
    fields: list[str] = field(default_factory=list)
    context: dict[str, Word] = field(default_factory=dict)  # keys that its headers give, such as the size

    @property
    def meaning(self) -> tuple[str, ...]:
        """The same for this column under a header that is repeated on the next page."""
        return (*self.fields, *(word.text for word in self.context.values()))


@dataclass(frozen=True)
class Header:
    lanes: list[Lane]
    anchor: Line
    first: int  # its first line, and the line after its last
    end: int
    missing: list[str]


def read_header(lines: Sequence[Line], anchor: int, spec: TableSpec) -> Header:
    above, below = _levels(lines, anchor, -1), _levels(lines, anchor, +1)
    # The anchor's own line goes first, so that it wins where two levels carry the same word.
    words = list(dict.fromkeys(word for index in (anchor, *below, *above) for word in lines[index].words))
    lanes: dict[Word, Lane] = {}
    missing = []
    for name, column in spec.fields.items():
        if not column.header:
            continue
        matches = [(word, match) for word in words if (match := _matched(column.header, word))]
        matches = [(word, match) for n, (word, match) in enumerate(matches) if not _under(word, matches[:n])]
        if not matches and column.key:
            raise AlignmentError(f"its header has no column for {name}")
        if not matches and not column.skip and not column.drifts:
            missing.append(name)
        for word, match in matches if column.grouped or column.header.groupindex else matches[:1]:
            lanes.setdefault(word, Lane(word, context=_captured(word, match))).fields.append(name)
    if not lanes:
        raise AlignmentError("no column of its header is known")
    known = sorted(lanes.values(), key=lambda lane: lane.title.span)
    if spec.groups:
        matches = [(word, match) for word in words if word not in lanes and (match := _matched(spec.groups, word))]
        # A column that stands once before several groups serves them all.
        printed = Counter(lane.fields[0] for lane in known)
        grouped = [
            lane
            for lane in known
            if spec.fields[lane.fields[0]].grouped and printed[lane.fields[0]] >= min(2, len(matches))
        ]
        _share_out(grouped, [_captured(*pair) for pair in sorted(matches, key=lambda pair: pair[0].span)])
    meanings: set[tuple[str, ...]] = set()
    for lane in known:
        if lane.meaning in meanings:  # a misread header: which key its figures belong to is unknown
            lane.fields, lane.context = [], {}
        meanings.add(lane.meaning)
    unknown = [
        Lane(word)
        for word in lines[anchor].words
        if word.span[0] >= known[0].title.span[1] and not any(word.overlaps(lane.title) for lane in known)
    ]
    ordered = sorted(known + unknown, key=lambda lane: lane.title.span)
    return Header(ordered, lines[anchor], min([anchor, *above]), max([anchor, *below]) + 1, missing)


def _matched(pattern: re.Pattern[str], word: Word) -> re.Match[str] | None:
    """Without its footnote mark, unless the profile expects that."""
    return pattern.fullmatch(word.unmarked().text) or pattern.fullmatch(word.text)


def _under(word: Word, earlier: Sequence[tuple[Word, re.Match[str]]]) -> bool:
    return any(word.overlaps(other) for other, _ in earlier)


def _levels(lines: Sequence[Line], anchor: int, step: int) -> list[int]:
    """The further header lines above or below the anchor: those next to it that hold no figure."""
    levels: list[int] = []
    inner = lines[anchor]
    index = anchor + step
    while inner.layout is not Layout.WORDS and 0 <= index < len(lines) and len(levels) < _MAX_LEVELS:
        line = lines[index]
        adjacent = line.follows(inner) if step > 0 else inner.follows(line)
        if not line.in_margin or (adjacent and line.place.page == inner.place.page):
            if line.figures or not adjacent:
                break
            # Below the anchor, only wrapped header text is set this close; anything else is a row of the body.
            if step > 0 and not (line.layout is Layout.FREE and 0 < line.y - inner.y <= SET_SOLID * line.font_size):
                break
            levels.append(index)
            inner = line
        index += step
    return levels


def _captured(word: Word, match: re.Match[str]) -> dict[str, Word]:
    return {name: word.part(text) for name, text in match.groupdict().items() if text}


def _share_out(lanes: Sequence[Lane], groups: Sequence[dict[str, Word]]) -> None:
    """Gives each group header an equal share of the lanes. Extractors lose spans, but not the order."""
    if not groups or not lanes or len(lanes) % len(groups):
        raise AlignmentError(f"{len(lanes)} columns do not divide among {len(groups)} group headers")
    share = len(lanes) // len(groups)
    for number, group in enumerate(groups):
        its_lanes = lanes[number * share : (number + 1) * share]
        alike = [lane.fields for lane in its_lanes] == [lane.fields for lane in lanes[:share]]
        if not alike or len({lane.meaning for lane in its_lanes}) < share:
            raise AlignmentError("the columns under its group headers differ")
        for lane in its_lanes:
            lane.context.update(group)
