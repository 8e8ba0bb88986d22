"""Mutates sound inputs and feeds them to the project's own parsers. Only a GearcatError may come out, and quickly.

For a long run: python -m tests.fuzzing STORE TARGET SECONDS [FIRST_SEED], on a store that holds the samples.
"""

import json
import math
import random
import re
import sys
import tempfile
import time
import tomllib
import traceback
from contextlib import suppress
from pathlib import Path

from openpyxl import Workbook

import gearcat
from gearcat.catalog_db.connection import open_store
from gearcat.ingest.check.repair.readings import figure_of, readings
from gearcat.ingest.meaning.sheet.spelling import FigureColumn
from gearcat.ingest.pipeline import read_catalog
from gearcat.ingest.read.page import Word
from gearcat.ingest.read.sheet.cells import parts_of
from gearcat.ingest.table_spec import Field
from gearcat.jobs.papers import datasheet_content
from gearcat.output.documents import datasheet_html
from gearcat.schemas.bands import parse_band
from gearcat.schemas.cells import Place
from gearcat.schemas.style import Style
from gearcat.schemas.units import PLAIN, to_unit
from gearcat.selection.registry import procedures
from tests.typeset import EXCERPT

SAMPLES = Path(gearcat.__file__).parent / "samples"
PIECES = [
    *"0123456789.,-+/|\t\n ()[]{}$\\<>*\"'=_?°µ²½٣−–\x00\u200b\ud800ßİ", "00", "1e999", "nan", "inf",
    "9" * 30, "9" * 5000, " " * 3000, "-" * 3000, "<sub>", "</sup>", "$\\frac{", "<br>", "0,0", "...", "\U0001f600",
]  # fmt: skip
NUMBERS = ["232.5", "1 250,5", "1.250,5", "3,15E+04", "150 m6", "31,5▲", "6 - 20", "≤ 3", "150 hp", "104 degF", "Ø28"]
CODES = [
    "CKZNM1C22,4I-/L/W-/M1/F2/W03", "R C2I 401 UO2A/51,3", "C202N0280EZ401U", "C202N????EZ401U i=28.24",
    "R 3I 400 UP2A/31,6 mounting position B6, n1 = 1500 ÷ 600 min-1, UR O/A 16",
    "R 2I 400 UP2A/22,5 ATEX II 2 GD",
    "SR30.4.K-6.C73.82HTD8x38.DP", "SR42.3.S5.K+29.VB", "K083250.BMC-1B7.5A--", "K093232_M_15.A--",
]  # fmt: skip
EXTREMES = [0, -1, 1e-320, 1e-9, 0.001, 1, 24, 100, 30000, 1e5, 1e9, 1e308, True, "", "x", [], {}, [[]], 10**400]
TITLES = ["Size", "ratio", "n1 [rpm]", "n2_rpm", "Torque [kNm]", "Power"]
RATINGS = [
    ("H40", "5:1", 1400, 280, 0.42, "12,8 kW"),
    ("H40", 10, 1400, 140, 0.45, "9.2 hp"),
    ("H50", 5, 900, 180, 1.1, "n/a"),
]
FORMATS = ['0" lbf·in"', '0.0,"kNm"', '"H"000', "0%", "?/?", "[h]:mm", ";;;", '[<1]0;"-"', "@"]
LOADS = [(21885, 48), (62000, 29), (2700, 45), (300, 250), (40, 160)]


def mutated(draw, text, count=3):
    for _ in range(draw.randint(1, count)):
        start = draw.randint(0, len(text))
        end = start + draw.choice([0, 1, 1, 2, 5])
        text = text[:start] + draw.choice([draw.choice(PIECES), "", text[start:end] * 2]) + text[end:]
    return text


def numbers(draw, folder, db):
    text = mutated(draw, draw.choice(NUMBERS))
    yield text
    with suppress(ValueError):
        to_unit(text, draw.choice(["kW", "°C", ""]))
    assert (band := parse_band(text)) is None or band.low <= band.high
    ratios = FigureColumn("ratio", Field(), PLAIN, draw.choice(["", ".", ","]), print)
    assert ratios.spell([Word(text, Place(""), parts=parts_of(text))])
    field = Field(unit="mm", fit=draw.random() < 0.3, mark=draw.choice([None, "▲"]), end=draw.choice([None, "high"]))
    assert all(
        math.isfinite(reading.value)
        for reading in readings(figure_of(Word(text, Place("")), field).digits, field, True)
    )


def tables(draw, folder, db):
    path = draw.choice([EXCERPT, *sorted((SAMPLES / "catalogs").glob("*.txt"))])
    lines = path.read_text("utf-8").split("\n")
    start = draw.randrange(len(lines))
    lines = lines[max(0, start - 30) : start + 30]
    for _ in range(draw.randint(1, 12)):
        first, second = draw.randrange(len(lines)), draw.randrange(len(lines))
        lines[first] = draw.choice([mutated(draw, lines[first]), mutated(draw, lines[first]), lines[second], ""])
    yield (text := "\n".join(lines))
    (folder / "catalog.txt").write_bytes(text.encode(errors="replace"))
    read_catalog([folder / "catalog.txt"], path.stem)


