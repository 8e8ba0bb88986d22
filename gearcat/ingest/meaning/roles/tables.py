"""From the figures with a role to checked tables, and what a profile says about each."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from gearcat.ingest.meaning.inferred.proposing import Proposal
from gearcat.ingest.meaning.ratings import HEADER_ONLY
from gearcat.ingest.meaning.roles.beside import checked_ratios, figures_beside
from gearcat.ingest.meaning.roles.figures import STORED, Figure, Found, is_figure
from gearcat.ingest.meaning.roles.keys import BANDS, KEYS
from gearcat.ingest.read.page import Origin, Word
from gearcat.ingest.records import Record, Records
from gearcat.ingest.table_spec import TableSpec
from gearcat.schemas.catalog import Finding, Row, Table
from gearcat.schemas.cells import Cell, Place, Status
from gearcat.schemas.roles import Role

_RANGES = {
    Role.SERVICE_FACTORS: [0.5, 6],
    Role.THERMAL_RATINGS: [0.01, 50000],
    Role.RADIAL_LOADS: [1, 10000000],
    Role.MASSES: [0.05, 200000],
    Role.OIL_QUANTITIES: [0.005, 5000],
    Role.DIMENSIONS: [0.1, 9000],
}
# From one row to the next. Near its limit a rating falls steeply, but a lost decimal mark is steeper.
_MAX_STEP = 7
_BATCH_FIGURES = 1000
_PLUS_MINUS = re.compile(r"(.*\d) ?(± ?\d[\d.,]*)")
_WITH_CODE = re.compile(r"(?:[A-Z]\d{1,2} )?(\d[\d.,]*) [A-Z]\d{1,2}|[A-Z]\d{1,2} (\d[\d.,]*)")
_NO_LENGTH = re.compile(r"\d ?[x×] ?\w")


@dataclass
class RoleTables:
    tables: dict[str, Table] = field(default_factory=dict)
    specs: dict[str, dict[str, Any]] = field(default_factory=dict)  # as a profile writes them
    findings: list[Finding] = field(default_factory=list)


def role_tables(
    proposals: Sequence[Proposal], standalone: Mapping[Proposal, Found], ratings: Table, described: Collection[str] = ()
) -> RoleTables:
    """But for the roles that the profile has `described` a table for."""
    from gearcat.ingest.check.table import check_table  # pandera is slow to import

    ratios = checked_ratios(ratings)
    result = RoleTables()
    parts: dict[str, list[Figure]] = {}
    assumed: dict[tuple[Role, str], Place] = {}  # with the first table for which it was
    for proposal in proposals:
        found = figures_beside(proposal, ratios) if proposal.series else standalone.get(proposal, Found())
        place = proposal.grid.columns[0].cells[0].place
        result.findings += [Finding(role.value, message, place) for role, message in found.remarks()]
        assumed |= {(f.role, f.word.basis): place for f in found.figures if f.word.basis} | assumed
        for role in Role:
            if role not in described and (figures := [figure for figure in found.figures if figure.role is role]):
                parts.setdefault(_name_for(figures, parts), []).extend(figures)
    result.findings += [Finding(role.value, basis, place) for (role, basis), place in assumed.items()]
    result.findings = [finding for finding in result.findings if finding.table not in described]
    pages = [proposal.grid.page for proposal in proposals]
    origins = {Origin.PRINT if page.origin is Origin.OCR and not page.is_scanned else page.origin for page in pages}
    origin = next((origin for origin in (Origin.OCR, Origin.TYPED) if origin in origins), Origin.PRINT)
    for name, figures in parts.items():
        spec = _spec(figures)
        checked = TableSpec.model_validate(spec)
        rows: list[Row] = []
        for batch in _batches(figures):
            table, findings = check_table(Records(name, _printings(batch, checked.keys), origin=origin), checked)
            rows += _as_stored(table, batch).rows
            result.findings += findings
        if rows:
            result.tables[name], result.specs[name] = replace(table, rows=tuple(rows)), spec
    return result


def _batches(figures: Sequence[Figure]) -> list[list[Figure]]:
    """No law or copy ties two sizes together, and checking a long catalog's at once would take much memory."""
    batch_of: dict[str, list[Figure]] = {}
    batches: list[list[Figure]] = [[]]
    for figure in figures:
        if (size := figure.keys.get("size", "")) not in batch_of and len(batches[-1]) >= _BATCH_FIGURES:
            batches.append([])
        batch_of.setdefault(size, batches[-1]).append(figure)
    return batches


