"""Scores an edition against the model-labelled key in ../shared, through the export that users get."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from gearcat.output.exports import sheet_of
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import plain

SHARED = Path(__file__).resolve().parents[2] / "shared"
_RATING_KEYS = ("family", "size", "variant", "ratio_nominal", "n1_rpm")


@dataclass
class Score:
    clean: int = 0
    kept: int = 0
    damaged: int = 0
    repaired: int = 0
    wrong: list[str] = field(default_factory=list)
    far_off: list[str] = field(default_factory=list)  # by more than 1 %
    blank: list[str] = field(default_factory=list)
    unknown_given: list[str] = field(default_factory=list)  # a value where the key cannot tell one

    def count(self, name: str, certainty: str, expected: str, got: set[str]) -> None:
        given = got - {""}
        if certainty == "unknown":
            self.unknown_given += [f"{name}: {value}" for value in given]
            return
        right = got == {expected}
        if certainty == "damaged":
            self.damaged, self.repaired = self.damaged + 1, self.repaired + right
        else:
            self.clean, self.kept = self.clean + 1, self.kept + right
        for value in given - {expected}:
            self.wrong.append(f"{name}: {value} for {expected}")
            self.far_off += [] if _is_near(value, expected) else self.wrong[-1:]
        self.blank += [] if right or given - {expected} else [f"{name} = {expected}"]


def score(catalog: Catalog, damage_shows: bool, scope: Catalog | None = None) -> Score:
    """`damage_shows` for the text whose damage the key records; in another source every cell counts as clean.

    With `scope`, only the cells that it has are counted.
    """
    result = Score()
    in_scope = [any(got) for _, _, got in _compare(scope, damage_shows)] if scope else None
    for number, (name, key, got) in enumerate(_compare(catalog, damage_shows)):
        if in_scope is None or in_scope[number] or any(got):
            result.count(f'{name} "{key["raw"]}"', key["certainty"], key["value"], got)
    return result


def _compare(catalog: Catalog, damage_shows: bool) -> Iterator[tuple[str, dict[str, str], set[str]]]:
    """Each cell of the key, with what the catalog has for it in every row that shares the cell."""
    ratings = [{name: plain(value) for name, value in row.items()} for row in sheet_of(catalog, "ratings").rows]
    indexes: dict[tuple[str, ...], dict[tuple[str, ...], list[dict[str, str]]]] = {}
    for key in _key_rows("ratings", catalog.id, damage_shows):
        names = tuple(name for name in _RATING_KEYS if key[name])
        if names not in indexes:
            indexes[names] = {}
            for row in ratings:
                indexes[names].setdefault(tuple(row[name] for name in names), []).append(row)
        identity = tuple(key[name] for name in names)
        yield (
            " ".join((*identity, key["column"])),
            key,
            {row[key["column"]] for row in indexes[names].get(identity, [])},
        )
    dimensions = {(row["part"], row["key"], row["symbol"]): row for row in sheet_of(catalog, "dimensions").rows}
    for key in _key_rows("dimensions", catalog.id, damage_shows):
        identity = (key["part"], key["key"], key["symbol"])
        yield " ".join(identity), key, {plain(dimensions[identity]["value"])} if identity in dimensions else set()


def _key_rows(name: str, catalog_id: str, damage_shows: bool) -> list[dict[str, str]]:
    with (SHARED / "key" / f"{name}.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["catalog"] == catalog_id]
    return [row if damage_shows or row["certainty"] != "damaged" else row | {"certainty": "clean"} for row in rows]


def _is_near(value: str, expected: str) -> bool:
    try:
        return abs(float(value) / float(expected) - 1) <= 0.01
    except ValueError:
        return False
