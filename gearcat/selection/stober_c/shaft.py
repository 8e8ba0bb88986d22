"""Permitted loads on the output shaft (catalog chapter 7.6.2)."""

from collections.abc import Iterator
from operator import truediv

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Check
from gearcat.selection.checks import at_most
from gearcat.selection.limits import limit
from gearcat.selection.lookup import Figure, Lookup, derive, unknown
from gearcat.selection.stober_c.motion import Motion

_TITLES = {
    "z2": phrase("bearing distance z2"),
    "F2ax20": phrase("permitted axial load"),
    **dict.fromkeys(("F2rad20", "F2rad_acc"), phrase("permitted radial load")),
    **dict.fromkeys(("M2k20", "M2k_acc"), phrase("permitted tilting moment")),
}
_LENGTH = phrase("shaft length l")
_NO_PULL = phrase("the catalog has no factor for the pull of a drive: state radial_load_n")


def table_speed(catalog: Catalog) -> Figure:
    return limit(catalog, "shaft_load_speed_rpm", phrase("speed up to which the shaft loads hold"))


def speed_divisor(n2m_rpm: float, table_rpm: float) -> float:
    """∛(n2m* / the table's speed) above that speed, else 1.

    >>> speed_divisor(160, 20), speed_divisor(5, 20)
    (2.0, 1.0)
    """
    return float(max(1.0, n2m_rpm / table_rpm) ** (1 / 3))


def tilting_moment_nm(axial_n: float, y2_mm: float, radial_n: float, x2_mm: float, z2_mm: float) -> float:
    """M2k* = (2 · F2ax* · y2 + F2rad* · (x2 + z2)) / 1000 in Nm

    >>> tilting_moment_nm(500, 20, 2000, 30, 30)
    140.0
    """
    return (2 * axial_n * y2_mm + radial_n * (x2_mm + z2_mm)) / 1000


def shaft_checks(catalog: Catalog, duty: Duty, motion: Motion, size: str, housing: str) -> Iterator[Check]:
    """A duty has one radial and one axial load, so each is both the highest and the equivalent value."""
    if not duty.has_radial_load and not duty.axial_load_n:
        return
    n2m, slow = motion.n2m, table_speed(catalog)
    divisor = derive(speed_divisor, n2m, slow).or_at_best(1.0)
    by_symbols, by_numbers = (f" / ∛(n2m* / {slow})", f" / ∛({n2m} / {slow})") if divisor.value != 1 else ("", "")

    def printed(column: str) -> Figure:
        return Lookup(catalog, "shaft_loads", column, _TITLES[column]).at(size=size)

    def nominal(check_id: str, load: Figure, unit: str, symbols: str, numbers: str, column: str) -> Check:
        formula, calculation = f"{symbols} ≤ {column}{by_symbols}", f"{numbers} ≤ {printed(column)}{by_numbers}"
        return at_most(check_id, load, derive(truediv, printed(column), divisor), unit, formula, calculation)

    def highest(check_id: str, load: Figure, unit: str, symbols: str, numbers: str, column: str) -> Check:
        formula = f"{symbols} ≤ {column.replace('_', ',')}"
        return at_most(check_id, load, printed(column), unit, formula, f"{numbers} ≤ {printed(column)}")

    axial, y2 = Figure(duty.axial_load_n or 0.0), Figure(duty.axial_load_offset_mm)
    if duty.axial_load_n:
        axial, y2 = axial.using("axial_load_n"), y2.using("axial_load_offset_mm")
        yield nominal("axial_load", axial, "N", "F2ax*", str(axial), "F2ax20")
    radial_eq, radial_acc = (_radial_load(duty, torque) for torque in (motion.m2eq, motion.m2acc))
    if duty.has_radial_load:
        yield nominal("radial_load", radial_eq, "N", "F2rad,eq*", str(radial_eq), "F2rad20")
        yield highest("peak_radial_load", radial_acc, "N", "F2rad,acc*", str(radial_acc), "F2rad_acc")
        x2, z2 = _load_position_mm(catalog, duty, size, housing).or_at_best(0), printed("z2").or_at_best(0)
        symbols = "(2 · F2ax* · y2 + F2rad* · (x2 + z2)) / 1000"
        numbers = f"(2 · {axial} · {y2} + {radial_eq} · ({x2} + {z2})) / 1000"
    else:
        x2 = z2 = Figure(0.0)
        symbols, numbers = "2 · F2ax* · y2 / 1000", f"2 · {axial} · {y2} / 1000"
    m2k_eq, m2k_acc = (derive(tilting_moment_nm, axial, y2, radial, x2, z2) for radial in (radial_eq, radial_acc))
    yield nominal("tilting_moment", m2k_eq, "Nm", symbols, numbers, "M2k20")
    yield highest("peak_tilting_moment", m2k_acc, "Nm", symbols, numbers, "M2k_acc")


def _radial_load(duty: Duty, torque: Figure) -> Figure:
    if duty.radial_load_n or not duty.has_radial_load:
        return Figure(duty.radial_load_n or 0.0).using("radial_load_n")
    # Whatever the drive, it pulls with at least the tangential force 2 · M / d.
    per_nm = 2000 / duty.output_drive_diameter_mm if duty.output_drive_diameter_mm else 0.0
    return unknown(_NO_PULL, per_nm * (torque.best or 0)).using("radial_load_n")


def _load_position_mm(catalog: Catalog, duty: Duty, size: str, housing: str) -> Figure:
    """x2: as stated, or l / 2."""
    if duty.radial_load_position_mm is not None:
        return Figure(duty.radial_load_position_mm).using("radial_load_position_mm")
    return derive(lambda length: length / 2, Lookup(catalog, f"gear_unit_{housing}", "l", _LENGTH).at(size=size))
