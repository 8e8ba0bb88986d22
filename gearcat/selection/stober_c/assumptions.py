"""What a selection takes for granted."""

from collections.abc import Iterator

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption
from gearcat.selection.checks import defaults_used, without_a_rule
from gearcat.selection.cycles import reverses
from gearcat.selection.stober_c.design import Wishes
from gearcat.selection.stober_c.drive import THERMAL_ABOVE_PCT
from gearcat.selection.stober_c.factors import MODES, operating_mode
from gearcat.selection.stober_c.motion import Motion
from gearcat.selection.stober_c.units import range_of

_OUR_READING = phrase(
    "The inequalities of the vendor's flowchart are illegible in the source: these checks are our unconfirmed reading"
)
_NOT_USED = (
    "application", "peaks_per_hour", "start_method", "start_factor", "life_h", "reliability", "altitude_m", "site",
    "air_speed_m_s", "environment", "motor_inertia_kgm2", "motor_connection", "radial_load_angle_deg",
    "radial_load_side", "stationary_casing",
)  # fmt: skip


def of_duty(duty: Duty, motion: Motion, wishes: Wishes) -> Iterator[Assumption]:
    yield Assumption(_OUR_READING)
    used = ["ambient_c", "motor_cooling", "mounting", "shaft", "prime_mover"]
    used += [] if duty.cycle else ["duty_percent"]
    used += ["axial_load_offset_mm"] if duty.axial_load_n else []
    if not duty.service_factor:
        used += ["hours_per_day"] + ([] if reverses(duty) else ["reversing"])
        used += ["starts_per_hour"] if operating_mode(duty) == "continuous" else []
        yield Assumption(phrase("Operating mode: {mode}", mode=MODES[operating_mode(duty)]), "service_factor")
    yield from defaults_used(duty, used)
    if duty.has_radial_load and duty.radial_load_position_mm is None:
        yield Assumption(phrase("The radial load acts at the middle of the shaft end"), "radial_load_position_mm")
    if duty.cycle and duty.load_inertia_kgm2:
        yield Assumption(phrase("The torque that accelerates the inertia is added to that of each ramp of the cycle"))
    elif not duty.peak_torque_nm and not duty.load_inertia_kgm2:
        text = phrase("No torque exceeds {torque}, also in acceleration", torque=quantity(duty.torque_nm, "Nm"))
        yield Assumption(text, "peak_torque_nm")
    if not duty.emergency_torque_nm and not duty.brake_torque_nm:
        yield Assumption(phrase("An emergency stop takes no more torque than acceleration"), "emergency_torque_nm")
    if not duty.cycle and motion.ed_pct <= THERMAL_ABOVE_PCT:
        yield Assumption(
            phrase("The share under load holds within any 10 minutes, so no thermal limit applies"), "cycle"
        )
    if duty.motor_torque_nm and not wishes.motor:
        yield Assumption(phrase("The stated motor torque is that of this unit's motor"), "motor")
    yield Assumption(phrase("The motor's own limits of torque and speed are not checked: its curves are not at hand"))
    yield from without_a_rule(duty, _NOT_USED)


def of_ratings(catalog: Catalog, duty: Duty, has_own_speed: bool) -> Iterator[Assumption]:
    ratings = range_of(catalog)
    yield from defaults_used(duty, ["speed_tolerance_pct"] + ([] if has_own_speed else ["input_speed_rpm"]))
    if not ratings.has_service_factors:
        yield Assumption(phrase("The ratings give no load value S: it is taken as 1"))


def of_range(catalog: Catalog) -> Iterator[Assumption]:
    if unread := range_of(catalog).unread_rows:
        yield Assumption(phrase("Rows of the ratings that name no size C0 to C9 are left out: {rows}", rows=unread))
