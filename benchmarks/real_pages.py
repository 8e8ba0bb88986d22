"""Scores the sources of ../shared/real-pages against their key, through the export that users get.

Usage: python -m benchmarks.real_pages [NAME...] [--cache FOLDER] [-v]
"""

import argparse
import csv
import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from benchmarks.scoring import SHARED
from gearcat.cli.printing import say, say_table
from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.read.paging.session import reading_pages
from gearcat.output.exports import sheet_of
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import plain
from gearcat.schemas.errors import UntaughtError

FOLDER = SHARED / "real-pages"
SAME = 0.005  # the key converts units with fewer digits
COMPARED = {"n2_rpm": 1, "power_kw": 1, "thermal_kw": 1, "radial_load_n": 1000}  # with the factor from the key's column
_KEY_COLUMN = {"radial_load_n": "radial_load_kn"}

_UNCOOLED = (None, "natural", "Pt1")
# The key has no rows for a source without ratings. These are model-labelled from its pages: a table, the key of a row,
# a column and its figure.
OTHER_TABLES: dict[str, list[tuple[str, tuple[object, ...], str, float]]] = {
    "nord-flexbloc": [("ratings", ("SI63", 30, "", ""), "torque_nm", 154.6)],  # as the folder's README gives it
    "flender-h2": [
        ("dimensions", ("4", "", "6.3..11.2"), "d1", 45),
        ("dimensions", ("8", "", "16..28"), "l3", 80),
        ("dimensions", ("5", "", ""), "G1", 195),
        ("dimensions", ("7", "", ""), "d6", 200),
        ("dimensions", ("4", "", ""), "g", 77.5),
        ("dimensions", ("6", "", ""), "a", 720),
        ("dimensions", ("8", "", ""), "c1", 36),
        ("dimensions", ("4", "H2SH", ""), "d2", 80),
        ("dimensions", ("7", "H2DH", ""), "G5", 280),
        ("dimensions", ("8", "H2FH", ""), "k2", 340),
        ("masses", ("4", "H2SH"), "mass_kg", 190),
        ("masses", ("6", "H2KH"), "mass_kg", 355),
        ("masses", ("8", "H2FH"), "mass_kg", 645),
        ("oil_quantities", ("4", "H2SH", "WDR"), "oil_l", 10),
        ("oil_quantities", ("7", "H2HH", "Labyrinth"), "oil_l", 21),
        ("oil_quantities", ("8", "H2FH", "WDR"), "oil_l", 30),
    ],
}

KeyRow = dict[str, str]


@dataclass
class Score:
    right: list[KeyRow] = field(default_factory=list)  # with its size, ratio, input speed and torque
    missing: list[KeyRow] = field(default_factory=list)
    wrong_torque: list[str] = field(default_factory=list)
    right_other: Counter[str] = field(default_factory=Counter)  # by column
    wrong_other: list[str] = field(default_factory=list)


def key_of(source: str, sizes: Collection[str] = ()) -> list[KeyRow]:
    with (FOLDER / "key.csv").open(encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file) if row["source"] == source]
    return [row for row in rows if not sizes or row["size"] in sizes]


