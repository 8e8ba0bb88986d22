"""What the vendor wants beside the code (chapters 20 and 30), and what is left to settle."""

from collections.abc import Iterator

from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import FIELDS
from gearcat.schemas.papers import Designation, OrderText
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Candidate, Verdict
from gearcat.selection.checks import open_points
from gearcat.selection.facts import Facts
from gearcat.selection.rossi_g import atex, designs
from gearcat.selection.rossi_g.designs import ACCESSORIES, COOLING_UNITS, COOLINGS
from gearcat.selection.rossi_g.equipment import Equipment, unknown_options
from gearcat.selection.rossi_g.lubrication import PUMPS, prescribed

_WATER_COOLED = ("coil", "fan_coil", "heat_exchanger", "oil_water_unit")


def order_text(designation: Designation, duty: Duty, candidate: Candidate) -> OrderText:
    fields, workings = designation.fields, candidate.workings
    facts = Facts(duty)
    fitted = Equipment.ordered(fields, facts)
    fitted = fitted.with_options(prescribed(fitted, facts.coldest_c, workings.get("cold_start_c")))
    cooling = fitted.cooling
    n1_rpm = duty.input_speed_rpm if duty.is_stated("input_speed_rpm") else fields.get("input_speed_rpm")
    shaft: str = designs.SHAFTS[fitted.shaft]
    if fitted.shaft == "solid" and duty.radial_load_side == "wheel":
        shaft = joined((shaft, phrase("mounted on groove side")), ", ")
    lubrication = ""
    if "motor_pump" in fitted.options and workings.get("forced_lubrication"):
        lubrication = phrase("forced lubrication with motor pump")
    elif pumps := sorted(PUMPS.intersection(fitted.options)):
        lubrication = ACCESSORIES[pumps[0]]
    named_above = {*PUMPS, "cooling_unit"} if cooling in COOLING_UNITS else PUMPS
    options = [option for option in fitted.options if option not in named_above]
    absorbed = joined((quantity(duty.power_kw, "kW"), quantity(duty.torque_nm, "Nm")), ", ")
    supplements = (
        (FIELDS["mounting"].title, fitted.mounting),
        (FIELDS["input_speed_rpm"].title, quantity(float(n1_rpm or duty.input_speed_rpm), "rpm")),
        (FIELDS["output_speed_rpm"].title, quantity(candidate.output_speed_rpm, "rpm")),
        (phrase("Absorbed power and torque"), absorbed),
        (FIELDS["shaft"].title, shaft),
        (phrase("Cooling"), designs.cooling_wording(cooling, fitted.cooling_unit)),
        (phrase("Lubrication"), lubrication),
        (FIELDS["backstop"].title, designs.BACKSTOPS.get(fitted.backstop, "")),
        (FIELDS["atex"].title, designs.ATEX_DESIGNS.get(fitted.atex, "")),
        (
            FIELDS["options"].title,
            joined([*(ACCESSORIES[option] for option in options), *unknown_options(duty)]),
        ),
        (FIELDS["ambient_c"].title, quantity(duty.ambient_c, "°C")),
    )
    points = [*open_points(candidate), *_points(duty, candidate, fitted, str(fields["design"]), options)]
    return OrderText(tuple(line for line in supplements if line[1]), tuple(points))


def _points(duty: Duty, candidate: Candidate, fitted: Equipment, design: str, options: list[str]) -> Iterator[str]:
    cooling, is_pumped = fitted.cooling, PUMPS.intersection(fitted.options)
    if any(check.id == "thermal" and check.verdict is Verdict.UNVERIFIED for check in candidate.checks):
        yield phrase("The cooling is provisional until the thermal limit is settled.")
    yield phrase("Confirm the design, which sets the sides of the shafts and their rotation, on the layout.")
    yield from (
        phrase("{text}.", text=assumption.text)
        for assumption in candidate.assumptions
        if assumption.field == "start_factor"
    )
    if duty.cycle:
        yield phrase("Attach the load cycle, with the lowest and highest input speed.")
    if COOLINGS[cooling].fans == 1 and design in designs.DOUBLE_ENDED_DESIGNS:
        yield phrase("Name the fan's position, 1 or 2.")
    if candidate.cooling in _WATER_COOLED and (water_c := candidate.workings.get("water_max_c")):
        yield phrase("Confirm soft cooling water of at most {temperature}.", temperature=quantity(water_c, "°C"))
    if cooling in COOLING_UNITS:
        yield phrase("Have the vendor confirm the cooling unit. Its pipes are not part of the order.")
    if candidate.workings.get("forced_lubrication"):
        yield phrase("Ask whether the forced lubrication needs a heat exchanger.")
    if is_pumped and "heater" not in options:
        cold_start_c = quantity(candidate.workings.get("cold_start_c"), "°C")
        yield phrase("Add an oil heater if the unit ever starts at {limit} or less.", limit=cold_start_c)
    if fitted.backstop not in ("", "white", "black"):
        yield phrase("Name the backstop's free rotation by the white or black arrow of the vendor's drawing.")
    if fitted.atex and atex.RESTRICTED.keys() & options:
        yield phrase("Heater, probes and paint must be ordered in their ATEX versions.")
    if "bell_housing" in options:
        yield phrase("Give the motor's frame size for the bell housing.")
    if options:
        yield phrase("Have the vendor confirm that the accessories can be fitted, and together.")
    if duty.environment != "normal":
        yield phrase("Agree on seals and paint for the atmosphere.")
    yield from designs.BOOK.order_notes({})
