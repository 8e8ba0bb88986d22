"""What a start or a brake puts on the central shaft. Both are held against the unit's maximum torque."""

from collections.abc import Iterator

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Assumption, Check, Verdict
from gearcat.schemas.standards import next_iec_motor_kw
from gearcat.selection.lookup import Figure, product
from gearcat.selection.motor import Motor
from gearcat.selection.redex_sr.limits import highest_torque, peak_check, rated_torque

_USUAL_START = Assumption(
    phrase("The vendor's factors allow for the start of a motor that is no larger than the load needs"), "start_factor"
)


def _is_start_unusual(motor: Motor) -> bool:
    """Kd allows for the start of the motor that the load needs, but not for a stated start or a larger motor."""
    installed_kw, needed_kw = motor.facts.duty.motor_power_kw, motor.input_kw.best or 0.0
    return bool(motor.stated_start_factor or (installed_kw and installed_kw > (next_iec_motor_kw(needed_kw) or 0)))


def assumptions(motor: Motor | None) -> Iterator[Assumption]:
    is_checked = motor is not None and _is_start_unusual(motor)
    if motor and (is_checked or motor.basis):
        yield from motor.assumptions()
    yield from motor.start_assumptions() if motor and is_checked else (_USUAL_START,)


def checks(catalog: Catalog, key: dict[str, Value], motor: Motor, leverage: Figure) -> Iterator[Check]:
    def held(check_id: str, symbols: str, *terms: Figure) -> Check:
        rating, highest = rated_torque(catalog, key, None), highest_torque(catalog, key["size"])
        return peak_check(check_id, product(*terms), (symbols, " · ".join(map(str, terms))), rating, highest)

    if _is_start_unusual(motor):
        running = motor.torque_nm, leverage, motor.efficiency
        start = held("start", "Mm · |i| · η · Mstart / Mm", *running, motor.start_factor)
        if start.verdict is Verdict.FAIL and not motor.stated_start_factor:
            mildest = held("start", "Mm · |i| · η", *running)  # no start is below the motor's rated torque
            start = mildest if mildest.verdict is Verdict.FAIL else motor.unless_assumed(start)
        yield start
    if motor.facts.duty.brake_torque_nm:
        yield held("brake", "Mb · |i|", motor.facts.figure("brake_torque_nm"), leverage)
