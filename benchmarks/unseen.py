"""Prints how well catalogs without a profile are read: real pages against their key, and invented vendors' pages.

Usage: python -m benchmarks.unseen [real] [dev] [held-out] [real-traits] [NAME...] [--keep DIR] [--no-scans] [-v[v]]
"""

import argparse
import csv
import re
import shutil
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from benchmarks.scoring import SHARED
from benchmarks.vendors.figures import Figure
from benchmarks.vendors.marking import Marks, Row, Truth, mark
from benchmarks.vendors.sets import SETS, images_of, lacks_font, pdf_of, vendors_of
from gearcat.cli.printing import say, say_table
from gearcat.ingest.pipeline import read_catalog
from gearcat.output.exports import sheet_of
from gearcat.schemas.errors import BadInputError

NO_RATINGS = "no gear ratings found"
EXAMPLES = 4
COUNTS = ("truth", "right", "(with blanks)", "missing/held", "wrong torque", "other wrong", "invented")


@dataclass(frozen=True)
class Case:
    name: str
    paths: Sequence[Path]
    truths: Sequence[Truth]
    is_sample: bool = False


def _is_wanted(name: str, names: Sequence[str]) -> bool:
    return not names or any(part in name for part in names)


def _keyed(row: dict[str, str]) -> Truth:
    columns = ("ratio", "n1_rpm", "n2_rpm", "torque_nm", "power_kw")
    figures = {name: [Figure(float(row[name]), row[name])] for name in columns if row[name]}
    figures["ratio"] += [Figure(float(nominal)) for nominal in re.findall(r"iN=([\d.]+)", row["note"])]
    return Truth(row["size"], figures | {"ratio_nominal": figures["ratio"]})


def _real_cases(names: Sequence[str], scans: bool) -> Iterator[Case]:
    key, folder = SHARED / "key/real-ratings.csv", SHARED / "pdfs/real"
    if not key.exists():
        say(f"real: skipped, as {key} is absent")
        return
    rows = list(csv.DictReader(key.read_text("utf-8").splitlines()))
    for source in csv.DictReader((folder / "SOURCES.tsv").read_text("utf-8").splitlines(), delimiter="\t"):
        path = folder / source["file"]
        if _is_wanted(path.stem, names) and (scans or source["kind"] == "born-digital"):
            truths = [_keyed(row) for row in rows if row["file"] == path.name]
            yield Case(path.stem, [path], truths, is_sample=bool(truths))


def _invented_cases(set_name: str, names: Sequence[str], scans: bool) -> Iterator[Case]:
    for vendor in vendors_of(set_name):
        forms = {vendor.name: False} | ({f"{vendor.name}-scan": True} if vendor.scan and scans else {})
        for name, is_scan in forms.items():
            if not _is_wanted(name, names):
                continue
            if lacks_font(vendor):
                say(f"{name}: skipped, as no Chinese font is installed")
                continue
            book = vendor.make()[1]
            truths = [Truth.of(rating) for rating in (*book.truth, *book.powers_only)]
            yield Case(name, images_of(vendor) if is_scan else [pdf_of(vendor)], truths)


def _read(case: Case) -> tuple[Sequence[Row], str]:
    """The rows, and a note on how they came about."""
    try:
        rows = sheet_of(read_catalog(case.paths, "some-new-id"), "ratings").rows
    except BadInputError as error:
        if NO_RATINGS in str(error).lower():
            return [], NO_RATINGS
        return [], f"FAILED: {error}"
    except Exception as error:  # one crash must not hide the other vendors' results
        return [], f"CRASHED: {error!r}"
    if not case.truths:
        return rows, "FAILED: it has no ratings" if rows else "other tables only"
    pages = {int(page) for row in rows for page in re.findall(r", p(?:age|\.) ?(\d+)", str(row["source"]))}
    return rows, f"{len(rows)} rows from pages {' '.join(map(str, sorted(pages)))}" if case.is_sample else ""


def _counts(marks: Marks) -> list[int]:
    faults = (marks.missing, marks.wrong_torque, marks.wrong_other, marks.invented)
    return [marks.rows, marks.right, marks.partial, *map(len, faults)]


def _report(set_name: str, cases: Sequence[Case], verbose: int) -> None:
    lines, counts, total_s = [], [], 0.0
    for case in cases:
        start = time.perf_counter()
        rows, note = _read(case)
        total_s += (seconds := time.perf_counter() - start)
        marks = mark(rows, case.truths, sample=case.is_sample)
        counts.append(_counts(marks))
        lines.append([case.name, *counts[-1], f"{seconds:.1f}", note if verbose else note[:70]])
        for kind in ("wrong_torque", "wrong_other", "invented", "missing") if verbose else ():
            for example in getattr(marks, kind)[: EXAMPLES if verbose == 1 else None]:
                say(f"{case.name}, {kind.replace('_', ' ')}: {example}")
    totals = [sum(column) for column in zip(*counts, strict=True)]
    shares = [right / rows for rows, right, *_ in counts if rows]
    note = f"{totals[1] / totals[0]:.1%} right; mean of the documents {fmean(shares):.1%}" if shares else ""
    lines.append(["total", *totals, f"{total_s:.1f}", note])
    say_table((set_name, *COUNTS, "seconds", "note"), lines, right=(*COUNTS, "seconds"))
    say("")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.unseen", description=__doc__.splitlines()[0])
    parser.add_argument("words", nargs="*", metavar="SET|NAME", help="default: real and dev; part of a name will do")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="copy the generated pages there")
    parser.add_argument("--no-scans", action="store_true", help="leave out what needs OCR")
    parser.add_argument("-v", "--verbose", action="count", default=0, help="show some faulty rows; twice, all")
    options = parser.parse_intermixed_args()
    words = [word.replace("_", "-") if word.replace("_", "-") in SETS else word for word in options.words]
    sets = [word for word in words if word in ("real", *SETS)]
    names, scans, found = [word for word in words if word not in sets], not options.no_scans, False
    for set_name in sets or ("real", "dev"):
        cases = list(_real_cases(names, scans) if set_name == "real" else _invented_cases(set_name, names, scans))
        if options.keep and set_name != "real":
            options.keep.mkdir(parents=True, exist_ok=True)
            for path in (path for case in cases for path in case.paths):
                shutil.copy(path, options.keep)
        if cases:
            found = True
            _report(set_name, cases, options.verbose)
    if not found:
        parser.error("nothing to read under these names")


if __name__ == "__main__":
    main()
