"""Where a key stands in a TOML text, for an error message."""

import re
from collections import Counter
from collections.abc import Sequence

_Path = tuple[str | int, ...]
_KEY = r"""(?:[\w-]+|"[^"]*"|'[^']*')"""
_DOTTED = rf"{_KEY}(?: *\. *{_KEY})*"
_HEADER = re.compile(rf"\s*(\[\[?) *({_DOTTED}) *\]\]?\s*(?:#.*)?")
_PAIR = re.compile(rf"\s*({_DOTTED}) *=")


def line_of(text: str, path: Sequence[str | int]) -> int | None:
    """That of the key, or else of the nearest table or key that holds it.

    >>> line_of("a = 1\\n[[b]]\\nc = 2\\n[[b]]\\nc = { d = 3 }", ("b", 1, "c", "d"))
    5
    """
    arrays = Counter[_Path]()
    table: _Path = ()
    best, best_length, lines = None, 0, text.split("\n")
    for number, line in enumerate(lines, start=1):
        if header := _HEADER.fullmatch(line):
            names, table = _names(header[2]), ()
            for depth, name in enumerate(names, start=1):
                table = (*table, name)
                if header[1] == "[[" and depth == len(names):
                    arrays[table] += 1
                table += (arrays[table] - 1,) if table in arrays else ()
            here = table
        elif pair := _PAIR.match(line):
            here = (*table, *_names(pair[1]))
        else:
            continue
        shared = next((n for n, (a, b) in enumerate(zip(here, path, strict=False)) if a != b), None)
        if shared is None and (length := min(len(here), len(path))) > best_length:
            best, best_length = number, length
    # A list of inline tables usually has one a line.
    item = path[best_length] if best and best_length < len(path) else None
    if best and isinstance(item, int) and lines[best - 1].rstrip().endswith("["):
        items = [number for number, line in enumerate(lines[best:], best + 1) if line.lstrip().startswith("{")]
        return items[item] if item < len(items) else best
    return best


def _names(dotted: str) -> list[str]:
    return [name.strip("\"'") for name in re.findall(_KEY, dotted)]
