"""One page of a born-digital PDF as words and rules."""

import io
import logging

import pdfplumber

from gearcat.ingest.read.frames import Frame
from gearcat.ingest.read.leaves import Leaf
from gearcat.ingest.read.page import Origin, Page, lines_of
from gearcat.ingest.read.pdf.content import Content, read_content
from gearcat.ingest.read.pdf.ink import Ink
from gearcat.ingest.read.pdf.lattices import find_lattices
from gearcat.ingest.read.pdf.words import turned_words, upright_words

_LEAST_TABLE = 3  # rows, and figures in each
_DIGIT_WEIGHT = 4  # against a letter: headers may be turned, but figures stand as their table does

# It logs every oddity of a file, which tells a user nothing.
logging.getLogger("pdfminer").setLevel(logging.CRITICAL)


def read_page(data: bytes) -> Leaf:
    """Of a PDF of one page."""
    with pdfplumber.open(io.BytesIO(data)) as document:
        content = read_content(document.pages[0])
    if content.chars and (content.rules or content.shading):
        ink = Ink(data, content.width_pt)
        content.rules = list(filter(ink.shows_rule, dict.fromkeys(content.rules)))
        content.shading = list(filter(ink.shows_shading, dict.fromkeys(content.shading)))
    frames = _frames(content)
    turned = [frame for frame in content.chars if frame not in frames]
    return Leaf(tuple(_page(content, frame, turned if frame is frames[0] else []) for frame in frames))


def _frames(content: Content) -> list[Frame]:
    """The way that most of the page reads, and any other in which a whole table is set."""

    def weight(frame: Frame) -> int:
        return sum(_DIGIT_WEIGHT if char.text.isdigit() else 1 for char in content.chars[frame])

    def has_table(frame: Frame) -> bool:
        lines = lines_of(upright_words(content.chars[frame], frame, []))
        return sum(sum(bool(word.digits) for word in line.words) >= _LEAST_TABLE for line in lines) >= _LEAST_TABLE

    frames = sorted(content.chars, key=weight, reverse=True)
    return [*frames[:1], *filter(has_table, frames[1:])]


def _page(content: Content, frame: Frame, turned: list[Frame]) -> Page:
    words = upright_words(content.chars[frame], frame, content.rules)
    for other in turned:
        words += turned_words(content.chars[other], other, frame, content.rules)
    edges = tuple(edge for edge in map(frame.upright, content.rules + content.shading) if edge[1] == edge[3])
    lattices = find_lattices([frame.upright(rule) for rule in content.rules])
    return Page(lines_of(words), Origin.PRINT, edges, tuple(lattices), frame.upright_height_pt)
