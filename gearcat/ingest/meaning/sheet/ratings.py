"""Fits the fixed columns of `ratings` to the fields that one catalog's profile has."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from gearcat.ingest.meaning.sheet.spelling import is_blank
from gearcat.ingest.read.page import Word
from gearcat.ingest.read.sheet.cells import place_of
from gearcat.ingest.records import Record
from gearcat.ingest.table_spec import Field, TableSpec
from gearcat.schemas.rounding import stand_in_note

RATINGS = "ratings"
# For a fixed column that the profile's table lacks.
_GENERIC = {
    "family": Field(kind="text"),
    "size": Field(kind="text"),
    "variant": Field(kind="text"),
    "ratio_nominal": Field(range=(0.1, 1e6), exact=True),
    "ratio": Field(range=(0.1, 1e6)),
    "n1_rpm": Field(range=(1, 30_000), unit="rpm", exact=True),
    "n2_rpm": Field(range=(0.001, 30_000), unit="rpm"),
    "torque_nm": Field(range=(0.01, 1e7), unit="Nm"),
    "power_kw": Field(range=(0.001, 50_000), unit="kW"),
    "service_factor": Field(range=(0.1, 100)),
    "radial_load_n": Field(range=(1, 1e7), unit="N"),
    "mass_kg": Field(range=(0.05, 200_000), unit="kg"),
}
_OTHER_RATIO = {"ratio": "ratio_nominal", "ratio_nominal": "ratio"}


@dataclass
class Fitted:
    fields: dict[str, Field]
    empty_keys: set[str] = field(default_factory=set)
    stand_ins: set[str] = field(default_factory=set)  # columns that hold the other ratio
    notes: list[str] = field(default_factory=list)


def columns_of(table: str, spec: TableSpec) -> dict[str, Field]:
    """Those that a sheet of this table may have."""
    return {**(_GENERIC if table == RATINGS else {}), **spec.stored}


def filled_in(text: str, row: Record) -> Word:
    """What the sheet does not say, since it follows from the profile."""
    return Word(text, place_of(row.values()), parts=(text, text, ""))


def fill_twins(rows: Sequence[Record], spec: TableSpec) -> None:
    """A field that is read from the same printed column as a key needs no column of its own."""
    for name, column in spec.stored.items():
        twin = next((key for key in spec.keys if column.header and spec.fields[key].header == column.header), name)
        if twin != name and not any(row[name].text for row in rows if name in row):
            for row in (row for row in rows if twin in row):
                row[name] = row[twin]


def fit_ratings(rows: Sequence[Record], spec: TableSpec) -> Fitted:
    """Fills in the rows what follows from them, and gives the fields that they need."""
    fitted = Fitted(dict(spec.fields))
    _fill_ratios(rows, fitted)
    _fill_labels(rows, spec, fitted)
    sources = {_OTHER_RATIO[name] for name in fitted.stand_ins}
    for name, column in _GENERIC.items():
        if name not in spec.stored and any(_has(row, name) for row in rows):
            fitted.fields[name] = column.model_copy(update={"optional": True})
            if name not in sources:
                fitted.notes.append(f"the profile has no column {name}: it is stored, but only its range is checked")
    _extend_keys(rows, fitted, spec)
    return fitted


def take_masses(rows: Sequence[Record], mass: TableSpec) -> list[Record]:
    """Takes out the mass that the profile keeps in a table of its own, from which an export repeats it in each row."""
    masses: dict[tuple[str, ...], Record] = {}
    for row in rows:
        if _has(row, "mass_kg") and all(_has(row, name) for name in mass.keys):
            of_mass = {name: row[name] for name in (*mass.keys, "mass_kg")}
            known = masses.setdefault(tuple(row[name].text for name in mass.keys), of_mass)["mass_kg"]
            if (known.text, known.notation) != (row["mass_kg"].text, row["mass_kg"].notation):
                return []  # it depends on more than that table's keys, so it stays a column of the ratings
    for row in rows if masses else ():
        key = tuple(row[name].text for name in mass.keys if _has(row, name))
        if len(key) == len(mass.keys) and "mass_kg" in row:
            masses.setdefault(key, {name: row[name] for name in (*mass.keys, "mass_kg")})
        row.pop("mass_kg", None)
    return list(masses.values())


def _has(row: Record, name: str) -> bool:
    return name in row and not is_blank(row[name])


def _fill_ratios(rows: Sequence[Record], fitted: Fitted) -> None:
    """One ratio stands in for the other where that is a key, or is the only one that the profile has."""
    for name, other in _OTHER_RATIO.items():
        column = fitted.fields.get(name)
        if column and (column.key or (other not in fitted.fields and not any(_has(row, name) for row in rows))):
            for row in (row for row in rows if _has(row, other) and not _has(row, name)):
                row[name] = row[other]
                fitted.stand_ins.add(name)
    fitted.notes += [stand_in_note(name, _OTHER_RATIO[name]) for name in fitted.stand_ins]


def _fill_labels(rows: Sequence[Record], spec: TableSpec, fitted: Fitted) -> None:
    for name in {"family", "variant"}.intersection(spec.keys):
        column = spec.fields[name]
        given = {row[name].text for row in rows if _has(row, name)}
        only = given.pop() if name == "family" and len(given) == 1 and spec.sheet_only else None
        # In a catalog that prints several families, the procedure depends on which one it is.
        if (text := column.value or only) or name == "variant" or spec.sheet_only:
            for row in (row for row in rows if not _has(row, name)):
                row[name] = filled_in(text or "", row)
                fitted.empty_keys |= set() if text else {name}


def _extend_keys(rows: Sequence[Record], fitted: Fitted, spec: TableSpec) -> None:
    """A sheet has a row for each ratio and input speed, also where the profile's keys do not tell those apart."""

    def distinct(keys: Sequence[str]) -> int:
        return len({tuple(row[name].text if name in row else "" for name in keys) for row in rows})

    names = ["ratio", "n1_rpm"] if "variant" in fitted.empty_keys else ["n1_rpm"]
    if spec.sheet_only and all(_has(row, "service_factor") for row in rows):
        names += ["power_kw", "n2_rpm"]  # a geared motor comes with several motors
    for name in names:
        keys = [key for key, column in fitted.fields.items() if column.key]
        if name in fitted.fields and all(_has(row, name) for row in rows) and distinct([*keys, name]) > distinct(keys):
            fitted.fields[name] = fitted.fields[name].model_copy(update={"key": True})
