"""Finds the tables of a page by the alignment of their figures."""

import re
from collections.abc import Iterator, Sequence
from statistics import median

from gearcat.ingest.read.page import Page
from gearcat.ingest.tables.captions import captions_of, size_in
from gearcat.ingest.tables.columns import cluster, with_decimal_marks
from gearcat.ingest.tables.grid import LINES_ABOVE, Column, Grid, Words
from gearcat.ingest.vocabulary import said

_LEAST_FIGURES = 2  # of a row; one more in the margin, where a page number stands beside a year
_LEAST_FIGURE_SHARE = 0.25  # of a row's words
_LEAST_ROWS = 3  # fewer are a table only under a header that names a ratio, or at the top of a page
_HEADER_LINES = 6  # above the first row
_LABEL_WORDS = 2  # as in "Output torque", "Nm"; a line that names more is a header
_LEAD_WORDS = 3  # at the start of a line, where its label stands
_TITLE_CHARS = 12  # a longer text is no symbol or unit
_DRAWING_CHARS = 2
_FULL_SHARE = 0.6  # of the rows, in which a column of keys has a figure
_NEXT_LINE = 2  # font sizes
_HEADLINE_SIZE = 2  # times the size of the figures: a heading or a picture
_WHOLE_NUMBER = re.compile(r"\d+(?:[ .,]\d{3})*")


def aligned_grids(page: Page, lines: Sequence[Words]) -> Iterator[Grid[Column]]:
    """Each run of rows as columns. Their headers still stand in the lines above."""
    above: list[Words] = []
    rows = {id(line) for line in lines if _is_row(line)}
    for number, (before, run) in enumerate(_runs(lines, rows)):
        above += before
        columns = cluster(word for line in run if id(line) in rows for word in line)
        while len(run) > 2 and _is_line_of_keys(run[0], sum(id(line) in rows for line in run), columns, above):
            start = next((index for index in range(1, len(run)) if id(run[index]) in rows), len(run))
            above, run = above + run[:start], run[start:]
            columns = cluster(word for line in run if id(line) in rows for word in line)
        names_ratio = any("ratio" in said(word).named for line in above[-_HEADER_LINES:] for word in line)
        may_go_on = not number and all(line[0].in_margin for line in above) and len(columns) > _LEAST_FIGURES
        are_subscripts = all(len(word.digits) <= 1 for line in run for word in line)  # that OCR set on their own line
        is_short = sum(id(line) in rows for line in run) < _LEAST_ROWS
        if is_short and (are_subscripts or not (names_ratio or may_go_on)):
            above += run
        elif columns:
            loose = [word for line in run if id(line) not in rows for word in line]
            columns = with_decimal_marks(_with_loose_words(columns, _without_headings(loose, above)))
            yield Grid(page, columns, above[-LINES_ABOVE:], notes=[word for word in loose if not word.digits])
            above = []


def one_grid(page: Page, above: Sequence[Words], lines: Sequence[Words]) -> Iterator[Grid[Column]]:
    """Lines that are known to be one table. Its header ends above the first line that is half figures."""
    start = next((at for at, line in enumerate(lines) if 2 * sum(bool(word.digits) for word in line) >= len(line)), 0)
    rows = [line for line in lines[start:] if any(word.digits for word in line)]
    if columns := cluster(word for line in rows for word in line):
        loose = [word for line in lines[start:] if line not in rows for word in line]
        columns = with_decimal_marks(_with_loose_words(columns, loose))
        yield Grid(page, columns, [*above, *lines[:start]][-LINES_ABOVE:], notes=loose)


def _is_row(line: Words) -> bool:
    figures = sum(bool(word.digits) for word in line)
    figures += bool(figures) and any(word.listed for word in line)
    if figures < _LEAST_FIGURES + line[0].in_margin or figures < _LEAST_FIGURE_SHARE * len(line):
        return False
    if not line[0].digits and any(word.plain == "i" for word in line[:_LEAD_WORDS]):
        return False
    # Figures in a header are sizes or speeds. A row may have a label, such as "Output torque".
    labels = [said(word) for word in line if said(word).quantities and not captions_of(word) and len(word.plain) > 1]
    names_key = any(label.quantities & {"ratio", "size", "speed"} and "output" not in label.marks for label in labels)
    return not names_key and len(labels) <= _LABEL_WORDS


