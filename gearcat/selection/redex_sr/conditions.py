"""What a duty asks beside torque, heat and radial loads, and what is assumed for it."""

from collections.abc import Iterator, Mapping

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Assumption, Check, Verdict
from gearcat.selection.applications import normal_name
from gearcat.selection.checks import at_most, consult, defaults_used, refused, without_a_rule
from gearcat.selection.lookup import Figure, Lookup, derive, unknown
from gearcat.selection.redex_sr import code
from gearcat.selection.redex_sr.gearing import Inputs

IRREVERSIBLE_ABOVE = 43.33
ACCESSORIES = {  # by the table of their dimensions, which tells the sizes that have them
    "reaction_plate": phrase("reaction plate"),
    "clamp_plate": phrase("split clamp plate"),
    "torque_arm": phrase("torque arm with springs"),
    "torque_limiter": phrase("friction torque limiter"),
}
_ACCESSORY_NAMES = {
    name: table for table, title in ACCESSORIES.items() for name in (normal_name(table), normal_name(title))
}
_WITHOUT_A_RULE = (
    "reversing", "peaks_per_hour", "reliability", "start_method", "start_factor", "brake_torque_nm",
    "load_inertia_kgm2", "motor_inertia_kgm2", "motor_torque_nm", "altitude_m", "site", "air_speed_m_s", "environment",
    "radial_load_position_mm", "input_load_position_mm",
)  # fmt: skip


def ordered_options(duty: Duty) -> dict[str, Value]:
    """The positions of the code that a duty settles."""
    mounting, asked = code.as_code(duty.mounting), set(map(code.as_code, duty.options))
    backlash = next((grade for grade in ("S5", "S6") if grade in asked), "")
    return {"backlash": backlash, "mounting": mounting if mounting in code.MOUNTINGS else ""}


def accessories(duty: Duty) -> list[str]:
    named = [_ACCESSORY_NAMES.get(normal_name(option), "") for option in duty.options]
    return list(dict.fromkeys(filter(None, [*named, "torque_arm" if duty.fixing == "torque_arm" else ""])))


def general_checks(duty: Duty, options: Mapping[str, Value]) -> Iterator[Check]:
    """Those that are the same for every size and ratio."""
    if duty.axial_load_n:
        yield Check("axial_load", Verdict.FAIL, duty.axial_load_n, 0.0, "N", phrase("the unit takes no axial load"))
    if duty.is_stated("shaft") and duty.shaft != "hollow":
        yield refused("shaft", phrase("the unit is made with a keyed hollow shaft only"))
    if duty.is_stated("fixing") and duty.fixing != "torque_arm":
        yield refused("fixing", phrase("the unit rides on the machine's shaft and has neither feet nor flange"))
    if duty.motor_connection == "adapter":
        yield refused("motor", phrase("the unit has no motor adapter: it is driven by a belt, chain or gear"))
    if duty.prime_mover != "electric":
        yield consult("prime_mover", phrase("the vendor must be consulted on any drive but an electric motor"))
    if duty.needs_atex:
        yield consult("atex", phrase("the catalog does not mention ATEX: consult the vendor"))
    if duty.backstop:
        yield consult("backstop", phrase("the catalog offers no backstop: consult the vendor"))
    if (mounting := code.as_code(duty.mounting)) not in code.MOUNTINGS:
        reason = phrase("the vendor has no mounting '{mounting}': state standard, VB or VC", mounting=duty.mounting)
        yield consult("mounting", reason)
    elif duty.is_stated("mounting") and mounting != options["mounting"]:
        yield refused("mounting", phrase("the unit is made for another mounting position"))


def option_checks(catalog: Catalog, duty: Duty, size: str, backlash: Value) -> Iterator[Check]:
    met = {"S5": ("", "S6", "S5"), "S6": ("", "S6")}.get(str(backlash), ("",))
    others = [
        option
        for option in duty.options
        if code.as_code(option) not in met and normal_name(option) not in _ACCESSORY_NAMES
    ]
    others += [ACCESSORIES[table] for table in accessories(duty) if not catalog.table(table).where(size=size)]
    if others:
        reason = phrase(
            "the catalog lists no {options} for this unit: consult the vendor", options=joined(others, ", ")
        )
        yield consult("options", reason)


