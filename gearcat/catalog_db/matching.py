"""Which row of one edition is which row of another, whatever format each came in."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from gearcat.schemas.catalog import Row, Table
from gearcat.schemas.cells import Value, plain

_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?")
_SPACING = re.compile(r"[\s_]+|(?<=[^\W\d])-|-(?=[^\W\d])")


@dataclass(frozen=True)
class Matching:
    pairs: list[tuple[Row, Row]]  # old and new
    withdrawn: list[Row]
    added: list[Row]


def match_rows(old: Table, new: Table) -> Matching:
    """By key, as strictly as the two tables allow. A key that several rows share matches none of them."""
    partners: dict[int, int] = {}
    for names, spell in _ways(old, new):
        if len(partners) == min(len(old.rows), len(new.rows)):
            break
        taken = set(partners.values())
        before, after = _by_key(old.rows, names, spell), _by_key(new.rows, names, spell)
        partners |= {
            index: after[key]
            for key, index in before.items()
            if index not in partners and key in after and after[key] not in taken
        }
    taken = set(partners.values())
    return Matching(
        [(old.rows[index], new.rows[partners[index]]) for index in sorted(partners)],
        [row for index, row in enumerate(old.rows) if index not in partners],
        [row for index, row in enumerate(new.rows) if index not in taken],
    )


def folded(value: Value | None) -> str:
    """A label without what formats spell differently.

    >>> folded("09") == folded(9.0), folded("Belt-Conveyor ") == folded("belt conveyor"), folded("1-5") == folded("15")
    (True, True, False)
    """
    text = _SPACING.sub("", plain(value)).casefold()
    return plain(float(text.replace(",", "."))) if _NUMBER.fullmatch(text) else text


def _ways(old: Table, new: Table) -> Iterator[tuple[Sequence[str], Callable[[Value | None], str]]]:
    def both_give(name: str) -> bool:
        return all(any(_value(row, name) not in (None, "") for row in table.rows) for table in (old, new))

    names = list(filter(both_give, dict.fromkeys((*old.keys, *new.keys))))
    yield names, plain
    yield names, folded
    for side_keys in (
        old.keys,
        new.keys,
    ):  # what is a key on one side only may have changed, or be suspect, on the other
        if not set(side_keys) >= set(names):
            yield [name for name in names if name in side_keys], folded
    if "ratio_nominal" in names and both_give("ratio") and any(map(_has_one_ratio, (old, new))):
        yield ["ratio" if name == "ratio_nominal" else name for name in names], folded


def _has_one_ratio(table: Table) -> bool:
    """A sheet's exact ratio stands in for the nominal one that it lacks."""
    return all(_value(row, "ratio") in (None, _value(row, "ratio_nominal")) for row in table.rows)


def _by_key(
    rows: Sequence[Row], names: Sequence[str], spell: Callable[[Value | None], str]
) -> dict[tuple[str, ...], int]:
    keys = [tuple(spell(_value(row, name)) for name in names) for row in rows]
    counts = Counter(keys)
    return {key: index for index, key in enumerate(keys) if counts[key] == 1}


def _value(row: Row, name: str) -> Value | None:
    return row.key[name] if name in row.key else row.cells[name].value if name in row.cells else None
