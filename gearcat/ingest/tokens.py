"""The one form that every reader yields."""

import re
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from typing import Literal

from gearcat.ingest.markup import split_scripts
from gearcat.schemas.cells import Place

Span = tuple[float, float]
_FIGURE = re.compile(r"\d[\d.,\s]*")


@dataclass(frozen=True, eq=False)
class Token:
    """A cell or a run of words. A cell that spans rows is the same object in each of them."""

    raw: str
    place: Place
    span: Span = (0.0, 0.0)  # left and right, in the units of its line's layout
    fused: Literal["", "head", "tail"] = ""  # it holds two cells, and stands for this one of them
    doubt: str = ""  # why it may belong to another column, whatever it says

    @cached_property
    def _parts(self) -> tuple[str, str, str]:
        return split_scripts(self.raw)

    @property
    def text(self) -> str:
        return self._parts[0]

    @property
    def base(self) -> str:
        return self._parts[1]

    @property
    def script(self) -> str:
        return self._parts[2]

    @property
    def is_figure(self) -> bool:
        return bool(_FIGURE.fullmatch(self.base))

    @property
    def is_dash(self) -> bool:
        return bool(self.text) and not self.text.strip("-–—−")

    def overlaps(self, other: "Token") -> bool:
        return min(self.span[1], other.span[1]) > max(self.span[0], other.span[0])

    def part(self, text: str) -> "Token":
        """A piece of this token's text, at the same place."""
        return Token(text, self.place, self.span)


class Layout(Enum):
    GRID = auto()  # spans are column numbers, and a blank cell is known to be blank
    FREE = auto()  # spans are points on a page
    WORDS = auto()  # spans only count the words: blanks are lost


@dataclass(frozen=True, eq=False)
class Line:
    tokens: tuple[Token, ...]
    layout: Layout
    block: int = 0  # lines of one grid or paragraph share a number
    width: int = 0  # of a grid, in columns
    y: float = 0.0  # middle, in points from the top of the page
    font_size: float = 0.0
    height: float = 0.0  # from its first line of text to its last, where cells wrap
    in_margin: bool = False  # may be a running head or foot
    text: str = field(default="")

    def __post_init__(self) -> None:
        if not self.text:
            object.__setattr__(self, "text", " ".join(token.text for token in self.tokens))

    @property
    def place(self) -> Place:
        return self.tokens[0].place

    @property
    def figures(self) -> int:
        return sum(token.is_figure for token in self.tokens)

    def follows(self, above: "Line") -> bool:
        """Whether this line can be the next row of the table that `above` belongs to."""
        if self.layout is not above.layout:
            return False
        if self.place.page != above.place.page:
            return self.width == above.width
        if self.layout is Layout.FREE:
            return self.y >= above.y and self.y - above.y - (self.height + above.height) / 2 <= 3.5 * min(
                self.font_size, above.font_size
            )
        return self.block == above.block
