"""What the tables of a catalog say about one unit, and what goes with its order."""

from collections.abc import Iterator
from typing import get_args

from gearcat.schemas.catalog import Row
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES, FIELDS, KEYS, label_of
from gearcat.schemas.papers import Description, Designation, Figures, Measure, OrderText, Outline
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Candidate, Citation
from gearcat.selection.checks import open_points
from gearcat.selection.spelling import OPEN
from gearcat.selection.standard import heat, ratings
from gearcat.selection.standard.coding import Order
from gearcat.selection.standard.fitting import Case
from gearcat.selection.standard.parts import fitted_motor_kw
from gearcat.selection.standard.shaft_loads import measure
from gearcat.selection.standard.steps import ordered_as
from gearcat.selection.standard.units import Unit, input_speed_of
from gearcat.selection.standard.vendor import Vendor
from gearcat.selection.tabulating import dimensions

_ROWS = {
    "n2_rpm": phrase("Output speed n2"), "torque_nm": phrase("Rated torque"), "power_kw": phrase("Rated power"),
    "service_factor": phrase("Service factor"), "radial_load_n": phrase("Permitted radial load"),
}  # fmt: skip
_RADIAL_LOADS = (
    (phrase("Output shaft"), "radial_loads", "output"), (phrase("Input shaft"), "radial_loads", "input"),
    (phrase("Input shaft"), "input_radial_loads", "input"),
)  # fmt: skip
_COLUMNS = 8


def describe(vendor: Vendor, designation: Designation) -> Description:
    (unit, order), catalog, sheet = ordered_as(vendor, designation), vendor.catalog, vendor.rules.datasheet
    case = vendor.case(unit, order)

    def cite(row: Row, column: str) -> Citation | None:
        return Citation.if_printed(catalog, "ratings", row, column)

    def table(rows: tuple[Row, ...]) -> Figures:
        speeds = (quantity(speed, "rpm") if (speed := input_speed_of(row)) else "" for row in rows)
        lines = ((title, tuple(cite(row, column) for row in rows)) for column, title in _ROWS.items())
        heads = (phrase("Input speed n1") if input_speed_of(rows[0]) else "", *speeds)
        return Figures(phrase("Mechanical ratings"), heads, tuple(line for line in lines if any(line[1])))

    curve = []
    for row in unit.rows:
        printed, n1_rpm = cite(row, "n2_rpm"), input_speed_of(row)
        speed_rpm = n1_rpm / unit.ratio if n1_rpm and unit.ratio else printed.cell.number if printed else None
        if speed_rpm and (torque := cite(row, "torque_nm")):
            curve.append((speed_rpm, torque))
    torques = [rated for row in unit.rows if (rated := cite(row, "torque_nm"))]
    headline = [
        (phrase("Rated torque"), min(torques, key=lambda cited: cited.cell.number or 0, default=None)),
        (phrase("Ratio"), cite(unit.rows[0], "ratio") or cite(unit.rows[0], "ratio_nominal")),
        (phrase("Mass"), ratings.mass(vendor, unit, order)),
    ]
    is_pair = vendor.rules.selection.input_unit in unit.labels
    if not is_pair and "mounting" in case and (oil := vendor.tables.single("oil_quantities", "oil_l", case)):
        headline.append((phrase("Oil quantity"), oil))
    kind = sheet.summary or (phrase("Geared motor") if unit.has_motor else phrase("Gear unit"))
    mechanical = (table(unit.rows[start : start + _COLUMNS]) for start in range(0, len(unit.rows), _COLUMNS))
    motor_kw = fitted_motor_kw(vendor, unit, order)
    fitted: Case = case | ({"power_kw": motor_kw.value} if motor_kw and motor_kw.value else {})
    drawn, notes = tuple(_dimensions(vendor, order, fitted, is_pair)), list(sheet.notes)
    drawing = None if is_pair else next(iter(vendor.tables.cited("drawings", "drawing", case)), None)
    if "thermal" in vendor.rules.selection.not_rated:
        notes.append(phrase("{statement}.", statement=heat.not_rated(vendor)))
    if not drawn and not drawing:
        notes.append(phrase("The store has no dimensions of this unit: ask the vendor for a drawing."))
    measures = {name: cited for name in get_args(Measure) if (cited := measure(vendor, name, case))}
    return Description(
        joined((kind, *unit.labels.values()), " "),
        tuple(headline),
        (*mechanical, *_thermal(vendor, unit), *_radial(vendor, unit, case)),
        drawn,
        tuple(notes),
        Outline(designation.build.shaft or "", measures),
        tuple(curve),
        drawing,
    )