def direction_checks(duty: Duty, inputs: Inputs, n3_rpm: float, ratio: Figure) -> Iterator[Check]:
    """Against the casing, or against the sleeve if that alone drives. In a reducer this is the sign of i."""
    if duty.direction and ratio.value is None:
        yield Check("direction", Verdict.UNVERIFIED, reason=ratio.reason, sources=ratio.sources)
    elif duty.direction:
        turns = "same" if n3_rpm * (inputs.n1_rpm or inputs.n2_rpm) > 0 else "reverse"
        verdict = Verdict.PASS if turns == duty.direction else Verdict.FAIL
        reason = joined((FIELDS["direction"].title, CHOICES[turns]), ": ")
        yield Check("direction", verdict, reason=reason, sources=ratio.sources)


def back_driving_checks(duty: Duty, inputs: Inputs, ratio: Figure) -> Iterator[Check]:
    if duty.back_driving and not inputs.is_reducer:
        yield consult("back_driving", phrase("the catalog states reversibility for a held reaction sleeve only"))
    elif duty.back_driving:
        i, limit = derive(abs, ratio), Figure(IRREVERSIBLE_ABOVE)
        yield at_most("back_driving", i, limit, "", f"|i| ≤ {limit}", f"{i} ≤ {limit}")


def motor_checks(catalog: Catalog, duty: Duty, inputs: Inputs, size: str, combination: str) -> Iterator[Check]:
    """A check only if the installed motor is too weak, or may be. A differential has two that share the power."""
    if not duty.motor_power_kw or inputs.is_differential:
        return
    if inputs.is_reducer:
        eta = Lookup(catalog, "ratios", "efficiency", phrase("efficiency")).at(size=size, combination=combination)
    else:
        eta = unknown(phrase("the catalog gives the efficiency for a held reaction sleeve only"))
    needed, installed = derive(lambda eta: duty.power_kw / eta, eta), Figure(duty.motor_power_kw)
    calculation = f"{quantity(duty.power_kw)} / {eta} ≤ {installed}"
    check = at_most("motor_power", needed, installed, "kW", "P / η ≤ Pmot", calculation, at_least=duty.power_kw)
    if check.verdict is not Verdict.PASS:
        yield check


def assumptions(duty: Duty, inputs: Inputs) -> Iterator[Assumption]:
    has_radial_load = duty.has_radial_load or duty.has_input_radial_load
    used = ["input_speed_rpm", "speed_tolerance_pct", "prime_mover", "ambient_c", "duty_percent", "mounting"]
    used += [] if duty.service_factor else ["hours_per_day", "starts_per_hour"]
    used += [] if duty.service_factor and not has_radial_load else ["life_h"]
    yield from defaults_used(duty, used)
    if inputs.is_reducer:
        yield Assumption(phrase("Used as a reducer: the casing is driven and the reaction sleeve is held"))
    elif inputs.is_differential:
        yield Assumption(phrase("Used as a differential: the casing and the reaction sleeve are both driven"))
    else:
        yield Assumption(phrase("The casing stands still, so the reaction sleeve is driven and n3 = ρ · n2"))
    if inputs.rating_rpm > inputs.n1_rpm:
        speed = quantity(inputs.rating_rpm, "rpm")
        yield Assumption(phrase("The torque is rated at {speed}, the sleeve's speed against the casing", speed=speed))
    if not duty.is_stated("shaft"):
        yield Assumption(phrase("The unit rides on the machine's shaft with its keyed hollow shaft"), "shaft")
    if not inputs.is_differential:
        yield Assumption(phrase("The thermal power is that of a casing with the standard number of grooves"))
    if duty.service_factor:
        yield Assumption(phrase("The stated service factor replaces all of Ka, Ki, Ks and Kd"))
    if has_radial_load:
        yield Assumption(phrase("A radial load is held to the lower of F1 and F2, at the highest relative speed"))
    if duty.cycle:
        yield Assumption(
            phrase("The vendor has no rule for load cycles: the highest torque is taken to act all the time")
        )
    if duty.cooling and "natural" not in duty.cooling:
        yield Assumption(phrase("The vendor offers no additional cooling"))
    yield from without_a_rule(duty, (*_WITHOUT_A_RULE, *(["motor_power_kw"] if inputs.is_differential else [])))
