"""What a selection takes for granted, and what does not matter to this vendor."""

from collections.abc import Iterator

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption
from gearcat.selection.checks import default_of
from gearcat.selection.facts import Facts
from gearcat.selection.stober_c.factors import MODE_FACTS, MODES, operating_mode
from gearcat.selection.stober_c.units import range_of

_OUR_READING = phrase(
    "The inequalities of the vendor's flowchart are illegible in the source: these checks are our unconfirmed reading"
)
_WAIVERS: dict[str, str] = {
    **dict.fromkeys(("site", "air_speed_m_s"), phrase("the vendor rates heat by ambient and motor cooling alone")),
    **dict.fromkeys(("radial_load_angle_deg", "radial_load_side"), phrase("the permitted load holds in any direction")),
    **dict.fromkeys(("start_method", "input_speed_rpm"), phrase("the servo motor's controller sets its speed")),
    "stationary_casing": phrase("the casing does not turn"),
}
_REPLACED: dict[str, str] = dict.fromkeys(
    (*MODE_FACTS, "hours_per_day"), phrase("the stated service factor replaces the vendor's")
)


def waivers(_: Catalog, facts: Facts) -> dict[str, str]:
    return _WAIVERS | _REPLACED if facts.service_factor else _WAIVERS


def of_duty(catalog: Catalog, facts: Facts) -> Iterator[Assumption]:
    duty, ratings = facts.duty, range_of(catalog)
    yield Assumption(_OUR_READING)
    yield from (default_of(name) for name in ("mounting", "shaft", "prime_mover") if not duty.is_stated(name))
    if not facts.service_factor:
        yield Assumption(phrase("Operating mode: {mode}", mode=MODES[operating_mode(facts)]), "service_factor")
    if duty.has_radial_load and duty.radial_load_position_mm is None:
        yield Assumption(phrase("The radial load acts at the middle of the shaft end"), "radial_load_position_mm")
    if duty.cycle and duty.load_inertia_kgm2:
        yield Assumption(phrase("The torque that accelerates the inertia is added to that of each ramp of the cycle"))
    elif not duty.peak_torque_nm and not duty.load_inertia_kgm2 and not duty.start_factor:
        text = phrase("No torque exceeds {torque}, also in acceleration", torque=quantity(facts.torque_nm, "Nm"))
        yield Assumption(text, "peak_torque_nm")
    if not duty.emergency_torque_nm and not duty.brake_torque_nm:
        yield Assumption(phrase("An emergency stop takes no more torque than acceleration"), "emergency_torque_nm")
    if not duty.cycle and facts.duty_percent < 100 and not duty.is_stated("starts_per_hour"):
        yield Assumption(phrase("The share under load holds within any 10 minutes"), "cycle")
    if duty.motor_torque_nm and not duty.motor:
        yield Assumption(phrase("The stated motor torque is that of this unit's motor"), "motor")
    yield Assumption(phrase("The motor's own limits of torque and speed are not checked: its curves are not at hand"))
    if ratings.units and not ratings.has_service_factors:
        yield Assumption(phrase("The ratings give no load value S: it is taken as 1"))
    if unread := ratings.unread_rows:
        yield Assumption(phrase("Rows of the ratings that name no size C0 to C9 are left out: {rows}", rows=unread))
