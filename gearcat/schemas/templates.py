"""The template of an order code, such as "{size}{fixing}A[/{variant}]-{ratio}". A part in brackets may be absent."""

import re
from functools import lru_cache
from typing import NamedTuple

MAX_TEMPLATE_CHARS = 400
_PIECE = re.compile(r"\{([a-z][a-z0-9_]*)\}|([^{}\[\]]+)|(.)", re.DOTALL)


class Piece(NamedTuple):
    text: str  # as it is printed, or the name of a position
    is_position: bool


class Run(NamedTuple):
    pieces: tuple[Piece, ...]
    is_optional: bool

    @property
    def positions(self) -> list[str]:
        return [piece.text for piece in self.pieces if piece.is_position]


@lru_cache(maxsize=256)
def runs_of(template: str) -> tuple[Run, ...]:
    """
    >>> [(run.positions, run.is_optional) for run in runs_of("{size}A[/{variant}]-{ratio}")]
    [(['size'], False), (['variant'], True), (['ratio'], False)]
    """
    runs, is_optional = [], False
    pieces: list[Piece] = []
    for name, text, sign in _PIECE.findall(template):
        if not sign:
            pieces.append(Piece(name or text, bool(name)))
        elif sign == "[]"[is_optional]:
            runs.append(Run(tuple(pieces), is_optional))
            pieces, is_optional = [], not is_optional
        else:
            raise ValueError(f"'{sign}' is out of place; write a position as {{name}}, and [ ] around an optional part")
    if is_optional:
        raise ValueError("a '[' is not closed")
    if any(run.is_optional and not run.positions for run in runs):
        raise ValueError("an optional part needs a position")
    return tuple(run for run in (*runs, Run(tuple(pieces), False)) if run.pieces)


def positions_in(template: str) -> list[str]:
    return [name for run in runs_of(template) for name in run.positions]
