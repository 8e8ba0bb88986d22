"""The ratings of a catalog without a profile: their fields, and their way through the one check."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from gearcat.ingest.check.keying import keyed_table
from gearcat.ingest.check.neighbours import Rating, efficiencies_out_of_line, figures_out_of_line
from gearcat.ingest.meaning.laws import EXACT, POWER, SECOND_TORQUE, TWIN, Fit, figure, fit_laws
from gearcat.ingest.read.page import Origin, Word
from gearcat.ingest.records import Record, Records
from gearcat.ingest.table_spec import TableSpec
from gearcat.schemas.catalog import Finding, Row, Table
from gearcat.schemas.cells import Cell, Place, Status
from gearcat.schemas.laws import ROW, guard_of, law_in

TABLE = "ratings"
MAX_CLASSES = 8  # of load or life, each with a torque of its own
MAX_TORQUE_STEP = 4  # from one row to the next
HEADER_ONLY = guard_of("its header alone: no equation tests it", pins=False)
NOT_RATED = Word("", Place(""))  # as the torque of a row for which the catalog prints none
LENT_TORQUE = "lent torque"  # of such a row: the one at another input speed, with which its power keeps in step
_IN_STEP = "printed for another input speed; the power at this one confirms it"
_TORQUE = {"unit": "Nm", "range": [0.001, 20000000]}
_RATIO = {"range": [0.1, 1000000], "take": r"^(?:1 ?[:/] ?)?(\d[\d., ]*?)(?: ?[:/] ?1)?$"}
_CLASS_TORQUES = [f"torque_{number}_nm" for number in range(2, MAX_CLASSES + 2)]
FIELDS: dict[str, dict[str, Any]] = {
    "size": {"kind": "text"},
    "ratio_nominal": {"exact": True, **_RATIO},
    "ratio": _RATIO,
    "n1_rpm": {"unit": "rpm", "exact": True, "range": [1, 30000]},
    "n2_rpm": {"unit": "rpm", "range": [0.001, 30000]},
    "torque_nm": _TORQUE,
    "power_kw": {"unit": "kW", "range": [0.001, 50000]},
    "service_factor": {"range": [0.1, 100]},
    "radial_load_n": {"unit": "N", "range": [1, 10000000]},
    "mass_kg": {"unit": "kg", "range": [0.05, 200000]},
    "type": {"kind": "text"},  # of a geared motor, as the vendor prints it
    SECOND_TORQUE: _TORQUE,
    **dict.fromkeys(_CLASS_TORQUES, _TORQUE),
}
_FUTURE_KEYS = ("n1_rpm", "ratio", "ratio_nominal")
_RUN = "run"  # with ROW, the key while a table is checked: which rows repeat is settled for the whole catalog
_LOOSE_WIDTH = 1.12  # of a fitted efficiency that lets a wrong digit pass


class CheckedRatings(NamedTuple):
    table: Table
    findings: list[Finding]
    fits: list[Fit]  # each with the sizes that it was fitted to


def checked_ratings(tables: Sequence[Records]) -> CheckedRatings:
    """Checks each printed table against the laws that fit it, and makes one table of them all.

    Each record has a size and a ratio, under the names of `FIELDS`, and each word the notation of its column.
    """
    rows: list[Row] = []
    findings: list[Finding] = []
    all_fits: list[Fit] = []
    for table in tables:
        findings += table.findings
        if records := list(table.rows()):
            fits = list(fit_laws(records))
            checked, left_out = _checked(records, fits, table.origin)
            rows += checked
            findings += left_out
            sizes = tuple(dict.fromkeys(record["size"].text for record in records))
            all_fits += [replace(fit, sizes=fit.sizes or sizes) for fit in fits]
    whole, doubts = keyed_table(TABLE, rows, {name: field.get("unit", "") for name, field in FIELDS.items()})
    return CheckedRatings(whole, findings + doubts, all_fits)


def _checked(records: Sequence[Record], fits: Sequence[Fit], origin: Origin) -> tuple[list[Row], list[Finding]]:
    """The rows of one printed table that pass, keyed by size alone."""
    from gearcat.ingest.check.table import check_table  # pandera is slow to import

    numbered = _numbered(records)
    table, findings = check_table(Records(TABLE, [numbered], origin=origin), _spec(numbered, fits))
    torque_laws = {fit.law()["formula"] for fit in fits if fit.form in (*POWER, *TWIN)}
    rows: dict[Rating, Row] = {}
    runs: dict[object, list[Rating]] = {}
    record_of: dict[Rating, Record] = {}
    for row in table.rows:
        record = records[int(row.key[ROW])]
        cells = {name: _with_basis(cell, record.get(name)) for name, cell in row.cells.items()}
        rating = _rating(record, cells, torque_laws)
        rows[rating], record_of[rating] = Row({"size": record["size"].text}, cells), record
        runs.setdefault(row.key[_RUN], []).append(rating)
    doubts = list(figures_out_of_line(list(runs.values()), origin))
    if loose := next((fit.form for fit in fits if fit.form in POWER and fit.width > _LOOSE_WIDTH), None):
        doubts[:0] = efficiencies_out_of_line(list(runs.values()), loose.above, loose.below)
    for rating, name, why in doubts:
        rows[rating] = Row(rows[rating].key, {**rows[rating].cells, name: rating.cells[name].doubted(why)})
    torques = {record_of[rating].get("torque_nm"): row.cells.get("torque_nm") for rating, row in rows.items()}
    for rating, record in record_of.items():
        if LENT_TORQUE in record and (torque := torques.get(record[LENT_TORQUE])):
            rows[rating] = _with_lent_torque(rows[rating], torque, record, fits)
    equations = {fit.law()["formula"] for fit in fits}
    return [_with_untested_marked(row, equations) for row in rows.values()], findings


def _with_lent_torque(row: Row, torque: Cell, record: Record, fits: Sequence[Fit]) -> Row:
    """Only one that has passed as printed, and that keeps the table's law in this row too."""
    whole = record | {"torque_nm": record[LENT_TORQUE]}
    laws = [fit for fit in fits if fit.form in POWER and record["size"].text in (fit.sizes or (record["size"].text,))]
    if not all(cell.status is Status.CLEAN for cell in (torque, *row.cells.values())) or not all(
        fit.holds(whole) for fit in laws
    ):
        return row
    return Row(row.key, {**row.cells, "torque_nm": replace(torque, evidence=(*torque.evidence, _IN_STEP))})