def sheets(draw, folder, db):
    lines = [draw.sample(TITLES, len(TITLES)) if draw.random() < 0.1 else list(TITLES), *map(list, RATINGS)]
    for _ in range(draw.randint(1, 8)):
        line, column = draw.choice(lines), draw.randrange(len(TITLES))
        line[column] = draw.choice([mutated(draw, str(line[column])), draw.choice([*NUMBERS, *TITLES]), None])
    yield lines
    page = Workbook().active
    for line in lines:
        page.append([re.sub("[\0\ud800]", "", cell) if isinstance(cell, str) else cell for cell in line])
    for cell in draw.sample([cell for row in page for cell in row], 4):
        cell.number_format = re.sub("[\0\ud800]", "", mutated(draw, draw.choice(FORMATS), 1))
    top, left = draw.randint(1, 4), draw.randint(1, 6)
    page.merge_cells(None, top, left, top + draw.randint(0, 2), left + draw.randint(0, 2))
    page.parent.save(folder / "sheet.xlsx")
    read_catalog([folder / "sheet.xlsx"], "acme")


def designations(draw, folder, db):
    code = draw.choice(CODES)
    if draw.random() < 0.3:
        unit = gearcat.parse_designation(CODES[0] if "SR42" in code else code, db=db)
        name = draw.choice(list(unit.fields))
        yield (fields := {**unit.fields, name: mutated(draw, str(unit.fields[name]))})
        unit = gearcat.build_designation(unit.catalog, fields, db=db)
    else:
        yield (text := mutated(draw, code))
        unit = gearcat.parse_designation(text, db=db)
    try:
        again = gearcat.parse_designation(unit.designation, db=db)
    except gearcat.GearcatError as error:
        raise AssertionError(f"{unit.designation} does not parse again") from error
    assert again.designation == unit.designation
    _paper(unit.designation, gearcat.load_duty({"output_torque_nm": 300, "output_speed_rpm": 50}), db)
    gearcat.find_replacements(unit.designation, db=db)


def duties(draw, folder, db):
    template = (SAMPLES / "blank-duty.toml").read_text("utf-8").partition("[[cycle]]")[0]
    examples = re.findall(r"^#? ?(\w+ = .*)", template, re.MULTILINE)
    torque_nm, speed_rpm = draw.choice(LOADS)
    fields = {"output_torque_nm": torque_nm, "output_speed_rpm": speed_rpm, "load": "uniform"}
    for line in draw.sample(
        [example for example in examples if not example.startswith("output_")], draw.randint(1, 12)
    ):
        fields |= tomllib.loads(line)
    if draw.random() < 0.3:
        shares = [0, 1, 1, -1, 0.5, 1e-9, 1e-320, 20]
        fields["cycle"] = [
            {"duration_s": draw.choice([1e-320, 0.1, 5, 600, 1e308]),
             "output_speed_rpm": draw.choice(shares) * speed_rpm,
             "output_torque_nm": draw.choice(shares) * torque_nm}
            for _ in range(draw.randint(1, 4))
        ]  # fmt: skip
        for name in draw.sample(["output_torque_nm", "output_speed_rpm"], draw.randint(0, 2)):
            del fields[name]
    for name in draw.sample(list(fields), draw.randint(0, 2)):
        fields[name] = draw.choice([draw.choice(EXTREMES), mutated(draw, str(fields[name]))])
    as_toml = "\n".join(f"{name} = {json.dumps(value)}" for name, value in fields.items())
    text = json.dumps(fields) if draw.random() < 0.8 else mutated(draw, draw.choice([as_toml, json.dumps(fields)]))
    yield text
    (folder / "duty.txt").write_bytes(text.encode(errors="replace"))
    selection = gearcat.select(folder / "duty.txt", db=db)
    json.dumps(selection.to_dict(True), allow_nan=False, ensure_ascii=False).encode()
    selection.duty.model_dump_json()
    for candidate in selection.shortlist(1):
        try:
            _paper(candidate.designation, selection.duty, db)
        except gearcat.GearcatError as error:
            raise AssertionError(f"{candidate.designation} is offered, and then refused") from error


def _paper(code, duty, db):
    with open_store(db) as connection:
        heading, unit, description = datasheet_content(connection, code, duty)
    datasheet_html(heading, unit, description, Style())
    procedures()[unit.catalog].order_text(unit, duty, heading.candidate)


TARGETS = {target.__name__: target for target in (numbers, tables, sheets, designations, duties)}


def run_case(target, seed, folder, db):
    """Returns the input and what went wrong with it, or None."""
    case = TARGETS[target](random.Random(seed), folder, db)
    text = next(case)
    try:
        next(case, None)
    except gearcat.GearcatError:
        return None
    except Exception as error:
        return text, error
    return None


if __name__ == "__main__":
    store, name, seconds, seed = *sys.argv[1:4], int(sys.argv[4]) if sys.argv[4:] else 0
    end, first, seen = time.monotonic() + float(seconds), seed, set()
    with tempfile.TemporaryDirectory() as scratch:
        while time.monotonic() < end:
            start = time.process_time()
            if fault := run_case(name, seed := seed + 1, Path(scratch), store):
                frame = traceback.extract_tb(fault[1].__traceback__)[-1]
                if (where := f"{Path(frame.filename).name}:{frame.lineno}") not in seen:
                    print(f"seed {seed}, {where}: {fault[1]!r:.150} {fault[1].__cause__ or ''}\n    {fault[0]!r:.400}")
                seen.add(where)
            if (spent := time.process_time() - start) > (4 if name == "tables" else 0.7) and seed > first + 20:
                print(f"seed {seed} took {spent:.1f} s")
    print(f"{name}: {seed - first} cases, {len(seen)} kinds of fault")
