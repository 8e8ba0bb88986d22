"""What a selection takes for granted."""

from collections.abc import Iterator

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption
from gearcat.selection.checks import default_of
from gearcat.selection.facts import Facts
from gearcat.selection.stober_c.factors import MODES, operating_mode
from gearcat.selection.stober_c.units import range_of


def of_duty(catalog: Catalog, facts: Facts) -> Iterator[Assumption]:
    duty, ratings = facts.duty, range_of(catalog)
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
    if ratings.units and not ratings.has_service_factors:
        yield Assumption(phrase("The ratings give no load value S: it is taken as 1"))
    if unread := ratings.unread_rows:
        yield Assumption(phrase("Rows of the ratings that name no size C0 to C9 are left out: {rows}", rows=unread))