def score(catalog: Catalog, key: Sequence[KeyRow]) -> Score:
    """A geared motor's rating is its torque times its service factor; a gear unit bears the least of its rows."""
    rows = sheet_of(catalog, "ratings").rows if "ratings" in catalog.tables else []
    rows = _with_thermal_ratings(rows, catalog)
    result = Score()
    for truth in key:
        found = [
            row
            for row in rows
            if (not truth["size"] or _squeezed(truth["size"]) == _squeezed(str(row["size"])))
            and any(_is_same(row.get(name), truth["ratio"], share=1e-6) for name in ("ratio", "ratio_nominal"))
            and (not truth["n1_rpm"] or _is_same(row.get("n1_rpm"), truth["n1_rpm"]))
        ]
        torques = [float(row["torque_nm"]) * float(row.get("service_factor") or 1) for row in found if row["torque_nm"]]
        if torques and not _is_same(min(torques), truth["torque_nm"]):
            result.wrong_torque.append(f"{min(torques):g} for {' '.join(truth.values())}")
        else:
            (result.right if torques else result.missing).append(truth)
        for name, factor in COMPARED.items() if len(found) == 1 else ():
            expected, given = truth[_KEY_COLUMN.get(name, name)], found[0].get(name)
            rounding = (
                0.5 * 10 ** -len(expected.partition(".")[2]) / float(expected or 1)
                if factor > 1 and float(expected or 0)
                else 0
            )
            if expected and given is not None and not _is_same(float(given) / factor, expected, SAME + rounding):
                result.wrong_other.append(f"{name} {given} for {' '.join(truth.values())}")
            elif expected and given is not None:
                result.right_other[name] += 1
    for table, labels, name, figure in OTHER_TABLES.get(catalog.id, ()):
        cells = [row.cells.get(name) for row in catalog.table(table).rows if tuple(row.key.values()) == labels]
        if (given := next((cell.value for cell in cells if cell), None)) == figure:
            result.right_other[table] += 1
        elif given is not None:
            result.wrong_other.append(f"{table} {name} {given} for {' '.join(labels)}")
    return result


def keyed_figures(source: str, key: Sequence[KeyRow]) -> Counter[str]:
    """How many the key has besides torques, by column or table."""
    columns = (name for truth in key for name in COMPARED if truth[_KEY_COLUMN.get(name, name)])
    return Counter([*columns, *(table for table, *_ in OTHER_TABLES.get(source, ()))])


def _with_thermal_ratings(ratings: list[dict[str, Any]], catalog: Catalog) -> list[dict[str, Any]]:
    rows = sheet_of(catalog, "thermal_ratings").rows if "thermal_ratings" in catalog.tables else []
    uncooled = {(r["size"], r.get("ratio")): r["thermal_kw"] for r in rows if r.get("cooling") in _UNCOOLED}
    return [row | {"thermal_kw": uncooled.get((row["size"], plain(row["ratio"])))} for row in ratings]


def _squeezed(size: str) -> str:
    return re.sub(r"[\W_]", "", size).upper()


def _is_same(value: object, expected: str, share: float = SAME) -> bool:
    return isinstance(value, int | float) and abs(value - float(expected)) <= share * float(expected)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", help="part of a source's name will do")
    parser.add_argument("--cache", type=Path, help="a folder for the page cache")
    parser.add_argument("-v", "--verbose", action="store_true", help="list the faults and findings")
    options = parser.parse_args()
    lines = []
    for folder in sorted(FOLDER.glob("*/")):
        if options.names and not any(name in folder.name for name in options.names):
            continue
        try:
            with reading_pages(cache=options.cache):
                catalog = read_catalog(sorted(folder.iterdir()), folder.name)
        except UntaughtError as error:
            catalog = Catalog(folder.name, "", {}, {}, profile=error.profile)
        key = key_of(folder.name)
        result = score(catalog, key)
        tables = ", ".join(f"{name} {len(table.rows)}" for name, table in catalog.tables.items())
        counts = map(len, (key, result.right, result.wrong_torque, result.wrong_other))
        keyed = keyed_figures(folder.name, key)
        others = ", ".join(f"{name} {result.right_other[name]}/{count}" for name, count in keyed.items())
        lines.append([folder.name, *counts, catalog.profile.count("\nquestion = "), others, tables])
        missing = [f"missing {' '.join(row.values())}" for row in result.missing]
        findings = [f"{catalog.where_is(found.place)}: {found.message}" for found in catalog.findings if found.place]
        for faults in (result.wrong_torque, result.wrong_other, missing, findings) if options.verbose else ():
            say("".join(f"{folder.name}: {fault}\n" for fault in faults[:12]).rstrip())
    header = (
        "source",
        "key rows",
        "right",
        "wrong torque",
        "other wrong",
        "questions",
        "other right",
        "rows of each table",
    )
    say_table(header, lines, right=header[1:-2])


if __name__ == "__main__":
    main()
