"""What a column of a table means."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from gearcat.schemas.bands import parse_band
from gearcat.schemas.cells import plain
from gearcat.schemas.patterns import CasedPattern


class Column(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    kind: Literal["number", "text", "band"] = "number"
    key: bool = False
    unit: str = ""  # of the stored value
    scale: float = Field(default=1.0, gt=0)  # stored value = printed value × scale
    range: tuple[float, float] = (0.0, 1e9)  # of the stored value: what is physically conceivable
    exact: bool = False  # a nominal figure, not a rounded one
    pattern: CasedPattern | None = None  # what a text must look like
    # Of typed figures, whose rounding has to be inferred.
    printed_scale: float = Field(default=1.0, gt=0)  # the `scale` of the catalog that they were copied from
    stands_in: bool = False  # it holds the nominal ratio for the exact one, or the other way round

    def admits(self, value: object) -> bool:
        """Whether a stored value has this column's range or form."""
        if self.kind == "number":
            return isinstance(value, float) and self.range[0] <= value <= self.range[1]
        if not isinstance(value, str) or not value:
            return False
        if self.kind == "band":
            return parse_band(value) is not None
        return self.pattern is None or bool(self.pattern.fullmatch(value))

    def demand(self, name: str) -> str:
        """What `admits` asks for. A forced decision is stored with this text."""
        if self.kind == "number":
            return f"{name} lies within {plain(self.range[0])} to {plain(self.range[1])} {self.unit}".strip()
        return f"{name} has the form {self.pattern.pattern if self.pattern else self.form}"

    @property
    def form(self) -> str:
        return "of a range" if self.kind == "band" else "of a text"
