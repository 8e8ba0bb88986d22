"""What the captions around a table state for the rows of one series: their size, input speed and motor power."""

import re
from collections.abc import Sequence
from statistics import median

from gearcat.ingest.meaning.inferred.naming import RATIOS, NamedColumn, having
from gearcat.ingest.meaning.inferred.series import Series
from gearcat.ingest.meaning.laws import quotient, value
from gearcat.ingest.read.page import Notation, Page, Word
from gearcat.ingest.records import Record
from gearcat.ingest.tables.captions import Caption, captions_of, is_stacked
from gearcat.ingest.tables.grid import Words
from gearcat.ingest.tables.spans import repeating_runs, run_under
from gearcat.ingest.vocabulary import fold, said
from gearcat.schemas.numbers import numbers_in

_NO_CONDITION = re.compile(r"[<>≤≥]|\b(?:up to|above|below|over|under|other|bis|uber|example|beispiel|consult)\b")
_SAME_SPEED = 0.02  # between a stated input speed and n2 · i
_AS_LARGE = 0.85
DERIVED = "not printed: it is n2 · i"
_ROUND_SPEEDS_RPM = (100, 50, 10, 5)
_ROWS_TO_DERIVE, _NEARLY_ALL = 3, 0.8
_COMPUTING = 0.003  # vendors compute with ratios that have more digits than they print


def size_word(size: str, printed: Word) -> Word:
    return Word(size, printed.place, y=printed.y, parts=(size, size, printed.footnote))


def word_of(caption: Caption) -> Word:
    if caption.kind == "size":
        return size_word(caption.value, caption.word)
    numbers = numbers_in(caption.value) if caption.kind == "n1_rpm" else ()
    notation = Notation(numbers[0].decimal_mark if numbers else "", caption.unit.scale)
    return Word(
        caption.value,
        caption.word.place,
        y=caption.word.y,
        doubt=caption.word.doubt,
        notation=notation,
        basis=caption.word.basis,
    )


def stated_for(series: Series, rows: Words) -> list[Record]:
    """For each row: the title first, then the header, then the headings between the rows above it."""
    grid = series.grid
    captions = _captions_over(series)
    between = [caption for caption in captions if not grid.is_transposed and caption.word.y >= grid.top]
    in_title = [caption for caption in captions if caption not in between]
    if frequency := series.captions.get("hz"):  # a speed in the title is that of one frequency only
        in_title = [caption for caption in in_title if caption.kind != "n1_rpm"]
        in_title += _speed_at(frequency, words_near(series))
    in_title, between = ([c for c in some if c.kind not in series.stated] for some in (in_title, between))
    in_title += filter(None, series.stated.values())
    waiting = [*in_title, *series.captions.values(), *between]
    stated: Record = {}
    last_size: Caption | None = None
    records = []
    for row in rows:
        while waiting and (waiting[0] not in between or waiting[0].word.y <= row.y + 1):
            caption = waiting.pop(0)
            if caption.kind == "size":
                stated["size"], last_size = _size(caption, last_size, series), caption
            elif caption.kind == "n1_rpm" or (
                caption.kind == "power_kw" and (series.is_of_motors or "power_kw" in series.stated)
            ):
                stated[caption.kind] = word_of(caption)
        records.append(dict(stated))
    return records


def words_near(series: Series) -> Words:
    """Those of its page; a text is too long for that."""
    return series.grid.page.words if series.grid.page.number else series.grid.titles


def speed_of_page(series: Series, records: Sequence[Record], heading: Words) -> Caption | None:
    """One that the page states anywhere, if it is n2 · i; without output speeds, the only one of the page."""
    stated = [caption for word in words_near(series) for caption in captions_of(word) if caption.kind == "n1_rpm"]
    if "n2_rpm" not in series.columns:
        headed = (caption for word in heading for caption in captions_of(word))
        first = next((caption for caption in headed if caption.kind == "n1_rpm" and caption.is_sure), None)
        first = first or next((caption for caption in stated if caption.is_sure and _is_condition(caption)), None)
        is_only = len({caption.number for caption in stated if caption.is_sure}) == 1
        return first if is_only and series.grid.page.number and "hz" not in series.captions else None
    pairs = ((value(record, "n2_rpm"), value(record, *RATIOS)) for record in records)
    if len(products := [speed * ratio for speed, ratio in pairs if speed and ratio]) < 2:
        return None
    usual = median(products)
    best = min(stated, key=lambda caption: (abs(caption.number / usual - 1), not caption.is_sure), default=None)
    return best if best and abs(best.number / usual - 1) < _SAME_SPEED else None


def _is_condition(speed: Caption) -> bool:
    """Whether a note gives it as the input speed of the ratings, and not as a limit or an example."""
    says, text = said(speed.word), fold(speed.word.plain)
    return "input" in says.marks and not says.marks & {"max", "thermal"} and not _NO_CONDITION.search(text)


