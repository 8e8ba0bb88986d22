"""One page of a born-digital PDF as the words and rules that a reader sees."""

from collections.abc import Sequence
from statistics import mode

from gearcat.ingest.read.frames import Frame
from gearcat.ingest.read.leaves import Leaf
from gearcat.ingest.read.page import Origin, Page, lines_of
from gearcat.ingest.read.pdf.content import Content, Segment, read_content
from gearcat.ingest.read.pdf.glyphs import weigh_chars
from gearcat.ingest.read.pdf.ink import Ink, ink_of
from gearcat.ingest.read.pdf.lattices import find_lattices
from gearcat.ingest.read.pdf.spacing import close_letter_spacing
from gearcat.ingest.read.pdf.streams import without_fine_drawing
from gearcat.ingest.read.pdf.strikes import find_strikes, without_struck
from gearcat.ingest.read.pdf.tokens import Places, Token, tokens_of
from gearcat.ingest.read.pdf.typeset import Char
from gearcat.ingest.read.pdf.visibility import hidden_cells, sort_out
from gearcat.ingest.read.pdf.watermarks import without_watermarks
from gearcat.ingest.read.pdf.words import turned_words, upright_words

_LEAST_TABLE = 3  # rows, and figures in each
_DIGIT_WEIGHT = 4  # against a letter: headers may be turned, but figures stand as their table does
_QUOTED = 6  # figures, in a complaint

_Text = dict[Frame, list[Char]]


def read_page(data: bytes) -> Leaf:
    """Of a PDF of one page."""
    content = read_content(without_fine_drawing(data))
    if not content.chars:
        return Leaf()
    with ink_of(data, content.frames[0].width_pt) as ink:
        content.rules = list(filter(ink.shows_rule, dict.fromkeys(content.rules)))
        content.shading = list(filter(ink.shows_shading, dict.fromkeys(content.shading)))
        text, complaints = _text_that_counts(content, ink)
    frames = _frames(text)
    turned = [frame for frame in text if frame not in frames]
    return Leaf(
        tuple(_page(content, text, frame, turned if frame is frames[0] else []) for frame in frames), complaints
    )


def _text_that_counts(content: Content, ink: Ink) -> tuple[_Text, tuple[str, ...]]:
    """Also takes the lines that strike text out from among the rules."""
    weigh_chars(content, ink)
    frames = [content.frames[turns] for turns in sorted({char.turns for char in content.chars})]
    close_letter_spacing(content.chars, {frame.turns: list(map(frame.upright, content.rules)) for frame in frames})
    main = content.frames[mode(char.turns for char in content.chars)]
    tokens = without_watermarks(tokens_of(content.chars), content.frames, main)
    kept: list[Token] = []
    hidden_figures: list[Token] = []
    struck_figures: list[Token] = []
    for frame in frames:
        stand_ins = [(kind, frame.upright(box)) for kind, box in content.stand_ins]
        shown, hidden = sort_out([token for token in tokens if token.turns == frame.turns], stand_ins)
        hidden_figures += hidden_cells(shown, hidden)
        places = Places(shown)
        struck = _struck(places, content, frame, ink)
        struck_figures += filter(places.is_cell, struck)
        kept += without_struck(places, struck)
    chars = _with_their_spaces(content.chars, kept)
    text = {frame: upright for frame in frames if (upright := [char for char in chars if char.turns == frame.turns])}
    return text, (
        *_complaint("figures that do not show in a table were left out", hidden_figures),
        *_complaint("figures that are struck out are not used", struck_figures),
    )


def _struck(places: Places, content: Content, frame: Frame, ink: Ink) -> list[Token]:
    def upright(line: Segment) -> Segment:
        return *frame.upright(line[:2] * 2)[:2], *frame.upright(line[2:] * 2)[:2]

    def shows(line: Segment) -> bool:
        return ink.shows_stroke((*frame.unturned(line[:2] * 2)[:2], *frame.unturned(line[2:] * 2)[:2]))

    lines = {upright(line): line for line in (*content.rules, *content.strokes)}
    struck = find_strikes(places, list(lines), shows)
    strikes = {lines[line] for line in struck.lines}
    content.rules = [rule for rule in content.rules if rule not in strikes]
    return struck.tokens


def _with_their_spaces(painted: Sequence[Char], tokens: Sequence[Token]) -> list[Char]:
    """A space has no ink, so it goes with the character before it."""
    kept = {char for token in tokens for char in token.chars}
    chars, is_kept = [], False
    for char in painted:
        if is_kept := char in kept or (is_kept and char.text.isspace()):
            chars.append(char)
    return chars


def _complaint(what: str, figures: Sequence[Token]) -> list[str]:
    quoted = " ".join(token.text for token in figures[:_QUOTED]) + " …" * (len(figures) > _QUOTED)
    return [f"{what}: {quoted}"] if figures else []


def _frames(text: _Text) -> list[Frame]:
    """The way that most of the page reads, and any other in which a whole table is set."""

    def weight(frame: Frame) -> int:
        return sum(_DIGIT_WEIGHT if char.text.isdigit() else 1 for char in text[frame])

    def has_table(frame: Frame) -> bool:
        lines = lines_of(upright_words(text[frame], frame, []))
        return sum(sum(bool(word.digits) for word in line.words) >= _LEAST_TABLE for line in lines) >= _LEAST_TABLE

    frames = sorted(text, key=weight, reverse=True)
    return [*frames[:1], *filter(has_table, frames[1:])]


def _page(content: Content, text: _Text, frame: Frame, turned: list[Frame]) -> Page:
    words = upright_words(text[frame], frame, content.rules)
    for other in turned:
        words += turned_words(text[other], other, frame, content.rules)
    edges = tuple(edge for edge in map(frame.upright, content.rules + content.shading) if edge[1] == edge[3])
    lattices = find_lattices([frame.upright(rule) for rule in content.rules], words)
    coloured = (frame.upright(rule) for rule in content.rules if rule in content.coloured)
    level = tuple(rule for rule in coloured if rule[1] == rule[3])
    return Page(lines_of(words), Origin.PRINT, edges, tuple(lattices), frame.upright_height_pt, coloured_rules=level)
