"""The phrases of a page with their boxes, before they are put into lines."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from gearcat.ingest.read.frames import Frame, around
from gearcat.ingest.read.pdf.tight import cut_tight_columns
from gearcat.ingest.read.pdf.typeset import Char, box_of, phrases, raw_text, text_lines
from gearcat.schemas.cells import Box

_FIGURE = re.compile(r"[\d.,\s]*\d[\d.,\s]*(?:<su[bp]>.*|\W)?")
_SET_SOLID = 1.3  # font sizes from one line of a wrapped text to the next


@dataclass(frozen=True, eq=False)
class Piece:
    raw: str
    box: Box
    y: float  # of its line: the same for all upright pieces of one
    size: float
    turned: bool = False
    is_grid: bool = False  # stands for a whole ruled table

    @property
    def is_figure(self) -> bool:
        return bool(_FIGURE.fullmatch(self.raw))

    def shares_column(self, other: "Piece") -> bool:
        return min(self.box[2], other.box[2]) > max(self.box[0], other.box[0])


def upright_pieces(chars: Sequence[Char], rules: Sequence[Box]) -> list[Piece]:
    lines = text_lines(chars)
    upright = [rule for rule in rules if rule[1] != rule[3]]
    runs = [phrases(line.chars, [x for x, top, _, bottom in upright if top <= line.y <= bottom]) for line in lines]
    return [
        Piece(raw_text(run), box_of(run), line.y, max(char.size for char in run))
        for line, own in zip(lines, cut_tight_columns(runs), strict=True)
        for run in own
    ]


def turned_pieces(chars: Sequence[Char], own: Frame, page: Frame, shown_rules: Sequence[Box]) -> list[Piece]:
    """Text that stands upright in another frame than the page's. The lines of one that wraps are one piece."""
    rules = [own.upright(rule) for rule in shown_rules]
    wrapped: list[list[Piece]] = []
    for piece in upright_pieces(chars, rules):
        above = next((lines for lines in reversed(wrapped) if _continues(lines[-1], piece, rules)), None)
        if above is None:
            wrapped.append(above := [])
        above.append(piece)
    pieces = []
    for lines in wrapped:
        box = page.upright(own.shown(around([line.box for line in lines])))
        raw = "\n".join(line.raw for line in lines)
        pieces.append(Piece(raw, box, (box[1] + box[3]) / 2, lines[0].size, turned=True))
    return pieces


def by_line(pieces: Sequence[Piece]) -> list[list[Piece]]:
    """The upright pieces, line by line from the top."""
    lines: dict[float, list[Piece]] = {}
    for piece in sorted(pieces, key=lambda piece: (piece.y, piece.box[0])):
        if not piece.turned and not piece.is_grid:
            lines.setdefault(piece.y, []).append(piece)
    return list(lines.values())


def _continues(above: Piece, piece: Piece, rules: Sequence[Box]) -> bool:
    if not (0 < piece.y - above.y <= _SET_SOLID * piece.size and piece.shares_column(above)):
        return False
    x = (piece.box[0] + piece.box[2]) / 2
    ruled = any(above.y < top == bottom < piece.y and left <= x <= right for left, top, right, bottom in rules)
    return not ruled and not (above.is_figure and piece.is_figure)
