"""What the catalog demands beside its three inequalities, and what does not matter to it."""

import re
from collections.abc import Iterator, Mapping
from statistics import median

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Check, Verdict
from gearcat.schemas.standards import iec_frame
from gearcat.selection import cycles
from gearcat.selection.checks import at_most, consult, or_consult
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure, Lookup
from gearcat.selection.motor import Motor
from gearcat.selection.rexnord_c4.applications import machine_of

_INGEST_AGAIN = phrase("ingest the vendor's catalog again to read it")


def of_backstop(facts: Facts) -> Iterator[Check]:
    if facts.duty.backstop:
        yield Check("backstop", Verdict.PASS, reason=phrase("offered for every size")).using("backstop")


def of_cycle(catalog: Catalog, facts: Facts, key: Mapping[str, Value]) -> Iterator[Check]:
    """The input follows the cycle's speeds. Its highest, and its mean while it turns, must be among the rated ones."""
    duty, ratings = facts.duty, Lookup(catalog, "ratings", "torque_nm", phrase("rated torque"))
    if not (turning := tuple(step for step in duty.cycle if step.output_speed_rpm)):
        return
    mean_rpm = duty.input_speed_rpm * min(1.0, cycles.mean_speed_rpm(turning) / facts.speed_rpm)
    for check_id, n1_rpm in (("peak_input_speed", facts.top_input_speed_rpm), ("slowest_speed", mean_rpm)):
        if abs(n1_rpm - duty.input_speed_rpm) > 1e-6:
            rated = ratings.between("n1_rpm", round(n1_rpm, 6), min, **key)
            verdict = Verdict.UNVERIFIED if rated.value is None else Verdict.PASS
            reason = rated.reason or phrase("the unit is rated at {speed}", speed=quantity(n1_rpm, "rpm"))
            yield Check(check_id, verdict, n1_rpm, None, "rpm", reason, sources=rated.sources).using(
                "top_input_speed_rpm"
            )


def of_motor(catalog: Catalog, motor: Motor, codes: Mapping[str, Value]) -> Iterator[Check]:
    """The largest motor of the size (chapter 2.2), and the frames that its lantern takes (3.9.1)."""
    size, power = codes["size"], motor.power_kw
    largest = Lookup(catalog, "motor_limit", "motor_max_kw", phrase("largest motor")).at(size=size)
    if not catalog.table("motor_limit").rows:
        # A size takes at least the motor whose power it may carry without any cooling.
        uncooled = Lookup(catalog, "thermal_power", "power_kw", "").at(
            size=size, family=codes["family"], cooling="natural"
        )
        is_small = power.value and power.value <= (uncooled.value or 0)
        largest = uncooled if is_small else Figure(None, reason=joined((largest.reason, _INGEST_AGAIN)))
    check = at_most("motor", power, largest, "kW", "Pmot ≤ Pmot,max", f"{power} ≤ {largest}")
    if check.verdict is not Verdict.PASS:
        amounts = {"size": str(size), "power": quantity(largest.value, "kW")}
        yield or_consult(check, phrase("size {size} takes motors up to {power}: ask the vendor", **amounts))
    if codes["input"] == "U":
        yield _lantern(catalog, _frame_of(motor.facts, power.value), size)


def _frame_of(facts: Facts, motor_kw: float | None) -> str:
    """The stated frame without its length ("315 M"), or else the standard one for the power; "?" if there is none."""
    if stated := str(facts.duty.answers.get("motor_frame", "")):
        return match[0] if (match := re.search("[0-9]{2,3}", stated)) else "?"
    return str((motor_kw and iec_frame(motor_kw, facts.duty.input_speed_rpm)) or "?")


def _lantern(catalog: Catalog, frame: str, size: Value) -> Check:
    cited = Lookup(catalog, "motor_adapter", "offered", "").cite(size=size, frame=frame)
    if cited and cited.cell.value:
        reason = phrase("the lantern takes IEC frame {frame}", frame=frame)
        return Check("motor_connection", Verdict.PASS, reason=reason, sources=(cited,))
    reason = phrase("the catalog lists no lantern of size {size} for IEC frame {frame}", size=str(size), frame=frame)
    return consult("motor_connection", joined((reason, "" if catalog.table("motor_adapter").rows else _INGEST_AGAIN)))


def waivers(catalog: Catalog, facts: Facts) -> dict[str, str]:
    duty = facts.duty
    is_usual = not facts.service_factor and (duty.load != "heavy" or _expects_shocks(catalog, duty.application))
    return {"load": phrase("the vendor's service factor goes by application alone")} if is_usual else {}


def _expects_shocks(catalog: Catalog, application: str | None) -> bool:
    """Table 1 holds for normal conditions. Heavy shocks are normal only for the machines in its upper half."""
    highest: dict[Value, float] = {}
    for row, column, cell in catalog.table("service_factor").cells():
        if column == "factor" and cell.number:
            highest[row.key["machine"]] = max(cell.number, highest.get(row.key["machine"], 0))
    machine = machine_of(catalog, application or "")
    return machine is not None and machine in highest and highest[machine] >= median(highest.values())
