"""The questionnaire for a vendor that has none of its own. It has a box for every field of the duty."""

from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Step
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Candidate
from gearcat.selection.procedure import Procedure
from gearcat.selection.questions import Questions, with_result

_CYCLE_ROWS = 4


def questionnaire_for(procedure: Procedure | None, duty: Duty | None, candidate: Candidate | None) -> tuple[Step, ...]:
    vendors_form = procedure.questionnaire if procedure else None
    return (vendors_form or _general)(duty, candidate)


def _general(duty: Duty | None, candidate: Candidate | None) -> tuple[Step, ...]:
    form = Questions(duty)
    each = form.each
    steps = form.completed(
        Step(phrase("Enquiry"), each("customer reference position tag quantity answers_contact")),
        Step(
            phrase("Load"),
            each("""output_speed_rpm output_power_kw output_torque_nm speed_tolerance_pct peak_torque_nm
                emergency_torque_nm load_inertia_kgm2 reversing back_driving"""),
            phrase("Give the speed, and the power or the torque; or else a load cycle."),
        ),
        form.machine(),
        form.cycle(_CYCLE_ROWS),
        Step(
            phrase("Service"),
            each("""application load hours_per_day starts_per_hour peaks_per_hour duty_percent life_h service_factor
                reliability"""),
        ),
        Step(
            phrase("Motor"),
            each("""prime_mover input_speed_rpm motor_power_kw motor_inertia_kgm2 start_method start_factor
                brake_torque_nm motor_connection motor motor_torque_nm motor_cooling"""),
        ),
        Step(
            phrase("Surroundings"),
            each("ambient_c altitude_m air_speed_m_s site environment atex atex_marking cooling"),
        ),
        Step(
            phrase("Loads on the output shaft"),
            each("""output_drive output_drive_diameter_mm radial_load_n radial_load_position_mm radial_load_angle_deg
                radial_load_side axial_load_n axial_load_offset_mm"""),
            phrase("Give the radial load, or the drive and its pitch diameter."),
        ),
        Step(
            phrase("Loads on the input shaft"),
            each("input_drive input_drive_diameter_mm input_radial_load_n input_load_position_mm"),
        ),
        Step(
            phrase("Gear unit"),
            (
                *each("layout shaft mounting fixing direction"),
                form.ask("backstop", phrase("Backstop: free rotation, seen from the output shaft")),
                *each("options second_input_speed_rpm stationary_casing"),
                form.ask("answers_remarks", width=3),
            ),
        ),
    )
    return with_result(steps, candidate)
