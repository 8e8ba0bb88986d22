"""What a column of a table means."""

import re
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field


class Column(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    kind: Literal["number", "text", "band"] = "number"
    key: bool = False
    unit: str = ""  # of the stored value
    scale: float = Field(default=1.0, gt=0)  # stored value = printed value × scale
    range: tuple[float, float] = (0.0, 1e9)  # of the stored value: what is physically conceivable
    exact: bool = False  # a nominal figure, not a rounded one
    pattern: re.Pattern[str] | None = None  # what a text must look like
