"""What a duty asks beside torque, heat and radial loads, and what is assumed for it."""

from collections.abc import Iterator

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Assumption, Check, Verdict
from gearcat.selection.applications import normal_name
from gearcat.selection.building import differing
from gearcat.selection.checks import at_most, consult, default_of, refused
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure, derive
from gearcat.selection.redex_sr import code, housings
from gearcat.selection.redex_sr.gearing import Inputs
from gearcat.selection.redex_sr.limits import reversible_ratio
from gearcat.selection.redex_sr.rules import BOOK

ACCESSORIES = {  # by the table of their dimensions, which tells the sizes that have them
    "reaction_plate": phrase("reaction plate"),
    "clamp_plate": phrase("split clamp plate"),
    "torque_arm": phrase("torque arm with springs"),
    "torque_limiter": phrase("friction torque limiter"),
}
_ACCESSORY_NAMES = {
    name: table for table, title in ACCESSORIES.items() for name in (normal_name(table), normal_name(title))
}
_GRADES = ("S5", "S6")  # of backlash, the finer first


def waivers(_: Catalog, facts: Facts) -> dict[str, str]:
    reason = phrase("the unit is held to the full starting torque")
    return dict.fromkeys(("load_inertia_kgm2", "motor_inertia_kgm2") if facts.duty.start_factor else (), reason)


def ordered_options(duty: Duty) -> dict[str, Value]:
    """The positions of the code that a duty settles."""
    mounting, asked = code.as_code(duty.mounting), set(map(code.as_code, duty.options))
    backlash = next((grade for grade in _GRADES if grade in asked), "")
    return {"backlash": backlash, "mounting": mounting if mounting in BOOK.listed("mounting") else ""}


def accessories(facts: Facts) -> list[str]:
    """A torque limiter has its own arm."""
    duty = facts.duty
    named = [_ACCESSORY_NAMES.get(normal_name(option), "") for option in duty.options]
    is_implied = facts.build.fixing == "torque_arm" and Inputs.of(duty).is_reducer and not any(named)
    is_asked = duty.fixing == "torque_arm" and "torque_limiter" not in named
    return list(dict.fromkeys(filter(None, [*named, "torque_arm" if is_asked or is_implied else ""])))


def option_check(catalog: Catalog, facts: Facts, inputs: Inputs, size: str, backlash: Value) -> Check | None:
    options, fitted = facts.duty.options, accessories(facts)
    if not options and not fitted:
        return None
    grades = [grade for grade in _GRADES if grade in map(code.as_code, options)]
    others = [
        option
        for option in options
        if code.as_code(option) not in ("", *_GRADES) and normal_name(option) not in _ACCESSORY_NAMES
    ]
    others += [ACCESSORIES[table] for table in fitted if not catalog.table(table).where(size=size)]
    if grades and backlash not in (_GRADES[0], grades[0]):
        check = differing("options", grades[0], str(backlash) or "standard")
    elif len(fitted) > 1 or (not inputs.is_reducer and set(fitted) - {"clamp_plate"}):
        check = refused("options", phrase("the reaction sleeve takes one accessory, and a driven one cannot be held"))
    elif others:
        reason = phrase(
            "the catalog lists no {options} for this unit: consult the vendor", options=joined(others, ", ")
        )
        check = consult("options", reason)
    else:
        ordered = joined((*grades, *map(ACCESSORIES.__getitem__, fitted)), ", ")
        check = Check("options", Verdict.PASS, reason=ordered or CHOICES["standard"])
    return check.using("options")


def housing_checks(duty: Duty, designation: Designation) -> Iterator[Check]:
    """The thermal power holds for the standard grooves, and the casing must take the drive that the duty names."""
    if doubts := [note for note in designation.notes if note in housings.DOUBTS]:
        yield consult("options", joined(doubts))
    spelt = str(designation.fields["housing"])
    drive = housings.DRIVES.get(housings.Housing.read(spelt).table) if spelt else None
    if drive and duty.input_drive not in (None, drive):
        yield differing("input_drive", duty.input_drive or "", drive)


def direction_checks(duty: Duty, inputs: Inputs, n3_rpm: float, ratio: Figure) -> Iterator[Check]:
    """Against the casing, or against the sleeve if that alone drives. In a reducer this is the sign of i."""
    if duty.direction and ratio.value is None:
        yield Check("direction", Verdict.UNVERIFIED, reason=ratio.reason, sources=ratio.sources).using("direction")
    elif duty.direction:
        turns = "same" if n3_rpm * (inputs.n1_rpm or inputs.n2_rpm) > 0 else "reverse"
        verdict = Verdict.PASS if turns == duty.direction else Verdict.FAIL
        reason = joined((FIELDS["direction"].title, CHOICES[turns]), ": ")
        yield Check("direction", verdict, reason=reason, sources=ratio.sources).using("direction")


def back_driving_checks(catalog: Catalog, duty: Duty, inputs: Inputs, ratio: Figure) -> Iterator[Check]:
    if duty.back_driving and not inputs.is_reducer:
        reason = phrase("the catalog states reversibility for a held reaction sleeve only")
        yield consult("back_driving", reason).using("back_driving")
    elif duty.back_driving:
        i, limit = derive(abs, ratio).using("back_driving"), reversible_ratio(catalog)
        yield at_most("back_driving", i, limit, "", "|i| ≤ imax", f"{i} ≤ {limit}")


def assumptions(duty: Duty, inputs: Inputs) -> Iterator[Assumption]:
    if not duty.is_stated("mounting"):
        yield default_of("mounting")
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
