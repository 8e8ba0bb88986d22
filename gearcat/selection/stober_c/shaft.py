"""Permitted loads on the output shaft (catalog chapter 7.6.2)."""

from collections.abc import Iterator

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Check
from gearcat.selection.checks import at_most
from gearcat.selection.lookup import Figure, Lookup, derive, unknown
from gearcat.selection.stober_c.motion import Motion

TABLE_SPEED_RPM = 20
_TITLES = {
    "z2": phrase("bearing distance z2"),
    "F2ax20": phrase("permitted axial load"),
    **dict.fromkeys(("F2rad20", "F2rad_acc"), phrase("permitted radial load")),
    **dict.fromkeys(("M2k20", "M2k_acc"), phrase("permitted tilting moment")),
}
_LENGTH = phrase("shaft length l")
_NO_PULL = unknown(phrase("the catalog has no factor for the pull of a drive: state radial_load_n"))


def speed_divisor(n2m_rpm: float) -> float:
    """∛(n2m* / 20 rpm) above 20 rpm, else 1.

    >>> speed_divisor(160), speed_divisor(5)
    (2.0, 1.0)
    """
    return float(max(1.0, n2m_rpm / TABLE_SPEED_RPM) ** (1 / 3))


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
    divisor = speed_divisor(motion.n2m_rpm)
    is_fast = motion.n2m_rpm > TABLE_SPEED_RPM
    by_symbols, by_numbers = (" / ∛(n2m* / 20)", f" / ∛({quantity(motion.n2m_rpm)} / 20)") if is_fast else ("", "")

    def printed(column: str) -> Figure:
        return Lookup(catalog, "shaft_loads", column, _TITLES[column]).at(size=size)

    def nominal(check_id: str, load: Figure, unit: str, symbols: str, numbers: str, column: str, least: float) -> Check:
        limit = printed(column)
        allowed = derive(lambda limit: limit / divisor, limit)
        formula, calculation = f"{symbols} ≤ {column}{by_symbols}", f"{numbers} ≤ {limit}{by_numbers}"
        return at_most(check_id, load, allowed, unit, formula, calculation, least)

    def highest(check_id: str, load: Figure, unit: str, symbols: str, numbers: str, column: str, least: float) -> Check:
        limit = printed(column)
        formula = f"{symbols} ≤ {column.replace('_', ',')}"
        return at_most(check_id, load, limit, unit, formula, f"{numbers} ≤ {limit}", least)

    axial_n, y2_mm = duty.axial_load_n or 0.0, duty.axial_load_offset_mm
    if axial_n:
        yield nominal("axial_load", Figure(axial_n), "N", "F2ax*", quantity(axial_n), "F2ax20", axial_n)

    radial = Figure(duty.radial_load_n or 0.0)
    least_eq_n = least_acc_n = duty.radial_load_n or 0.0
    if duty.has_radial_load and not duty.radial_load_n:
        # Whatever the drive, it pulls with at least the tangential force 2 · M / d.
        radial, per_nm = _NO_PULL, 2000 / duty.output_drive_diameter_mm if duty.output_drive_diameter_mm else 0.0
        least_eq_n, least_acc_n = per_nm * motion.m2eq_nm, per_nm * motion.least_m2acc_nm
    if duty.has_radial_load:
        yield nominal("radial_load", radial, "N", "F2rad,eq*", str(radial), "F2rad20", least_eq_n)
        yield highest("peak_radial_load", radial, "N", "F2rad,acc*", str(radial), "F2rad_acc", least_acc_n)
        x2, z2 = _load_position_mm(catalog, duty, size, housing), printed("z2")
        symbols = "(2 · F2ax* · y2 + F2rad* · (x2 + z2)) / 1000"
        numbers = f"(2 · {quantity(axial_n)} · {quantity(y2_mm)} + {radial} · ({x2} + {z2})) / 1000"
    else:
        x2 = z2 = Figure(0.0)
        symbols, numbers = "2 · F2ax* · y2 / 1000", f"2 · {quantity(axial_n)} · {quantity(y2_mm)} / 1000"
    moment = derive(lambda radial, x2, z2: tilting_moment_nm(axial_n, y2_mm, radial, x2, z2), radial, x2, z2)
    least_eq_nm, least_acc_nm = (
        tilting_moment_nm(axial_n, y2_mm, least_n, x2.value or 0, z2.value or 0)
        for least_n in (least_eq_n, least_acc_n)
    )
    yield nominal("tilting_moment", moment, "Nm", symbols, numbers, "M2k20", least_eq_nm)
    yield highest("peak_tilting_moment", moment, "Nm", symbols, numbers, "M2k_acc", least_acc_nm)


def _load_position_mm(catalog: Catalog, duty: Duty, size: str, housing: str) -> Figure:
    """x2: as stated, or l / 2."""
    if duty.radial_load_position_mm is not None:
        return Figure(duty.radial_load_position_mm)
    return derive(lambda length: length / 2, Lookup(catalog, f"gear_unit_{housing}", "l", _LENGTH).at(size=size))