def _name_for(figures: Sequence[Figure], parts: Mapping[str, Sequence[Figure]]) -> str:
    """Drawings use the same symbols for other lengths, so dimensions that contradict a table begin the next."""
    role, name, number = figures[0].role, figures[0].role.value, 1
    while role is Role.DIMENSIONS and name in parts and _contradict(figures, parts[name]):
        number += 1
        name = f"{role}_{number}"
    return name


def _contradict(figures: Sequence[Figure], earlier: Sequence[Figure]) -> bool:
    texts, kinds = {figure.identity: figure.word.text for figure in earlier}, _kinds(earlier)
    differs = any(texts.get(figure.identity, figure.word.text) != figure.word.text for figure in figures)
    return differs or any(kinds.get(name, kind) != kind for name, kind in _kinds(figures).items())


def _kinds(dimensions: Sequence[Figure]) -> dict[str, str]:
    """Threads and hole patterns are texts."""
    lengths = Counter[str]()
    for figure in dimensions:
        lengths[figure.name] += 1 if is_figure(figure.word) and not _NO_LENGTH.search(figure.word.plain) else -1
    return {name: "number" if count > 0 else "text" for name, count in lengths.items()}


def _spec(figures: Sequence[Figure]) -> dict[str, Any]:
    role = figures[0].role
    keys = [key for key in KEYS[role] if any(key in figure.keys for figure in figures)]
    fields: dict[str, dict[str, Any]] = {}
    for key in keys:
        fields[key] = {"kind": "band" if key in BANDS else "text", "key": True}
        fields[key] |= {} if all(key in figure.keys for figure in figures) else {"optional": True}
    number: dict[str, Any] = {"unit": STORED[role][1], "range": _RANGES[role]}
    notations = Counter(figure.word.notation for figure in figures)
    usual = notations.most_common(1)[0][0]
    number |= {"scale": usual.scale} if usual.scale not in (None, 1) else {}
    number |= {"decimal": usual.decimal} if usual.decimal else {}
    if role is Role.DIMENSIONS:
        length = number | {"take": "^[Øø⌀φΦ□] ?(.*)"}
        fields |= {name: length if kind == "number" else {"kind": kind} for name, kind in _kinds(figures).items()}
        return {"role": role.value, "dimensions": True, "fields": fields}
    name, always = STORED[role][0], [key for key in keys if "optional" not in fields[key]]
    along = [key for key in always if key in BANDS]
    laws = [{"steady": [name], "along": key, "max_step": _MAX_STEP} for key in along if key in ("ratio", "n2_rpm")]
    if role is Role.SERVICE_FACTORS:
        number["consult"] = r"\d\)"  # a footnote in place of the factor
        laws = [{"rising": [name], "along": key} for key in along]
    return {"role": role.value, "laws": laws, "fields": fields | {name: number}}


def _printings(figures: Sequence[Figure], keys: Sequence[str]) -> list[list[Record]]:
    """A figure that is printed again goes into the next printing, so that the check compares the copies."""
    printings: list[dict[tuple[str, ...], Record]] = []
    counts = Counter[object]()
    for figure in figures:
        if counts[figure.identity] == len(printings):
            printings.append({})
        labels = tuple(figure.keys.get(key, "") for key in keys)
        words = {
            key: Word(text, figure.word.place, parts=(text, text, "")) for key, text in zip(keys, labels, strict=True)
        }
        printings[counts[figure.identity]].setdefault(labels, words)[figure.name] = _parted(figure)
        counts[figure.identity] += 1
    return [list(printing.values()) for printing in printings]


def _parted(figure: Figure) -> Word:
    """A length may bear a tolerance, and a rating the code of its cooler."""
    word = figure.word
    if match := _PLUS_MINUS.fullmatch(word.text):
        return replace(word, parts=(word.text, match[1], match[2]))
    if figure.role is Role.THERMAL_RATINGS and (match := _WITH_CODE.fullmatch(word.text)):
        return replace(word, parts=(word.text, match[1] or match[2], ""))
    return word


def _as_stored(table: Table, figures: Sequence[Figure]) -> Table:
    bases = {figure.word.place: figure.word.basis for figure in figures}
    rows = (
        Row(row.key, {n: _accounted(c, bases.get(c.place, "")) for n, c in row.cells.items()}) for row in table.rows
    )
    return replace(table, rows=tuple(rows))


def _accounted(cell: Cell, basis: str) -> Cell:
    """With what was assumed for it. No equation tests these figures, so only a copy can support a repair."""
    if cell.status is Status.REPAIRED and not cell.copies:
        return replace(cell.doubted(*cell.evidence, "no equation confirms that"), suggestion=cell.number)
    guards = cell.guards if cell.value is None else (*cell.guards, HEADER_ONLY)
    return replace(cell, evidence=(*cell.evidence, *filter(None, [basis])), guards=guards)
