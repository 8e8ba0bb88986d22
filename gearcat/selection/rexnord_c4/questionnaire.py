"""The step-by-step selection sheet of chapter 4.4."""

from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Question, Step
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Candidate, Verdict
from gearcat.selection.questions import Questions, worked
from gearcat.selection.rexnord_c4.code import BOOK, STAGES
from gearcat.selection.rexnord_c4.papers import COOLING_TITLES

_VERDICTS = {Verdict.PASS: phrase("yes"), Verdict.FAIL: phrase("no"), Verdict.UNVERIFIED: phrase("unverified")}
# The columns or tables of the catalog that each worked figure rests on.
_RESTS_ON = {
    "SF": "service_factor", "r": "r_reversing", "Mn_min": "service_factor r_reversing", "Mn": "ratings",
    "eta": "efficiency", "Pm": "efficiency", "r2": "r2_solid r2_hollow", "F7": "peak_factor", "F8": "start_factor",
    "M2_max": "start_factor", "M2_zul": "ratings load_factors peak_factor", "Pth": "thermal_power",
    "F3": "speed_factor", "F4": "ambient_factor", "F5": "altitude_factor", "F6": "site_factor",
    "Pth_zul": "thermal_power speed_factor ambient_factor altitude_factor site_factor",
}  # fmt: skip


def steps(duty: Duty | None, candidate: Candidate | None) -> tuple[Step, ...]:
    form = Questions(duty)
    ask, each = form.ask, form.each
    checks = {check.id: check for check in candidate.checks} if candidate else {}

    def figure(label: str, symbol: str, unit: str = "") -> Question:
        names = set(_RESTS_ON.get(symbol, "").split())
        sources = (cited for check in checks.values() for cited in check.sources if names & {cited.table, cited.column})
        return worked(label, candidate, candidate.workings.get(symbol) if candidate else None, unit, sources)

    def result(label: str, value: Value | None) -> Question:
        return worked(label, candidate, value)

    def holds(label: str, check: str) -> Question:
        return result(label, _VERDICTS[checks[check].verdict] if check in checks else None)

    def codes(name: str, position: str) -> Question:
        return ask(name, options={code: code for code in BOOK.listed(position)})

    return form.completed(
        Step(phrase("Enquiry"), each("customer reference quantity answers_contact")),
        Step(phrase("Basic data"), (
            *each("output_power_kw output_torque_nm output_speed_rpm input_speed_rpm motor_power_kw prime_mover"),
            result(phrase("Ratio wanted, n1 / n2"), duty.input_speed_rpm / duty.speed_rpm if duty else None),
            figure(phrase("Torque M2, from P2 and n2"), "M2", "Nm"),
        )),
        form.machine(),
        Step(phrase("Service factor"), (
            *each("application hours_per_day service_factor answers_service_factor_basis"),
            figure(phrase("SF, on the absorbed power"), "SF"),
        )),
        Step(phrase("Required torque"), (
            ask("reversing"),
            figure(phrase("Factor r"), "r"),
            figure("Mn,min = M2 · SF · r", "Mn_min", "Nm"),
        )),
        Step(phrase("Size and ratio"), (
            result(phrase("Size"), candidate.size if candidate else None),
            result(phrase("Nominal ratio"), candidate.ratio if candidate else None),
            result(phrase("Exact ratio, from the vendor"), None),
            result(phrase("Stages"), STAGES.get(candidate.family) if candidate else None),
            figure(phrase("Rated torque Mn"), "Mn", "Nm"),
            holds("Mn,min ≤ Mn", "torque"),
        )),
        Step(phrase("Motor"), (
            figure(phrase("Efficiency η"), "eta"),
            figure("Pm = P2 / η", "Pm", "kW"),
            figure(phrase("Motor power"), "motor", "kW"),
        )),
        Step(phrase("Peak torque"), (
            *each("shaft peaks_per_hour start_method"),
            figure(phrase("Overload factor r2"), "r2"),
            figure(phrase("Peak factor F7"), "F7"),
            figure("M2,perm = Mn · r2 / (F7 · r)", "M2_zul", "Nm"),
            figure(phrase("Motor torque Mm"), "Mm", "Nm"),
            figure(phrase("Start factor F8"), "F8"),
            figure(phrase("M2,max = Mm · F8 · i, or a higher peak"), "M2_max", "Nm"),
            holds("M2,max ≤ M2,perm", "peak"),
        )),
        Step(phrase("Thermal limit"), (
            *each("ambient_c altitude_m site cooling"),
            result(phrase("Cooling chosen"), COOLING_TITLES.get(candidate.cooling) if candidate else None),
            figure(phrase("Thermal limit Pth"), "Pth", "kW"),
            figure(phrase("Speed factor F3"), "F3"),
            figure(phrase("Ambient factor F4"), "F4"),
            figure(phrase("Altitude factor F5"), "F5"),
            figure(phrase("Site factor F6"), "F6"),
            figure("Pth,perm = Pth · F3 · F4 · F5 · F6", "Pth_zul", "kW"),
            holds("Pm ≤ Pth,perm", "thermal"),
        )),
        Step(phrase("Shaft loads and bearing life"), each("radial_load_n axial_load_n life_h"),
             phrase("The vendor checks these.")),
        Step(phrase("Mounting and options"), (
            codes("mounting", "mounting"),
            codes("answers_shaft_arrangement", "shaft_position"),
            codes("answers_mounting_surface", "surface"),
            ask("options"),
            ask("fixing"),
            ask("backstop", phrase("Backstop: free rotation, seen from the output shaft")),
        )),
        Step(phrase("Result"), (Question(phrase("Gear unit"), candidate.designation if candidate else None, width=3),)),
    )  # fmt: skip