def headline_size(page: Page) -> Caption | None:
    """The designation in the largest type that any has on the page, if there is only one."""
    sizes = [caption for word in page.words for caption in captions_of(word) if caption.kind == "size"]
    largest = max((size.word.size for size in sizes), default=0)
    sizes = [size for size in sizes if size.word.size >= _AS_LARGE * largest]
    return sizes[0] if len({size.value for size in sizes}) == 1 else None


def derived_speed(records: Sequence[Record]) -> Word | None:
    """The roundest speed that n2 · i gives, within their rounding, in nearly all rows."""
    ratio = "ratio" if any("ratio" in record for record in records) else "ratio_nominal"
    products = [found for record in records if (found := quotient(record, ("n2_rpm", ratio)))]
    if len(products) < _ROWS_TO_DERIVE:
        return None
    usual = median(product.value for product in products)
    for step in _ROUND_SPEEDS_RPM:
        speed = step * round(usual / step)
        fitting = sum(abs(speed / product.value - 1) <= product.rounding + _COMPUTING for product in products)
        if fitting >= _NEARLY_ALL * len(products):
            place = next(record["n2_rpm"].place for record in records if "n2_rpm" in record)
            return Word(str(speed), place, basis=DERIVED)
    return None


def _size(caption: Caption, last: Caption | None, series: Series) -> Word:
    size = f"{last.value}/{caption.value}" if last and is_stacked(last, caption) else caption.value
    if "/" in size and size not in caption.word.plain.upper():
        series.joint_sizes[size] = None
    return size_word(size, caption.word)


def _captions_over(series: Series) -> list[Caption]:
    """Those between the rows that stand over this series, and those in the title; from the top down."""
    grid = series.grid
    cells = {cell for column in grid.columns for cell in column.cells}
    captions = [c for c in _of_its_part(series) if c.kind != "size" or c.word not in cells]
    has_sure_size = "size" in series.captions or any(c.kind == "size" and c.is_sure for c in captions)
    captions = [c for c in captions if c.is_sure or (c.kind == "size" and not has_sure_size)]
    # A title bar that states the input speed also names the unit, whatever else stands nearer.
    titles = [caption for caption in captions if caption.kind == "size" and caption.word.y < grid.top]
    with_speed = {caption.word for caption in captions if caption.kind == "n1_rpm"}
    if any(title.word in with_speed for title in titles):
        captions = [caption for caption in captions if caption not in titles or caption.word in with_speed]
    return sorted(captions, key=lambda caption: (caption.word.y, -caption.word.x))


def _of_its_part(series: Series) -> list[Caption]:
    """Where tables stand side by side in one grid, the captions of the one that this series is in."""
    grid = series.grid
    by_size: dict[Word, list[NamedColumn]] = {}
    for column in (column for column in grid.columns if "size" in column.captions):
        by_size.setdefault(column.captions["size"].word, []).append(column)
    has_sizes = len(by_size) > 1
    runs = list(by_size.values()) if has_sizes else repeating_runs(grid.columns)
    parts = [run for run in runs if any(column.meaning == "torque_nm" for column in run)]
    has_other_captions = not has_sizes and any(column.captions for column in having(grid, "torque_nm"))
    if len(parts) < 2 or has_other_captions or grid.is_transposed:
        return grid.captions

    def applies(caption: Caption) -> bool:
        part = run_under(caption.word, parts)
        if not part or series.torque in part:
            return True
        if caption.word.y < grid.top:  # a title serves the table beside it only if that goes on with other ratios
            return caption.kind != "size" or not _has_same_ratios(series, part)
        return caption.kind == "n1_rpm" and has_sizes

    return list(filter(applies, grid.captions))


def _has_same_ratios(series: Series, part: Sequence[NamedColumn]) -> bool:
    ours = (series.columns.get("ratio") or series.ratio).values()
    theirs = [ratio for column in part if column.meaning in RATIOS for ratio in column.values()]
    return bool(ours and theirs) and min(theirs) < median(ours) < max(theirs)


def _speed_at(frequency: Caption, words: Words) -> list[Caption]:
    """The speed that the page states next to this frequency, as in "50 Hz: 1500 r/min"."""

    def position(caption: Caption) -> tuple[float, int]:
        at = re.search(rf"(?<!\d){re.escape(caption.value)}(?!\d)", caption.word.plain)
        return caption.word.left, at.start() if at else 0

    lines: dict[float, list[Caption]] = {}
    for caption in (caption for word in words for caption in captions_of(word) if caption.kind in ("hz", "n1_rpm")):
        lines.setdefault(caption.word.y, []).append(caption)
    found = []
    for line in (sorted(line, key=position) for line in lines.values()):
        for pair in zip(line[::2], line[1::2], strict=False):
            by_kind = {caption.kind: caption for caption in pair}
            if len(by_kind) == 2 and by_kind["hz"].value == frequency.value:
                found.append(by_kind["n1_rpm"])
    return found[:1] if len({speed.number for speed in found}) == 1 else []
