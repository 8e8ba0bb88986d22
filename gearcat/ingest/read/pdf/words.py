"""The characters of a page as words, upright or turned."""

from collections.abc import Sequence
from dataclasses import replace

from gearcat.ingest.read.frames import Frame, around
from gearcat.ingest.read.page import Word
from gearcat.ingest.read.pdf.tight import cut_tight_columns
from gearcat.ingest.read.pdf.typeset import Char, box_of, phrases, raw_text, text_lines
from gearcat.schemas.cells import Box, Place

_MISSING_SAG = 0.25  # of the font size
_SET_SOLID = 1.3  # font sizes from one line of a wrapped text to the next


def upright_words(chars: Sequence[Char], frame: Frame, shown_rules: Sequence[Box]) -> list[Word]:
    lines = text_lines(chars)
    down = [rule for rule in map(frame.upright, shown_rules) if rule[1] != rule[3]]
    runs = [phrases(line.chars, [x for x, top, _, bottom in down if top <= line.y <= bottom]) for line in lines]
    return [
        _word(raw_text(run), box_of(run), frame, line.y, max(char.size for char in run), _doubt(run), _sag(run))
        for line, line_runs in zip(lines, cut_tight_columns(runs), strict=True)
        for run in line_runs
    ]


def turned_words(chars: Sequence[Char], frame: Frame, page: Frame, shown_rules: Sequence[Box]) -> list[Word]:
    """Text that stands upright in another frame than the page's. The lines of one that wraps are one word."""
    rules = [frame.upright(rule) for rule in shown_rules]
    wrapped: list[list[Word]] = []
    for word in upright_words(chars, frame, shown_rules):
        above = next((lines for lines in reversed(wrapped) if _continues(lines[-1], word, rules)), None)
        if above is None:
            wrapped.append(above := [])
        above.append(word)
    words = []
    for lines in wrapped:
        box = page.upright(frame.shown(around([line.box for line in lines])))
        word = _word(
            "\n".join(line.raw for line in lines), box, page, (box[1] + box[3]) / 2, lines[0].size, _doubt(lines)
        )
        words.append(replace(word, is_turned=True))
    return words


def _word(raw: str, box: Box, frame: Frame, y: float, size: float, doubt: str, sag: float = 0.0) -> Word:
    inked = box[0], round(box[1] - sag, 1), box[2], round(box[3] - sag, 1)
    return Word(raw, Place("", box=frame.shown(inked)), (box[0], box[2]), y, size, (box[1], box[3]), doubt=doubt)


def _sag(run: Sequence[Char]) -> float:
    """Only where a font's boxes miss its glyphs, so that an outline on the page would too."""
    sag = min(char.sag for char in run)
    return sag if sag > _MISSING_SAG * run[0].size else 0.0


def _doubt(parts: Sequence[Char | Word]) -> str:
    return next((part.doubt for part in parts if part.doubt), "")


def _continues(above: Word, word: Word, rules: Sequence[Box]) -> bool:
    if not (0 < word.y - above.y <= _SET_SOLID * word.size and word.overlaps(above)):
        return False
    ruled = any(above.y < top == bottom < word.y and left <= word.x <= right for left, top, right, bottom in rules)
    return not ruled and not (above.digits and word.digits)
