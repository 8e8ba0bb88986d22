"""Prints how well extraction and repair do against the key in ../shared.

Usage: python -m benchmarks.accuracy [texts] [pdfs] [scans] [damage] [guards]
"""

import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

from benchmarks.damage import MAKERS
from benchmarks.scoring import SHARED, Score, score
from gearcat.cli.printing import say, say_table
from gearcat.ingest.pipeline import read_catalog
from gearcat.output.exports import sheet_of
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import plain
from gearcat.schemas.laws import is_pinning

SCANNED_PAGES = {"rexnord-c4": (13, 14), "rossi-g": (2, 3), "stober-c": (1, 2)}
SEEDS = range(1001, 1006)  # not those that the tests use
DAMAGE_SHARE = 0.1


@cache
def _read(path: Path) -> Catalog:
    return read_catalog([path])


def _paths(kind: str) -> list[Path]:
    everything = sorted(SHARED.glob("catalogs/*.txt" if kind == "texts" else "pdfs/typeset/*.pdf"))
    return [path for path in everything if (".scan" in path.name) == (kind == "scans")]


def _scope(path: Path) -> Catalog | None:
    """For a scan, what its born-digital twin has on the scanned pages."""
    catalog_id, is_scan, _ = path.name.partition(".scan")
    if not is_scan:
        return None
    twin, pages = _read(path.with_name(f"{catalog_id}.pdf")), SCANNED_PAGES[catalog_id]
    tables = {
        name: replace(
            table, rows=tuple(row for row in table.rows if any(c.place.page in pages for c in row.cells.values()))
        )
        for name, table in twin.tables.items()
    }
    return replace(twin, tables=tables)


def damage_score(catalog_id: str, seeds: range) -> Score:
    result = Score()
    for seed in seeds:
        damaged = MAKERS[catalog_id](seed, DAMAGE_SHARE)
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder) / "damaged.txt").write_text(damaged.text, "utf-8")
            rows = sheet_of(read_catalog([path], catalog_id), "ratings").rows
        by_key = {
            tuple(plain(row[n]) for n in ("family", "size", "variant", "ratio_nominal", "n1_rpm")): row for row in rows
        }
        for (*key, column), (value, hit) in damaged.truth.items():
            got = {plain(by_key.get(tuple(key), {}).get(column))}
            result.count(
                f"seed {seed} {' '.join(key)} {column}", "damaged" if hit else "clean", plain(float(value)), got
            )
    return result


def _scores(kind: str) -> Iterator[tuple[str, Score]]:
    if kind == "damage":
        yield from ((f"{name}, {len(SEEDS)} seeds", damage_score(name, SEEDS)) for name in MAKERS)
    else:
        yield from ((path.name, score(_read(path), kind == "texts", _scope(path))) for path in _paths(kind))


def _share(part: int, whole: int) -> str:
    return f"{part}/{whole} ({100 * part / whole:.1f} %)" if whole else ""


def _row(name: str, scores: list[Score]) -> tuple[object, ...]:
    kept, clean, repaired, damaged = (
        sum(getattr(result, n) for result in scores) for n in ("kept", "clean", "repaired", "damaged")
    )
    wrong, far_off, unknown = (
        sum(len(getattr(result, n)) for result in scores) for n in ("wrong", "far_off", "unknown_given")
    )
    return name, wrong, far_off, _share(kept, clean), _share(repaired, damaged), unknown


def print_accuracy(kinds: list[str]) -> None:
    rows, faults = [], []
    for kind in kinds:
        scores = dict(_scores(kind))
        rows += [_row(kind, list(scores.values())), *(_row(f"· {name}", [result]) for name, result in scores.items())]
        faults += [
            f"{name}: {fault}" for name, result in scores.items() for fault in result.wrong + result.unknown_given
        ]
    header = ("source", "wrong", "off by > 1 %", "clean cells kept", "damaged cells repaired", "given where unknown")
    say_table(header, rows, right=header[1:])
    say("\n".join(["", *faults]))


def print_guards() -> None:
    """Of the figures with a value: pinned by an equation or a copy; bounded by neighbours only; range-checked only."""
    rows = []
    for catalog in map(_read, _paths("texts")):
        for table in catalog.tables.values():
            guards = [
                cell.guards for row, name, cell in table.cells() if cell.number is not None and name not in row.key
            ]
            pinned = sum(any(is_pinning(law) for law in laws) for laws in guards)
            bare = sum(not laws for laws in guards)
            shares = (f"{100 * count / len(guards):.0f} %" for count in (pinned, len(guards) - pinned - bare, bare))
            rows += [(catalog.id, table.name, len(guards), *shares)] if guards else []
    header = ("catalog", "table", "figures", "equation or copy", "bounds only", "range only")
    say_table(header, rows, right=header[2:])


if __name__ == "__main__":
    wanted = sys.argv[1:] or ["texts", "pdfs", "scans", "damage", "guards"]
    if not SHARED.exists():
        sys.exit(f"The catalogs and their key are not in {SHARED}.")
    if kinds := [kind for kind in wanted if kind != "guards"]:
        print_accuracy(kinds)
    if "guards" in wanted:
        print_guards()
