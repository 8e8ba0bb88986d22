"""Characters on a page to lines and phrases, with sub- and superscripts marked."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import groupby

from gearcat.schemas.cells import Box

# All in multiples of the font size.
_SAME_LINE = 0.22
WORD_GAP = 0.17
_PHRASE_GAP = 0.45
_SCRIPT_SIZE = 0.88
_SCRIPT_REACH = 0.7
_OVERPRINT = 0.2
_RAISED = (0.12, 0.65)  # a mark in full size stands this much above its word
_TOUCHING = 0.15

_MARK_CHARS = 4
_MARK = re.compile(r"\(?(?:\d\d?|\d,\d|[a-z]|[*†‡]+)\)?")


class Shows(Enum):
    """How much of a character a reader sees."""

    WHOLE = auto()
    PART = auto()
    TRACE = auto()  # too little to be taken for a character
    NOTHING = auto()  # it is covered, clipped or off the page
    BLANK = auto()  # it would not show anywhere: it is unpainted, white, transparent or tiny


@dataclass(slots=True, eq=False)
class Char:
    text: str
    left: float
    top: float
    right: float
    bottom: float
    turns: int = 0  # of the frame in which it stands upright, and has these coordinates
    font: str = ""
    run: int = 0  # the number of the operator that prints it
    sag: float = 0.0  # how far its box hangs below its glyph: some fonts state a descent of a whole line
    script: str = ""  # "sub" or "sup"
    shows: Shows = Shows.WHOLE
    contrast: float = 0.0  # with its ground, in 255ths
    is_piled: bool = False  # earlier text may stand on its spot
    doubt: str = ""

    @property
    def size(self) -> float:
        return self.bottom - self.top

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def glyph_box(self) -> Box:
        return self.left, self.top - self.sag, self.right, self.bottom - self.sag


@dataclass
class TextLine:
    y: float
    size: float
    chars: list[Char] = field(default_factory=list)


def text_lines(chars: Iterable[Char]) -> list[TextLine]:
    """Lines from the top down. Large type goes first, so that small type finds the word that it belongs to."""
    lines: list[TextLine] = []
    by_size = sorted(chars, key=lambda char: (-round(char.size * 2), char.y))
    sizes = groupby(by_size, key=lambda char: round(char.size * 2))
    runs = [run for _, same_size in sizes for level in _levels(same_size) for run in phrases(level)]
    hosts = _hosts_of_marks(runs)
    line_of: dict[Char, TextLine] = {}
    for run in sorted(runs, key=lambda run: run[0] in hosts):
        if host := hosts.get(run[0]):
            for char in run:
                char.script = "sup"
        line = line_of[host] if host in line_of else _line_for(run, lines)
        line.chars.extend(run)
        line_of[run[0]] = line_of[run[-1]] = line
    return sorted(lines, key=lambda line: line.y)


def phrases(chars: Iterable[Char], rules_x: Sequence[float] = ()) -> list[list[Char]]:
    """The characters of one line, cut at wide gaps, at double spaces and at vertical rules."""
    runs: list[list[Char]] = []
    last: Char | None = None
    spaces: list[Char] = []
    for char in sorted(chars, key=lambda char: char.left):
        if char.text.isspace():
            if not spaces or not _overprints(char, spaces[-1]):
                spaces.append(char)
            continue
        if last and _overprints(char, last):
            continue
        space = spaces[0] if len(spaces) == 1 else None
        if last is None or _parted(last, space, char, rules_x):
            runs.append([])
        elif space:
            runs[-1].append(space)
        runs[-1].append(char)
        last, spaces = char, []
    return runs


def raw_text(run: Sequence[Char]) -> str:
    """A phrase as the text readers would deliver it, such as "60<sub>m6</sub>"."""
    pieces = []
    previous: Char | None = None
    for script, group in groupby(run, key=lambda char: char.script):
        text = ""
        for char in group:
            gap = previous and char.left - previous.right > WORD_GAP * max(char.size, previous.size)
            text += (" " if gap else "") + char.text
            previous = char
        pieces.append(f"<{script}>{text.strip()}</{script}>" if script else text)
    return " ".join("".join(pieces).split())


def box_of(chars: Sequence[Char]) -> Box:
    return (
        round(min(char.left for char in chars), 1),
        round(min(char.top for char in chars), 1),
        round(max(char.right for char in chars), 1),
        round(max(char.bottom for char in chars), 1),
    )


def _overprints(char: Char, last: Char) -> bool:
    """Bold, faked by printing twice. The two of "ll" are narrow, but stand a whole width apart."""
    return char.text == last.text and char.left - last.left <= min(
        _OVERPRINT * char.size, 0.6 * (last.right - last.left)
    )


def _parted(last: Char, space: Char | None, char: Char, rules_x: Sequence[float]) -> bool:
    size = max(last.size, char.size)
    gap = char.left - last.right
    if char.script and not last.script and gap <= _SCRIPT_REACH * size:
        return False
    if space and gap > _PHRASE_GAP * size:  # a fixed-width font has wide spaces, but they fill their gap
        return gap - (space.right - space.left) > WORD_GAP * size
    return gap > _PHRASE_GAP * size or any(last.right - 0.3 <= x <= char.left + 0.3 for x in rules_x)


def _levels(chars: Iterable[Char]) -> list[list[Char]]:
    levels: list[list[Char]] = []
    for char in chars:
        if not levels or char.y - levels[-1][0].y > _SAME_LINE * char.size:
            levels.append([])
        levels[-1].append(char)
    return levels


def _hosts_of_marks(runs: Sequence[list[Char]]) -> dict[Char, Char]:
    """The marks that `_line_for` cannot tell by their small type after a word: by their first character, their host.

    These are raised in full size, or stand before a figure. One too low to part from its run is marked at once.
    """
    ends: dict[int, list[Char]] = defaultdict(list)
    starts: dict[int, list[Char]] = defaultdict(list)
    for run in runs:
        ends[int(run[-1].right)].append(run[-1])
        starts[int(run[0].left)].append(run[0])
        for index in range(max(1, len(run) - _MARK_CHARS), len(run)):
            if run[index].font == run[0].font and run[index].text.isdigit() and _is_raised(run[index], run[0]):
                for char in run[index:]:
                    char.script = "sup"
    hosts = {}
    for run in (run for run in runs if len(run) <= _MARK_CHARS and _MARK.fullmatch(raw_text(run))):
        first, last = run[0], run[-1]
        reach = range(-int(_TOUCHING * first.size) - 1, int(_TOUCHING * first.size) + 2)
        for host in (host for step in reach for host in ends.get(int(first.left) + step, ())):
            is_alike = _SCRIPT_SIZE * host.size < first.size < host.size / _SCRIPT_SIZE
            if is_alike and abs(first.left - host.right) <= _TOUCHING * host.size and _is_raised(first, host):
                hosts[first] = host
        for host in (host for step in reach for host in starts.get(int(last.right) + step, ())):
            is_small = first.size <= _SCRIPT_SIZE * host.size and host.text.isdigit()
            if is_small and abs(host.left - last.right) <= _TOUCHING * host.size and _is_raised(first, host):
                hosts[first] = host
    return hosts


def _is_raised(mark: Char, host: Char) -> bool:
    rise = host.y - mark.y - (host.sag - mark.sag) * (mark.font != host.font)
    return _RAISED[0] * host.size <= rise <= _RAISED[1] * host.size


def _line_for(run: list[Char], lines: list[TextLine]) -> TextLine:
    first = run[0]
    near = sorted(
        (line for line in lines if abs(line.y - first.y) < _SCRIPT_REACH * line.size),
        key=lambda line: abs(line.y - first.y),
    )
    for line in near:
        if first.size > _SCRIPT_SIZE * (line.size + 0.5):
            continue  # nothing in this line is large enough to carry it
        for host in line.chars:
            smaller = first.size <= _SCRIPT_SIZE * host.size
            if smaller and -0.2 * host.size <= first.left - host.right <= _SCRIPT_REACH * host.size:
                for char in run:
                    char.script = "sub" if first.y > host.y else "sup"
                return line
    if near and abs(near[0].y - first.y) <= _SAME_LINE * near[0].size:
        return near[0]
    lines.append(TextLine(first.y, first.size))
    return lines[-1]
