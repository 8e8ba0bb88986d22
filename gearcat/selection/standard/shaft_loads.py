"""Loads on the shafts. Catalogs rate a radial load in its worst direction, at the middle of the shaft's end."""

from collections.abc import Iterator

from gearcat.schemas.cells import Value
from gearcat.schemas.papers import Measure
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Check, Citation
from gearcat.selection.checks import at_most, refused, unless
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure, unknown, worse_of
from gearcat.selection.standard import ratings
from gearcat.selection.standard.coding import Order
from gearcat.selection.standard.fitting import Case
from gearcat.selection.standard.units import Unit
from gearcat.selection.standard.vendor import Vendor

_TITLE = phrase("permitted radial load")


def checks(vendor: Vendor, unit: Unit, order: Order | None, facts: Facts) -> Iterator[Check]:
    duty, tables, n1_rpm = facts.duty, vendor.tables, facts.duty.input_speed_rpm
    if not (duty.has_radial_load or duty.axial_load_n or duty.has_input_radial_load):
        return
    case, n2_rpm = vendor.case(unit, order), unit.output_speed_rpm(n1_rpm) or facts.speed_rpm

    def permitted(role: str, column: str, title: str, **more: Value) -> Figure:
        """The lower of those at the stated and at the top speed."""
        by_output = {} if tables.labels(role, "ratio") else {"n2_rpm": n2_rpm}  # beside a ratio it is rounded
        speeds = by_output | {"n1_rpm": n1_rpm}
        cases = ({name: speed * gain for name, speed in speeds.items()} for gain in {1.0, facts.overspeed})
        return worse_of(min, [tables.figure(role, column, title, min, {**case, **at, **more}) for at in cases])

    if duty.has_radial_load:
        load = _load("radial_load_n", facts.torque_nm, duty.output_drive_diameter_mm, facts)
        if any("radial_load_n" in row.cells for row in unit.rows):
            speeds = {n1_rpm, facts.top_input_speed_rpm}
            allowed = worse_of(min, [ratings.printed(vendor, unit, "radial_load_n", speed) for speed in speeds])
        else:
            allowed = permitted("radial_loads", "radial_load_n", _TITLE, shaft="output")
        check = at_most("radial_load", load, allowed, "N", "Fr ≤ Fr2", f"{load} ≤ {allowed}")
        doubt = _beyond_the_middle(duty.radial_load_position_mm, measure(vendor, "shaft_length", case))
        yield unless(check, doubt).using("radial_load_position_mm", "radial_load_angle_deg", "radial_load_side")
    if duty.axial_load_n:
        load = facts.figure("axial_load_n")
        allowed = permitted("axial_loads", "axial_load_n", phrase("permitted axial load"))
        yield at_most("axial_load", load, allowed, "N", "Fa ≤ Fa2", f"{load} ≤ {allowed}")
    if duty.has_input_radial_load:
        load = _load("input_radial_load_n", facts.torque_nm * n2_rpm / n1_rpm, duty.input_drive_diameter_mm, facts)
        is_shared = "input" in tables.labels("radial_loads", "shaft")
        allowed = permitted(
            "radial_loads" if is_shared else "input_radial_loads", "radial_load_n", _TITLE, shaft="input"
        )
        check = at_most("input_radial_load", load, allowed, "N", "Fr ≤ Fr1", f"{load} ≤ {allowed}")
        if vendor.build_of(order).motor_connection not in (None, "shaft") or unit.has_motor:
            check = refused("input_radial_load", phrase("the unit has no free input shaft")).using(*load.uses)
        yield unless(check, _beyond_the_middle(duty.input_load_position_mm, None)).using("input_load_position_mm")


def measure(vendor: Vendor, name: Measure, case: Case) -> Citation | None:
    """From the column that the profile names, or else from that of this name among the dimensions."""
    for source in vendor.rules.datasheet.measures.get(name, [f"dimensions.{name}"]):
        table, _, column = source.partition(".")
        rows = [row for row in vendor.tables.rows(table, case) if column in row.cells]
        if len({row.cells[column].value for row in rows}) == 1:
            return Citation.of(vendor.catalog, table, rows[0], column)
    return None


def _load(field: str, torque_nm: float, diameter_mm: float | None, facts: Facts) -> Figure:
    """A drive pulls at least with 2000 · M / d."""
    if getattr(facts.duty, field):
        return facts.figure(field)
    reason = phrase("the catalog has no factor for the pull of a drive: state {field}", field=field)
    return unknown(reason, 2000 * torque_nm / diameter_mm if diameter_mm else None).using(field)


def _beyond_the_middle(position_mm: float | None, length: Citation | None) -> str:
    if not position_mm or (length and position_mm <= (length.cell.number or 0) / 2):
        return ""
    return phrase("the catalog rates the load at the middle of the shaft: ask the vendor about this position")
