"""Characters on a page to lines and phrases, with sub- and superscripts marked."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from gearcat.schemas.cells import Box

# All in multiples of the font size.
_SAME_LINE = 0.22
WORD_GAP = 0.17
_PHRASE_GAP = 0.45
_SCRIPT_SIZE = 0.88
_SCRIPT_REACH = 0.7
_OVERPRINT = 0.2


@dataclass(slots=True)
class Char:
    text: str
    left: float
    top: float
    right: float
    bottom: float
    script: str = ""  # "sub" or "sup"

    @property
    def size(self) -> float:
        return self.bottom - self.top

    @property
    def y(self) -> float:
        return (self.top + self.bottom) / 2


@dataclass
class TextLine:
    y: float
    size: float
    chars: list[Char] = field(default_factory=list)


def text_lines(chars: Iterable[Char]) -> list[TextLine]:
    """Lines from the top down. Large type goes first, so that small type finds the word that it belongs to."""
    lines: list[TextLine] = []
    by_size = sorted(chars, key=lambda char: (-round(char.size * 2), char.y))
    for _, same_size in groupby(by_size, key=lambda char: round(char.size * 2)):
        for level in _levels(same_size):
            for run in phrases(level):
                _line_for(run, lines).chars.extend(run)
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
    if char.script and not last.script:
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