def _with_basis(cell: Cell, word: Word | None) -> Cell:
    return replace(cell, evidence=(*cell.evidence, word.basis)) if word and word.basis else cell


def _numbered(records: Sequence[Record]) -> list[Record]:
    """With a number for each row, and one for each run of neighbours: the rows of one size, speed and motor."""
    first_rows: dict[object, int] = {}
    numbered = []
    for number, record in enumerate(records):
        motor = figure(record, "power_kw") if "service_factor" in record else None
        speed = figure(record, "n1_rpm")
        run = first_rows.setdefault((record["size"].text, speed and speed.value, motor and motor.value), number)
        words = {name: _without_brackets(word) for name, word in record.items() if name not in ("size", LENT_TORQUE)}
        if "n1_rpm" in words:  # as one cell of many rows, it would take the blame for all their faults
            words["n1_rpm"] = replace(words["n1_rpm"])
        words.setdefault("torque_nm", Word("", next(iter(words.values())).place))
        if record.get("torque_nm") is NOT_RATED:
            del words["torque_nm"]
        numbered.append(words | {"size": record["size"], _RUN: _label(run), ROW: _label(number)})
    return numbered


def _without_brackets(word: Word) -> Word:
    digits = word.raw.startswith("(") and not word.doubt and word.digits
    return word.part(digits) if digits else word


@lru_cache(maxsize=4096)
def _label(number: int) -> Word:
    return Word(str(number), Place(""))


def _spec(records: Sequence[Record], fits: Sequence[Fit]) -> TableSpec:
    printed = {name for record in records for name in record} - {"size"}
    fields = {name: field | {"firm": name in _FUTURE_KEYS} for name, field in FIELDS.items() if name in printed}
    laws = [fit.law() | {"fitted": True} for fit in fits]
    if "service_factor" not in fields:
        torques = [name for name in ("torque_nm", SECOND_TORQUE, *_CLASS_TORQUES) if name in fields]
        laws.append({"steady": torques, "along": ROW, "max_step": MAX_TORQUE_STEP})
    # The rating is that of the least favourable class.
    laws += [{"formula": f"torque_nm <= 1.02 * {name}"} for name in _CLASS_TORQUES if name in fields]
    keys = {name: {"kind": "text", "key": True} for name in ("size", _RUN, ROW)}
    return TableSpec.model_validate({"sheet_only": True, "fields": keys | fields, "laws": laws})


def _rating(record: Record, cells: Mapping[str, Cell], torque_laws: set[str]) -> Rating:
    roundings = {
        name: found.rounding for name in cells if name not in (*EXACT, "type") and (found := figure(record, name))
    }
    is_tested = "torque_nm" in cells and not torque_laws.isdisjoint(map(law_in, cells["torque_nm"].guards))
    return Rating(cells, roundings, is_tested, record.get("torque_nm", record["size"]).y)


def _with_untested_marked(row: Row, equations: set[str]) -> Row:
    untested = {
        name: replace(cell, guards=(*cell.guards, HEADER_ONLY))
        for name, cell in row.cells.items()
        if cell.value is not None and equations.isdisjoint(map(law_in, cell.guards))
    }
    return Row(row.key, {**row.cells, **untested})