def _is_header(line: Words) -> bool:
    texts = [word for word in line if not word.digits and not word.is_dash and not captions_of(word)]
    if len({word.plain for word in texts}) == 1 and all(said(word).quantities <= {"other"} for word in texts):
        return False  # a heading such as "2-stage", in each of the tables that stand side by side
    naming = sum(bool(said(word).quantities - {"other"}) for word in texts)
    quantities = {name for word in texts for name in said(word).quantities}
    has_cells = any(word.digits or word.is_dash for word in line)
    if has_cells and naming == len(texts) <= _LABEL_WORDS and quantities <= {"torque", "power", "force"}:
        return False  # a labelled row with hardly any figures
    is_title = naming == 1 and (len(texts[0].plain) > _TITLE_CHARS or any("ratio" in said(w).nouns for w in texts))
    return len(texts) > _LABEL_WORDS or naming > 1 or is_title


def _is_drawing(line: Words, row: Words) -> bool:
    """Single letters to the right of a row's figures."""
    right = max((word.right for word in row if word.digits and "?" not in word.raw), default=row[-1].right)
    return all(word.left > right and len(word.plain.strip("?")) <= _DRAWING_CHARS for word in line)


def _runs(lines: Sequence[Words], rows: set[int]) -> Iterator[tuple[list[Words], list[Words]]]:
    """The lines before each run of rows, and the run with the headings in it."""
    before: list[Words] = []
    run: list[Words] = []
    pending: list[Words] = []
    for line in lines:
        last = (pending or run or [line])[-1]
        starts_region = line[0].y < last[0].y - last[0].size
        if run and (starts_region or (id(line) not in rows and _is_header(line) and not _is_drawing(line, run[-1]))):
            last_row = _short_last_row(run, pending)
            yield before, run + last_row
            run, pending = [], pending[len(last_row) :]
        if id(line) not in rows:
            pending.append(line)
        elif run:
            run, pending = [*run, *pending, line], []
        else:
            before, run, pending = pending, [line], []
    if run:
        yield before, run + _short_last_row(run, pending)


def _short_last_row(run: Sequence[Words], pending: Sequence[Words]) -> list[Words]:
    """A last row may have just one figure."""
    last = run[-1][0]
    return [
        line
        for line in pending[:1]
        if line[0].digits and not line[0].in_margin and 0 < line[0].y - last.y < _NEXT_LINE * last.size
    ]


def _is_line_of_keys(first: Words, rows: int, columns: Sequence[Column], above: Sequence[Words]) -> bool:
    """Whether the first row is one of sizes, speeds or hours: whole numbers, and none in the first full column."""
    filled = (column for column in columns if len(column.cells) >= _FULL_SHARE * (rows - 1))
    full = next(filter(_is_lead, filled), None)
    if not full or not all(_WHOLE_NUMBER.fullmatch(word.digits) for word in first if word.digits):
        return False
    over = [said(word) for line in above[-4:] for word in line if word.x > full.right]
    announced = any("size" in text.nouns or "class" in text.marks or "speed" in text.quantities for text in over)
    stands_apart = any(len(column.cells) == 1 and column.cells[0] in first for column in columns[1:])
    return (announced or stands_apart) and not full.beside(first[0]) and first[0].left > full.right


def _is_lead(column: Column) -> bool:
    """Figures, or labels that name the quantity of each row."""
    return column.is_numeric or 2 * sum(bool(said(cell).quantities) for cell in column.cells) > len(column.cells)


def _without_headings(loose: Words, above: Sequence[Words]) -> Words:
    """Designations on lines of their own head the rows below them, if the first stands over the first row."""
    sizes = [word for word in loose if any(caption.kind == "size" for caption in captions_of(word))]
    first = [word for line in above[-1:] if len(line) == 1 for word in line if size_in(word.plain) == word.plain]
    return [word for word in loose if not (word in sizes and any(map(word.overlaps, first)))]


def _with_loose_words(columns: Sequence[Column], words: Words) -> list[Column]:
    """A label in the middle of its block may stand between two rows."""
    size = median(cell.size for column in columns for cell in column.cells[:3])
    placed = list(columns)
    for word in (word for word in words if word.size <= _HEADLINE_SIZE * size):
        met = [column for column in placed if column.meets(word)]
        if not met:
            placed.append(Column([word], word.left, word.right))
        elif len(met) == 1 and not met[0].beside(word) and (word.digits or not met[0].is_numeric):
            cells = sorted([*met[0].cells, word], key=lambda cell: cell.y)
            placed[placed.index(met[0])] = Column(cells, met[0].left, met[0].right)
    return sorted(placed, key=lambda column: column.left)
