"""Records every cell of every source at hand, so that a change to the pipeline can be compared with what came before.

Usage: python -m benchmarks.frozen record|compare FOLDER [NAME...] [--scans] [--cache FOLDER]
"""

import argparse
import json
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from benchmarks.scoring import SHARED
from benchmarks.vendors.sets import FITTED_SETS, lacks_font, pdf_of, vendors_of
from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.read.paging.session import reading_pages
from gearcat.jobs.samples import SAMPLES
from gearcat.schemas.errors import GearcatError

SHOWN_DIFFERENCES = 8


@dataclass(frozen=True)
class Case:
    name: str
    paths: list[Path]
    catalog_id: str | None = None

    @property
    def needs_ocr(self) -> bool:
        return any(path.suffix == ".webp" or "scan" in path.name or "-img" in path.name for path in self.paths)


def cases() -> Iterator[Case]:
    yield from (Case(f"sample-{path.name}", [path]) for path in sorted((SAMPLES / "catalogs").iterdir()))
    yield from (Case(f"text-{path.name}", [path]) for path in sorted(SHARED.glob("catalogs/*")))
    yield from (Case(f"typeset-{path.name}", [path]) for path in sorted(SHARED.glob("pdfs/typeset/*")))
    yield from (Case(f"real-{path.name}", [path], "acme") for path in sorted(SHARED.glob("pdfs/real/*.pdf")))
    for folder in sorted(SHARED.glob("real-pages/*/")):
        yield Case(f"pages-{folder.name}", sorted(folder.iterdir()), "acme")
    for expected in sorted(SHARED.glob("faults/*.expected.csv")):
        (path,) = set(expected.parent.glob(f"{expected.name.partition('.')[0]}.*")) - {expected}
        yield Case(f"fault-{path.name}", [path], "acme")
    for vendor in (vendor for name in FITTED_SETS for vendor in vendors_of(name) if not lacks_font(vendor)):
        yield Case(f"vendor-{vendor.name}", [pdf_of(vendor)], "acme")


def outcome(case: Case) -> dict[str, Any]:
    """Each cell's status, value, tolerance, mark and raw text, and each finding. Decisions follow the raw text."""
    try:
        catalog = read_catalog(case.paths, case.catalog_id)
    except GearcatError as error:
        return {"refused": str(error).replace(str(case.paths[0].parent), "")}
    cells = {
        f"{table.name} {row.label} {column}": [cell.status, cell.value, cell.tolerance, cell.mark, cell.raw]
        for table in catalog.tables.values()
        for row, column, cell in table.cells()
    }
    findings = {f"finding {finding.table} {finding.place}: {finding.message}": True for finding in catalog.findings}
    headers = {f"profile {line}": True for line in catalog.profile.splitlines() if line.startswith("header =")}
    return dict(json.loads(json.dumps(cells | findings | headers)))


def differences(before: dict[str, Any], after: dict[str, Any]) -> list[str]:
    return [
        f"{name}: {before.get(name)} -> {after.get(name)}"
        for name in before | after
        if before.get(name) != after.get(name)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("action", choices=("record", "compare"))
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="part of a name will do: sample, text, typeset, real, pages, fault...")
    parser.add_argument("--scans", action="store_true", help="also what needs OCR")
    parser.add_argument("--cache", type=Path, help="a folder for the page cache")
    parser.add_argument("--show", type=int, default=SHOWN_DIFFERENCES, help="differences to print for each source")
    options = parser.parse_intermixed_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    changed = 0
    for case in cases():
        is_named = not options.names or any(name in case.name for name in options.names)
        if not is_named or (case.needs_ocr and not options.scans):
            continue
        file, begun = options.folder / f"{case.name}.json", time.perf_counter()
        with reading_pages(cache=options.cache):
            now = outcome(case)
        if options.action == "record":
            file.write_text(json.dumps(now, indent=0, ensure_ascii=False), "utf-8")
        found = differences(json.loads(file.read_text("utf-8")), now)
        changed += bool(found)
        seconds = time.perf_counter() - begun
        print(f"{case.name}: {len(now)} items, {len(found)} differ, {seconds:.1f} s", flush=True)
        print("".join(f"    {line}\n" for line in found[: options.show]), end="")
    sys.exit(f"{changed} sources differ" if changed else 0)


if __name__ == "__main__":
    main()
