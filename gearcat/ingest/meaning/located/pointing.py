"""From the words that a person points at on one page to a located table that finds their like on every page."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from gearcat.ingest.meaning.located.sentences import runs_of, wrapped
from gearcat.ingest.meaning.located.surroundings import Surroundings
from gearcat.ingest.read.page import Word
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.roles import BAND_KEYS, LOADS

PAGE_MARK = "page"
_NUMBER = r"\d+(?:[.,]\d+)?"
_SIGNED = re.compile(rf"(?:(?<![\w)])-)?{_NUMBER}")
_BAND = rf"(?:[<>≤≥]=? ?)?{_NUMBER}(?: ?(?:[-–~÷…]|\.\.+) ?{_NUMBER})?"
_CODE_WITH_LETTERS = re.compile(r"([A-Z]+ ?\d+)([A-Z/]+)")
_CONTEXT_WORDS = 3
_PERCENT = {"efficiency"}


class Piece(NamedTuple):
    """A word, or a part of it that can be meant."""

    word: Word
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.word.plain[self.start : self.end]


def pieces_on(page: Surroundings) -> list[Piece]:
    """In reading order: each word, each figure in a longer one, and the two halves of a type such as C210F."""
    pieces = []
    for word in sorted((*page.words, *page.matching(re.compile(_BAND))), key=lambda word: (round(word.y), word.left)):
        spans = [(0, len(word.plain))]
        if halves := _CODE_WITH_LETTERS.fullmatch(word.plain):
            spans += [halves.span(1), halves.span(2)]
        elif not re.fullmatch(rf"{_BAND}|[A-Z]+\d+", word.plain):
            spans += [figure.span() for figure in _SIGNED.finditer(word.plain)]
        pieces += [Piece(word, *span) for span in spans if span[0] < span[1]]
    return list({(piece.word.box, piece.text, piece.start): piece for piece in pieces}.values())


def phrase_for(piece: Piece, page: Surroundings) -> str:
    """The figure with the words around it."""
    _check_is_figure(piece)
    runs = runs_of(page.page)
    sentences = [words for run in runs if piece.word in (words := wrapped(run, runs))] or [[piece.word]]
    words = max(sentences, key=lambda words: min(words.index(piece.word), _CONTEXT_WORDS))
    at = words.index(piece.word)
    before = " ".join((*(word.plain for word in words[:at]), piece.word.plain[: piece.start]))
    after = " ".join((piece.word.plain[piece.end :], *(word.plain for word in words[at + 1 :])))
    lead = "" if at and not piece.start and piece.word.plain[0] in "<≤" else before
    lead = re.sub(rf".*?((?:\S+ ?){{1,{_CONTEXT_WORDS}}})$", r"\1", lead[-60:])
    return _shape(lead) + rf"(-?{_NUMBER})" + _shape(re.sub(r"^( ?\S*).*", r"\1", after))


def located_table(pointed: Mapping[str, Piece], keys: tuple[str, ...], page: Surroundings) -> dict[str, Any]:
    """`pointed` has the figures first, then `keys`, each load apart, and the mark of the pages."""
    named = {name: piece for name, piece in pointed.items() if name != PAGE_MARK and name not in LOADS}
    lead, fields = next(iter(named.values())).word, dict[str, dict[str, Any]]()
    for name, piece in named.items():
        field: dict[str, Any] = {"key": True} if name in keys else {}
        field |= _place(piece.word, lead, page) if fields else {}
        if name in BAND_KEYS:
            field["match"] = _BAND
        elif name in keys and name != "ratio_nominal":
            field["match"] = _label_pattern(piece)
        elif name == "ratio_code":
            field |= {"kind": "text", "match": re.sub(r"\d", r"\\d", re.sub("[A-Z]", "[A-Z]", re.escape(piece.text)))}
        else:
            _check_is_figure(piece)
            field |= {"kind": "number"} if name in keys else {}
            field["match"] = _in_context(piece, _NUMBER)
            field |= {"scale": 0.01} if name in _PERCENT and float(piece.text.replace(",", ".")) > 1 else {}
        fields[name] = field
    if loads := {load: pointed[load] for load in LOADS if load in pointed}:
        beside = min(loads.values(), key=lambda it: min(abs(it.word.y - lead.y), abs(it.word.x - lead.x)))
        values = {load: re.escape(piece.word.plain) for load, piece in loads.items()}
        fields["load"] = {"key": True, **_place(beside.word, lead, page), "values": values}
    return {"page": _shape(pointed[PAGE_MARK].text), "fields": fields}


def _check_is_figure(piece: Piece) -> None:
    if not _SIGNED.fullmatch(piece.text):
        raise BadInputError(f"'{piece.text[:60]}' is no figure", "Choose the number alone.")


def _place(word: Word, lead: Word, page: Surroundings) -> dict[str, Any]:
    side = "left" if word.x < lead.x else "right"
    if word is lead:
        return {"at": "same"}
    if abs(word.y - lead.y) < 2 * lead.size and page.band(word) == page.band(lead) and not word.overlaps(lead):
        return {"at": side} | ({} if page.is_in_row([word], lead) else {"merged": True})
    if page.is_in_row([word], lead):
        return {"at": side}
    if page.is_under(lead, word):
        return {"at": "above"}
    if (panel := page.panel(lead)) and panel[1] < word.y < panel[3]:
        return {"at": "panel"}
    return {"at": side, "merged": True} if page.is_in_row([word], lead, is_merged=True) else {"at": "page"}


def _label_pattern(piece: Piece) -> str:
    if halves := _CODE_WITH_LETTERS.fullmatch(piece.word.plain):
        size, letters = _shape(halves[1], r"\d+"), "[A-Z/]+"
        return {halves[1]: f"({size}){letters}", halves[2]: f"{size}({letters})"}.get(piece.text, size + letters)
    return _in_context(piece, _shape(piece.text, r"\d+"))


def _in_context(piece: Piece, pattern: str) -> str:
    """What stands before it must be alike; of what follows, the first characters."""
    before, after = piece.word.plain[: piece.start], piece.word.plain[piece.end :]
    start = re.sub(rf"^((?:\W*{_NUMBER})?\W*\w{{0,3}}).*", r"\1", after)
    return f"{_shape(before)}({pattern}){_shape(start)}{'.*' if start != after else ''}" if before or after else pattern


def _shape(text: str, number: str = f"-?{_NUMBER}") -> str:
    """With any figure in place of each, so that a profile holds none."""
    parts = (re.escape(part).replace("\\ ", " ?") for part in _SIGNED.split(text))
    return number.join(parts)
