"""The step-by-step selection sheet of chapter 4.4. What the customer did not state stays blank."""

from collections.abc import Mapping
from typing import Any

from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Entry, Step
from gearcat.schemas.results import Candidate, Verdict
from gearcat.selection.rexnord_c4.code import STAGES
from gearcat.selection.rexnord_c4.papers import COOLING_TITLES

_STARTS = {
    "direct": "Direct", "star_delta": "Star-delta", "soft_starter": "Soft starter", "inverter": "Inverter",
    "fluid_coupling": "Fluid coupling",
}  # fmt: skip
_SITES = {"small_room": "Small room", "hall": "Large hall", "outdoors": "Outdoors"}
_SHAFTS = {"solid": "Solid", "hollow": "Hollow, with key", "shrink_disc": "Shrink disc"}
_FIXINGS = {"foot": "Feet", "flange": "Flange", "torque_arm": "Torque arm"}
_VERDICTS = {Verdict.PASS: "Yes", Verdict.FAIL: "No", Verdict.UNVERIFIED: "Unverified"}


def steps(duty: Duty | None, candidate: Candidate | None) -> tuple[Step, ...]:
    answers: dict[str, Any] = duty.model_dump(exclude_unset=True) if duty else {}
    workings = candidate.workings if candidate else {}
    verdicts = {check.id: check.verdict for check in candidate.checks} if candidate else {}

    def stated(label: str, field: str, unit: str = "") -> Entry:
        return Entry(label, answers.get(field), unit)

    def worked(label: str, symbol: str, unit: str = "") -> Entry:
        return Entry(label, workings.get(symbol), unit, computed=True)

    def chosen(label: str, options: Mapping[Any, str], value: Any, computed: bool = False) -> Entry:
        return Entry(label, options.get(value), options=tuple(options.values()), computed=computed)

    def result(label: str, value: str | float | None) -> Entry:
        return Entry(label, value, computed=True)

    def codes(label: str, options: str, value: str | None) -> Entry:
        return chosen(label, {code: code for code in options.split()}, value)

    mounting = str(answers.get("mounting", "")).upper()
    return (
        Step("Enquiry", (stated("Customer", "customer"), stated("Reference", "reference"))),
        Step("Basic data", (
            stated("Absorbed power P2", "output_power_kw", "kW"),
            stated("Absorbed torque", "output_torque_nm", "Nm"),
            stated("Output speed n2", "output_speed_rpm", "rpm"),
            stated("Input speed n1", "input_speed_rpm", "rpm"),
            stated("Installed motor power", "motor_power_kw", "kW"),
            result("Ratio wanted, n1 / n2", duty.input_speed_rpm / duty.speed_rpm if duty else None),
            worked("M2 = 9550 · P2 / n2", "M2", "Nm"),
        )),
        Step("Service factor, on the absorbed power", (
            stated("Application", "application"),
            stated("Running time per day", "hours_per_day", "h"),
            stated("Service factor demanded", "service_factor"),
            worked("Service factor SF", "SF"),
        )),
        Step("Required torque", (
            chosen("Reversing load", {True: "Yes", False: "No"}, answers.get("reversing")),
            worked("Factor r", "r"),
            worked("Mn,min = M2 · SF · r", "Mn_min", "Nm"),
        )),
        Step("Size and ratio", (
            result("Size", candidate.size if candidate else None),
            result("Nominal ratio", candidate.ratio if candidate else None),
            result("Exact ratio, from the vendor", None),
            result("Stages", STAGES.get(candidate.family) if candidate else None),
            worked("Rated torque Mn", "Mn", "Nm"),
            chosen("Mn,min ≤ Mn", _VERDICTS, verdicts.get("torque"), computed=True),
        )),
        Step("Motor", (
            worked("Efficiency η", "eta"),
            worked("Pm = P2 / η", "Pm", "kW"),
            worked("Motor", "motor", "kW"),
        )),
        Step("Peak torque", (
            chosen("Output shaft", _SHAFTS, answers.get("shaft")),
            chosen("Start", _STARTS, answers.get("start_method")),
            stated("Load peaks per hour", "peaks_per_hour"),
            worked("Overload factor r2", "r2"),
            worked("Peak factor F7", "F7"),
            worked("Start factor F8", "F8"),
            worked("Motor torque Mm", "Mm", "Nm"),
            worked("M2,max = Mm · F8 · i", "M2_max", "Nm"),
            worked("M2,perm = Mn · r2 / (F7 · r)", "M2_zul", "Nm"),
            chosen("M2,max ≤ M2,perm", _VERDICTS, verdicts.get("peak"), computed=True),
        )),
        Step("Thermal limit", (
            stated("Ambient temperature", "ambient_c", "°C"),
            stated("Altitude", "altitude_m", "m"),
            chosen("Site", _SITES, answers.get("site")),
            chosen("Cooling", COOLING_TITLES, candidate and candidate.cooling, computed=True),
            worked("Thermal limit Pth", "Pth", "kW"),
            worked("Speed factor F3", "F3"),
            worked("Ambient factor F4", "F4"),
            worked("Altitude factor F5", "F5"),
            worked("Site factor F6", "F6"),
            worked("Pth,perm = Pth · F3 · F4 · F5 · F6", "Pth_zul", "kW"),
            chosen("Pm ≤ Pth,perm", _VERDICTS, verdicts.get("thermal"), computed=True),
        )),
        Step("Shaft loads and bearing life, for the vendor to check", (
            stated("Radial load", "radial_load_n", "N"),
            stated("Axial load", "axial_load_n", "N"),
            stated("Bearing life", "life_h", "h"),
        )),
        Step("Mounting and options", (
            chosen("Fixing", _FIXINGS, answers.get("fixing")),
            codes("Mounting position", "M1 M2 M3 M4 M5 M6", "M1" if mounting == "STANDARD" else mounting),
            codes("Mounting surface", "F1 F2 F3 F4 F6", None),
            codes("Shaft arrangement", "W03 W04 W034", None),
            chosen("Backstop", {"none": "None", "cw": "Clockwise", "ccw": "Anticlockwise"}, answers.get("backstop")),
        )),
        Step("Result", (result("Gear unit", candidate.designation if candidate else None),)),
    )  # fmt: skip
