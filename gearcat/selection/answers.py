"""Accounts for a questionnaire's further answers, alike for all vendors.

An answer is read as a fact, or is declared not to matter, or needs a field of the duty beside it. Without that
field no check knows of the answer, so the candidate is unverified.
"""

import re
from collections.abc import Iterator

from gearcat.schemas.answers import ANSWER_CHOICES, ANSWERS, LEVELS, RANGED
from gearcat.schemas.duty import NM_RPM_PER_KW
from gearcat.schemas.forms import ANSWER
from gearcat.schemas.phrases import joined, phrase
from gearcat.schemas.results import Check
from gearcat.selection.checks import consult
from gearcat.selection.facts import Facts

FOR_THE_PAPERS = frozenset(("contact", "industry", "machine_state", "present_unit", "inferred"))
_FREE_TEXT = phrase("free text is for a person to read")
_REASONS = {
    phrase("the motor counts by its power, speed and start"): "motor_kind motor_voltage motor_frequency "
    "motor_encoder motor_encoder_type motor_tachometer",
    phrase("the checks take the site, the starts and the running time as stated"): "location duty_type",
    phrase("it concerns only the order"): "motor_frame mounting_surface shaft_arrangement backstop_arrow",
    phrase("the less favourable direction is taken"): "rotation_arrow axial_load_sense",
    phrase("a drive's pull follows from its kind and pitch diameter"): "belt_section belt_count motor_pulley_mm "
    "drive_pitch chain_strands driving_teeth driven_teeth driven_diameter_mm",
    phrase("the highest speed is taken"): "output_speed_rpm_min input_speed_rpm_min motor_speed_rpm_min",
    _FREE_TEXT: "remarks",
}
_WAIVED = {key: reason for reason, keys in _REASONS.items() for key in keys.split()}
_NOTHING = re.compile(r"none|no|false|n/?a|[-–0]")
_ROUNDING = 1.03
_SLIP = 1.07  # between a motor's synchronous speed and its rated one


def checks(facts: Facts) -> list[Check]:
    """One unverified check for all answers that the duty's fields do not cover."""
    reasons = [joined((title(key), doubt), ": ") for key in facts.duty.answers if (doubt := _doubt(key, facts))]
    return [consult("answers", joined(reasons, "; "))] if reasons else []


def waivers(facts: Facts) -> dict[str, str]:
    """Each answer that does not matter, by its form field, with the reason."""
    keys = (key for key in facts.duty.answers if key in _WAIVED or key not in ANSWERS.keys() | FOR_THE_PAPERS)
    return {
        ANSWER + key: _WAIVED.get(key, _FREE_TEXT)
        for key in keys
        if not _doubt(key, facts) and (key, facts.answer(key)) != ("rotation_arrow", "both")
    }


def title(key: str) -> str:
    return ANSWERS[key].title if key in ANSWERS else key


def _doubt(key: str, facts: Facts) -> str:
    word = facts.answer(key)
    if key in FOR_THE_PAPERS or (key not in _WAIVED and _NOTHING.fullmatch(word)):
        return ""
    if key in ANSWER_CHOICES and word not in ANSWER_CHOICES[key] and not _NOTHING.fullmatch(word):
        return phrase("write one of {words}", words=", ".join(ANSWER_CHOICES[key]))
    if key in ("input_space", "output_space"):
        return phrase("compare the unit's drawing with the space")
    name, _, level = key.rpartition("_")
    if name in RANGED and level in LEVELS:
        field = next(_exceeded(name, level, facts), None)
    else:
        field = None if _NOTHING.fullmatch(word) else _lacking(key, word, facts)
    return phrase("no check covers this answer; state {field} to match it", field=field) if field else ""


def _lacking(key: str, word: str, facts: Facts) -> str | None:
    """The field without which the answer reaches no check."""
    duty = facts.duty
    match key:
        case "location" if word == "outdoors" and not duty.is_stated("site"):
            return "site"
        case "cycle_attached" if not duty.cycle:
            return "cycle"
        case "duty_type" if not duty.cycle:
            # IEC 60034-1: S1, S2 and S6 have no recurring starts; from S8 on, load and speed vary.
            if re.match(r"s ?(?:8|9|10)", word) and not duty.peak_torque_nm:
                return "cycle"
            if not re.match(r"s ?[126](?!\d)|continuous", word) and not duty.is_stated("starts_per_hour"):
                return "starts_per_hour"
        case "brake_parking" | "brake_working" | "brake_safety" if not duty.brake_torque_nm:
            return "brake_torque_nm"
        case "motor_frequency" if not re.fullmatch(r"50(?:[.,]0)? ?(?:hz)?", word):
            return None if duty.is_stated("input_speed_rpm") else "input_speed_rpm"
        case "motor_speed_rpm":
            return next(_exceeded(key, "", facts), None)
        case "motor_start_torque_nm" if facts.input_drive_ratio is None:
            return "answers.motor_speed_rpm"
        case "belt_section" | "belt_count" | "motor_pulley_mm" if not duty.has_input_radial_load:
            return None if duty.is_stated("input_radial_load_n") else "input_drive"
        case "drive_pitch" | "chain_strands" | "driving_teeth" | "driven_teeth" | "driven_diameter_mm":
            return None if duty.has_radial_load or duty.is_stated("radial_load_n") else "output_drive"
        case "axial_load_sense" if duty.axial_load_n is None:
            return "axial_load_n"
        case "backstop" | "backstop_arrow" if not duty.backstop:
            return "backstop"
    return None


def _exceeded(name: str, level: str, facts: Facts) -> Iterator[str]:
    """The fields that are milder than this figure of a range. Reading a form raises them; a duty file may not."""
    duty = facts.duty
    value = float(duty.answers[f"{name}_{level}" if level else name])
    if name == "motor_speed_rpm":
        if not facts.has_input_drive:
            is_slowed = duty.start_method == "inverter" and level != "max"
            if value > facts.top_input_speed_rpm * _SLIP and not is_slowed:
                yield "input_speed_rpm"
            # A slower motor of the same power has more torque, unless a range has raised the input speed.
            is_raised = any(f"{speed}_max" in duty.answers for speed in RANGED if speed.endswith("_rpm"))
            if value * _SLIP < duty.input_speed_rpm and level != "min" and not is_raised:
                yield "input_speed_rpm"
        return
    checked = {
        "output_speed_rpm": facts.speed_rpm * facts.overspeed,
        "input_speed_rpm": facts.top_input_speed_rpm,
        "output_torque_nm": max(facts.torque_nm * _ROUNDING, (duty.peak_torque_nm or 0) if level == "max" else 0),
        "output_power_kw": facts.power_kw * _ROUNDING,
    }
    highest = checked.get(name, getattr(duty, name))
    if highest is None or value > highest + 1e-6 * abs(highest):
        yield name
    speed_rpm = float(duty.answers.get(f"output_speed_rpm_{level}") or facts.speed_rpm)
    if name == "output_power_kw" and NM_RPM_PER_KW * value > facts.torque_nm * _ROUNDING * abs(speed_rpm):
        yield "output_torque_nm"
