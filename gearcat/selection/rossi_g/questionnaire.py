"""The questions of the vendor's form in chapter 23, and the few more that its procedure needs."""

from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES
from gearcat.schemas.papers import Step
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Candidate
from gearcat.selection.questions import Questions, with_result

_SITES = {
    "small_room": phrase("confined, with little air movement"),
    "hall": phrase("spacious, with free air movement"),
    "outdoors": phrase("outdoors, sheltered from weather and sun"),
}


def steps(duty: Duty | None, candidate: Candidate | None) -> tuple[Step, ...]:
    form = Questions(duty)
    ask, each = form.ask, form.each

    def among(words: str) -> dict[str, str]:
        return {word: CHOICES[word] for word in words.split()}

    asked = form.completed(
        Step(phrase("Enquiry"), each("""customer reference answers_industry application answers_machine_state
            answers_present_unit quantity""")),
        form.ranges(phrase("Surroundings"), "ambient_c", (
            *each("altitude_m answers_location air_speed_m_s environment"),
            ask("atex_marking"),
            ask("site", options=_SITES),
        )),
        form.ranges(
            phrase("Load"),
            "output_speed_rpm output_torque_nm output_power_kw input_speed_rpm load_inertia_kgm2",
            each("load starts_per_hour hours_per_day life_h duty_percent answers_duty_type answers_cycle_attached "
                 "reliability"),
            phrase("Give the speed, and the power or the torque. The maximum torque counts as a short peak."),
        ),
        form.machine(),
        form.ranges(phrase("Motor"), "motor_power_kw answers_motor_speed_rpm", (
            ask("prime_mover", options=among("electric single_cylinder multi_cylinder")),
            *each("""answers_motor_kind answers_motor_voltage answers_motor_frequency answers_motor_frame start_method
                answers_motor_start_torque_nm motor_inertia_kgm2 brake_torque_nm answers_brake_parking
                answers_brake_working answers_brake_safety motor_cooling answers_motor_tachometer
                answers_motor_encoder answers_motor_encoder_type"""),
        )),
        Step(phrase("Connection to the motor"), (
            ask("input_drive", options=among("coupling v_belt timing_belt"), width=2),
            *each("""answers_belt_section answers_belt_count answers_motor_pulley_mm input_drive_diameter_mm"""),
            ask("answers_input_space", width=3),
        )),
        Step(phrase("Gear unit"), (
            *each("mounting answers_rotation_arrow"),
            ask("backstop", phrase("Backstop: free rotation, seen from the output shaft")),
            *each("answers_backstop_arrow cooling shaft options"),
        )),
        Step(phrase("Connection to the machine"), (
            ask("output_drive", options=among("shaft_mounted coupling cardan_shaft timing_belt chain gear")),
            *each("""answers_drive_pitch output_drive_diameter_mm answers_driven_diameter_mm answers_chain_strands
                answers_driving_teeth answers_driven_teeth radial_load_n radial_load_position_mm radial_load_angle_deg
                axial_load_n answers_axial_load_sense"""),
            ask("answers_output_space", width=3),
        )),
    )  # fmt: skip
    return with_result(asked, candidate)
