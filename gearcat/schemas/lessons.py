"""What a person teaches gearcat about a catalog's tables. See docs/profiles.md."""

from dataclasses import dataclass
from enum import StrEnum
from typing import ClassVar

from gearcat.schemas.cells import Box

NOT_PRINTED = "none"  # as the value of a statement: the catalog does not give it


class Act(StrEnum):
    MARK = "mark"  # a part of the page is one table
    TURN = "turn"  # its quantities run down the side
    SPLIT = "split"  # a column holds two
    JOIN = "join"  # a column and the next are one
    MEAN = "mean"  # what a column holds, or a row of a turned table
    STATE = "state"  # a size, input speed or motor power that stands outside the table; with a column, for that alone
    ROLE = "role"  # what the whole table is for


@dataclass(frozen=True)
class Lesson:
    """It holds for every table of its layout. With a question and no answer, it is what gearcat asks."""

    __pydantic_config__: ClassVar[dict[str, str]] = {"extra": "forbid"}

    action: Act
    layout: tuple[str, ...] = ()  # the headers of the table that it was taught on
    question: str = ""
    header: str = ""  # of the column
    column: int = 0  # counted from 1; it decides between like headers
    meaning: str = ""  # a column's, the field that is stated, or the role
    unit: str = ""  # as printed
    value: str = ""  # that is stated
    like: str = ""  # a text of the page that holds the value. Other pages print it with other digits
    anchor: str = ""  # a text inside a marked table
    box: Box | None = None  # the marked table, in points from the top left of its anchor
    until: str = ""  # the first text below a marked table

    @property
    def is_open(self) -> bool:
        """Whether it is a question that has no answer yet."""
        if self.action is Act.STATE:
            return bool(self.question) and not (self.value or self.like)
        needs_unit = self.meaning in ("torque_nm", "power_kw") and not self.unit
        return bool(self.question) and self.action is Act.MEAN and (needs_unit or not (self.header or self.column))
