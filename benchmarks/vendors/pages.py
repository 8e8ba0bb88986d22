"""Markup for catalog pages. In any text `_{}` and `^{}` lower and raise, and `//` breaks the line."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from benchmarks.vendors.figures import Book

T = TypeVar("T")
Cells = str | Sequence[str]  # a string is split at "|"; a cell ending in @c2 or @r3 spans columns or rows
ATTRIBUTES = {"c": "colspan", "r": "rowspan", "s": "class"}  # and one ending in @sshaded has that style

STYLE = """
@page { size: A4; margin: 15mm 13mm 18mm; @bottom-right { content: counter(page); font: 8pt Bundled } }
body { margin: 0; font: 7.5pt Bundled }
body.sans { font: 8.5pt "Liberation Sans", Bundled }
body.serif { font: 9pt "Liberation Serif", Bundled }
body.narrow { font: 9pt "Liberation Sans Narrow", Bundled }
section + section { break-before: page }
h1 { font-size: 14pt; margin: 0 0 3mm } h2 { font-size: 11pt; margin: 4mm 0 1.5mm; break-after: avoid }
p { margin: 1.5mm 0 } sub, sup { font-size: 72%; line-height: 0 } sub { vertical-align: -.25em }
table { border-collapse: collapse; width: 100%; margin-bottom: 3mm }
td, th { padding: 1.3pt 3pt; text-align: center }
td { white-space: nowrap } th { font-weight: normal; line-height: 1.35 }
.grid td, .grid th { border: .5pt solid #222 } .grid th, .zebra th { background: #dde2e6 }
.zebra tbody tr:nth-child(even) { background: #ececec }
.rules thead, .rules tbody { border-top: .9pt solid; border-bottom: .9pt solid }
.columns td, .columns th { border-left: .5pt solid; border-right: .5pt solid }
.lines td, .lines th { border-bottom: .4pt solid #888 }
.dark th { background: #1d3f66; color: white; font-weight: bold; border: .5pt solid white }
.right td { text-align: right; padding-right: 8pt } .right th:not([colspan]) { text-align: right; padding-right: 8pt }
.left td, .left th, .labels td:first-child, .labels th:first-child { text-align: left }
.once thead { display: table-row-group } .airy td { padding: 3pt } .small { font-size: 86% }
.bar { display: flex; justify-content: space-between; background: #ccd3d9; font-weight: bold; padding: 3pt 5pt;
       font-size: 115% }
.half { display: inline-block; vertical-align: top; width: 48% } .half + .half { margin-left: 3.9% }
"""


@dataclass(frozen=True)
class Vendor:
    name: str
    write: Callable[[Book], list[str]]
    decimal: str = "."
    thousands: str = ""
    font: str = ""
    landscape: bool = False
    scan: bool = False  # is also tried as page images
    chinese: bool = False

    def make(self) -> tuple[str, Book]:
        book = Book(self.name, self.decimal, self.thousands)
        body = "".join(f"<section>{page}</section>" for page in self.write(book))
        body = re.sub(r"\^\{(.*?)\}", r"<sup>\1</sup>", re.sub(r"_\{(.*?)\}", r"<sub>\1</sub>", body))
        style = STYLE + "@page { size: A4 landscape }" * self.landscape
        return f'<style>{style}</style><body class="{self.font}">{body.replace("//", "<br>")}</body>', book


def vendor(
    decimal: str = ".", thousands: str = "", font: str = "", **options: bool
) -> Callable[[Callable[[Book], list[str]]], Vendor]:
    return lambda write: Vendor(write.__name__, write, decimal, thousands, font, **options)


def _row(cells: Cells, tag: str) -> str:
    markup = ""
    for cell in cells.split("|") if isinstance(cells, str) else cells:
        text, *spans = cell.split("@")
        attributes = "".join(f' {ATTRIBUTES[span[0]]}="{span[1:]}"' for span in spans)
        markup += f"<{tag}{attributes}>{text}</{tag}>"
    return f"<tr>{markup}</tr>"


def table(style: str, head: Iterable[Cells], *blocks: Iterable[Cells]) -> str:
    bodies = "".join(f"<tbody>{''.join(_row(row, 'td') for row in block)}</tbody>" for block in blocks)
    return f'<table class="{style}"><thead>{"".join(_row(row, "th") for row in head)}</thead>{bodies}</table>'


def centred(label: str, rows: Sequence[Sequence[str]], column: int = 0) -> list[list[str]]:
    """The label once, in the middle of its block."""
    return [[*rows[0][:column], f"{label}@r{len(rows)}", *rows[0][column:]], *map(list, rows[1:])]


def on_first(label: str, rows: Sequence[Sequence[str]], column: int = 0) -> list[list[str]]:
    return [[*row[:column], "" if k else label, *row[column:]] for k, row in enumerate(rows)]


def once(printings: Iterable[T]) -> T:
    """What several ratings share is printed once, and enters the truth of each."""
    first, *others = printings
    assert all(other == first for other in others)
    return first


def bar(*parts: str) -> str:
    return f'<div class="bar">{"".join(f"<span>{part}</span>" for part in parts)}</div>'


def beside(left: str, right: str) -> str:
    return f'<div><div class="half">{left}</div><div class="half">{right}</div></div>'


def dimensions(book: Book, head: str, sizes: Iterable[str], style: str = "grid") -> str:
    lengths = [book.random.uniform(14, 190) for _ in head.split("|")[1:]]
    rows = [[size, *(book.number(mm * 1.22**k, places=0) for mm in lengths)] for k, size in enumerate(sizes)]
    return table(style, [head], rows)
