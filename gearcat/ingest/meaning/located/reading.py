"""One record for each word that matches a table's first field, with the other fields as they stand from it."""

import math
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearcat.ingest.meaning.located.sentences import figures_in_sentences
from gearcat.ingest.meaning.located.surroundings import Surroundings
from gearcat.ingest.read.page import Origin, Page, Word
from gearcat.ingest.records import Record, Records
from gearcat.ingest.table_spec import Field, TableSpec

_ANY_FIGURE = re.compile(r"[Ø□φ]?(\d+(?: \d{3})*\S*(?: [a-zA-Z]\d+)?)")
_ANY_TEXT = re.compile(r"[^/–—-].*")
_SEVERAL = "the page has several figures that could be meant"
_Stack = Sequence[Word]


def is_on(spec: TableSpec, text: str) -> bool:
    """Whether a page with this text, in NFKC form and without line breaks, may hold the table."""
    marks = [spec.page] if spec.page else [field.phrase for field in spec.fields.values()]
    # A quick survey may give turned text letter by letter.
    return any(mark and (mark.search(text) or mark.search(text.replace(" ", ""))) for mark in marks)


def located_records(name: str, spec: TableSpec, pages: Sequence[Surroundings]) -> Records:
    """A row that is printed again goes into the next printing, so that the check compares the copies."""
    found, counts = Records(name, origin=Origin.PRINT), Counter[tuple[str, ...]]()
    for page in (page for page in pages if not spec.page or is_on(spec, page.text)):
        for record in _in_sentences(spec, page.page) if spec.is_of_phrases else _Locator(spec, page).records():
            key = tuple(record[key].text if key in record else "" for key in spec.keys)
            found.printings += [[]] * (counts[key] == len(found.printings))
            found.printings[counts[key]].append(record)
            counts[key] += 1
            found.origin = Origin.OCR if page.page.origin is Origin.OCR else found.origin
    seen = {field for record in found.rows() for field in record}
    if spec.is_of_phrases and seen and (missing := [field for field in spec.fields if field not in seen]):
        found.report(f"not found: {', '.join(missing)}", next(iter(next(found.rows()).values())).place)
    return found


def _in_sentences(spec: TableSpec, page: Page) -> Iterator[Record]:
    for name, field in spec.fields.items():
        yield from ({name: word} for word in figures_in_sentences(page, field.phrase)) if field.phrase else ()


class _Locator:
    def __init__(self, spec: TableSpec, page: Surroundings) -> None:
        self._spec, self._page = spec, page
        self._stacks: dict[str, list[_Stack]] = {}

    def records(self) -> Iterator[Record]:
        (first, lead_field), *others = self._spec.fields.items()
        for (lead,) in self._candidates(first):
            record = {first: _value([lead], lead_field)}
            for name, field in others:
                if word := self._beside(lead, name, field):
                    record[name] = word
                elif field.key or not field.optional:
                    record[name] = Word("", replace(lead.place, box=None) if field.key else lead.place)
            # A page number or a title may look like the figure, but has no label in its row or panel.
            near = [name for name, field in others if field.key and field.at not in ("above", "page", "same")]
            if not near or any(record[name].raw for name in near) or lead_field.header or not lead.digits:
                yield record

    def _candidates(self, name: str) -> list[_Stack]:
        if name not in self._stacks:
            field, page = self._spec.fields[name], self._page
            patterns = [field.match] if field.match else list(field.values.values()) or [_pattern(field)]
            words = [word for pattern in patterns for word in page.matching(pattern)]
            if field.header:
                headers = page.matching(field.header)
                if field.under:
                    groups = page.matching(field.under)
                    headers = [it for it in headers if any(page.is_under(it, group) for group in groups)]
                ends = {header: page.end_of_column(header, patterns[0]) for header in headers}
                words = [w for w in words if any(w.y < end and page.is_under(w, it) for it, end in ends.items())]
            is_label = field.key and field.kind == "text" and name != next(iter(self._spec.fields))
            self._stacks[name] = list(page.stacks(words)) if is_label else [[word] for word in words]
        return self._stacks[name]

    def _beside(self, lead: Word, name: str, field: Field) -> Word | None:
        page = self._page
        if field.value:
            return lead.part(field.value)
        if field.at == "same":
            return _value([lead], field) if _pattern(field).fullmatch(lead.plain) else None
        if field.at == "panel" and not (field.match or field.values):
            # The store's boxes are those of the page as shown, which differ where it had to be turned.
            box, is_upright = page.panel(lead), abs((lead.place.box or (math.inf,))[0] - lead.left) < lead.size
            return Word("drawing", replace(lead.place, box=box)) if box and is_upright else None
        stacks = self._candidates(name)
        if field.at == "above":
            above = (stack for stack in stacks if page.is_under(lead, stack[-1]))
            nearest = max(above, key=lambda stack: stack[-1].y, default=None)
        elif field.at in ("panel", "page"):
            box = page.panel(lead) if field.at == "panel" else (0, -math.inf, 0, math.inf)
            nearest = [word for stack in stacks for word in stack if box and box[1] < word.y < box[3]]
        else:
            sign = {"left": -1, "right": 1}.get(field.at or "", 0)
            on_its_side = (stack for stack in stacks if not sign or sign * (stack[0].x - lead.x) > 0)
            in_row = (stack for stack in on_its_side if page.is_in_row(stack, lead, field.merged))
            nearest = min(in_row, key=lambda stack: (abs(stack[0].x - lead.x), abs(stack[0].y - lead.y)), default=None)
        return _value(nearest, field) if nearest else None


def _pattern(field: Field) -> re.Pattern[str]:
    return field.match or (_ANY_FIGURE if field.kind == "number" else _ANY_TEXT)


def _value(words: _Stack, field: Field) -> Word:
    """Several labels are joined by a slash; several figures leave a doubt."""
    pattern, first = _pattern(field), words[0]
    matches = (pattern.fullmatch(word.plain) if pattern.groups else None for word in words)
    texts = [match[1] or "" if match else word.plain for word, match in zip(words, matches, strict=True)]
    if len(words) == 1 and texts[0] == first.plain and not field.key:
        return first  # with its tolerance or footnote
    doubt = next((word.doubt for word in words if word.doubt), "")
    if field.key and field.kind == "text":
        labels = dict.fromkeys(label for text in texts for label in (text.split("/") if len(texts) > 1 else [text]))
        return replace(first.part("/".join(labels)), doubt=doubt)
    return replace(first.part(texts[0]), doubt=doubt or (_SEVERAL if len(set(texts)) > 1 else ""))