def _thermal(vendor: Vendor, unit: Unit) -> Iterator[Figures]:
    """A row for each case, such as an ambient, that the table tells apart."""
    kinds = heat.coolings(vendor)
    lines: dict[str, dict[str, Citation]] = {}
    for kind, label in kinds.items():
        for cited in vendor.tables.cited(heat.ROLE, "thermal_kw", unit.case | ({"cooling": label} if label else {})):
            lines.setdefault(_conditions(cited), {})[kind] = cited
    if lines:
        rows = (
            (joined((phrase("Thermal limit"), held), ", "), tuple(map(line.get, kinds))) for held, line in lines.items()
        )
        yield Figures(phrase("Thermal limits"), (phrase("Cooling"), *(CHOICES[kind] for kind in kinds)), tuple(rows))


def _radial(vendor: Vendor, unit: Unit, case: Case) -> Iterator[Figures]:
    """At each rated input speed, where they are not beside the ratings."""
    lines = []
    speeds = list(unit.by_speed)[:_COLUMNS]
    for title, role, shaft in _RADIAL_LOADS:
        line = []
        for n1_rpm in speeds:
            at: Case = {"n1_rpm": n1_rpm, "n2_rpm": unit.output_speed_rpm(n1_rpm) or 0, "shaft": shaft}
            found = vendor.tables.cited(role, "radial_load_n", {**case, **at})
            keys = {key for cited in found for key in cited.key}
            is_sure = keys <= {*case, *at} and (shaft == "output" or role != "radial_loads" or "shaft" in keys)
            line.append(min(found, key=lambda cited: cited.cell.number or 0) if found and is_sure else None)
        lines += [(title, tuple(line))] if any(line) else []
    if lines:
        heads = (phrase("Input speed n1"), *(quantity(speed, "rpm") for speed in speeds))
        yield Figures(phrase("Permitted radial loads, at the middle of the shaft"), heads, tuple(lines))


def _conditions(cited: Citation) -> str:
    named = ((name, str(cited.key[name])) for name in ("n1_rpm", "ambient_c") if cited.key.get(name))
    return joined(
        (joined((label_of(KEYS, name), text, "rpm" if "rpm" in name else "°C"), " ") for name, text in named), ", "
    )


def _dimensions(vendor: Vendor, order: Order | None, case: Case, is_pair: bool) -> Iterator[Figures]:
    """Of each table that has one row for the unit. One of inputs or motors counts only if the code names such."""
    positions, sheet = vendor.book.positions, vendor.rules.datasheet
    for name, table in vendor.catalog.tables.items():
        parts = [key for key, it in positions.items() if name in (it.table, *it.needs) and not it.codes]
        is_ordered = not parts or (order and not is_pair and any(order.codes.get(key, OPEN) != OPEN for key in parts))
        rows = vendor.tables.rows(name, case) if table.is_dimensions and is_ordered else ()
        others = {column: "" for column, unit in table.units.items() if unit not in ("mm", "")}
        if len(rows) == 1 and (drawn := dimensions(vendor.catalog, sheet, name, rows[0], symbols=others)).columns:
            yield drawn


def order_text(vendor: Vendor, designation: Designation, duty: Duty, candidate: Candidate) -> OrderText:
    unit, order = ordered_as(vendor, designation)
    supplements: list[tuple[str, str]] = [
        (FIELDS["output_speed_rpm"].title, quantity(candidate.output_speed_rpm, "rpm")),
        (FIELDS["output_torque_nm"].title, quantity(duty.torque_nm, "Nm")),
        (FIELDS["ambient_c"].title, quantity(duty.ambient_c, "°C")),
    ]
    if not unit.has_motor:
        supplements.insert(0, (FIELDS["input_speed_rpm"].title, quantity(candidate.workings["n1"], "rpm")))
    if designation.build.motor_connection in ("shaft", "adapter") and (motor_kw := candidate.workings["motor"]):
        supplements.append((FIELDS["motor_power_kw"].title, quantity(motor_kw, "kW")))
    for name in ("mounting", "shaft", "fixing", "backstop"):
        if getattr(designation.build, name) is None and (wanted := getattr(duty, name)):
            supplements.append((FIELDS[name].title, CHOICES.get(wanted, wanted)))
    if duty.needs_atex:
        supplements.append((FIELDS["atex"].title, CHOICES.get(duty.atex, str(duty.atex))))
    if duty.options:
        supplements.append((FIELDS["options"].title, ", ".join(duty.options)))
    notes = vendor.book.order_notes(order.codes, order.form) if order else vendor.book.order_notes({})
    notes += [] if order or unit.text("type") else [phrase("Ask the vendor for the order code.")]
    return OrderText(tuple(supplements), (*open_points(candidate), *notes))
