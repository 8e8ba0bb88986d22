"""The notation for the order of a row's cells, such as "ratio n1_rpm(size(power_kw) n2_rpm)".

A name is a field; `_` is a cell that is not read; a trailing `?` lets a cell be absent. `name(...)` repeats for each
of the header's values of that name, and `name=text(...)` sets a key for what it encloses.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

_PIECE = re.compile(r"(\w+)(?:=([^\s()]+))?\(|\)|\w+\??|\S")


@dataclass(frozen=True)
class Item:
    name: str
    optional: bool = False
    value: str | None = None
    inside: tuple["Item", ...] | None = None


def parse_order(text: str) -> tuple[Item, ...]:
    """
    >>> [(item.name, item.optional, len(item.inside or ())) for item in parse_order("family? size(a b)")]
    [('family', True, 0), ('size', False, 2)]
    """
    return _items(_PIECE.finditer(text), nested=False)


def names_in(text: str) -> set[str]:
    parse_order(text)
    return set(re.findall(r"(?<![^\s(])\w+", text)) - {"_"}


def _items(pieces: Iterator[re.Match[str]], nested: bool) -> tuple[Item, ...]:
    items: list[Item] = []
    for piece in pieces:
        if piece[0] == ")" and nested:
            return tuple(items)
        if piece[1]:
            items.append(Item(piece[1], value=piece[2], inside=_items(pieces, nested=True)))
        elif re.match(r"\w", piece[0]):
            items.append(Item(piece[0].rstrip("?"), optional=piece[0].endswith("?")))
        else:
            raise ValueError(f"'{piece[0]}' is out of place in the order of cells")
    if nested:
        raise ValueError("a bracket is not closed in the order of cells")
    return tuple(items)
