"""What questionnaires ask beyond the duty's fields. The duty keeps it in `answers`."""

from gearcat.schemas.labels import FIELDS, FieldLabel
from gearcat.schemas.phrases import joined, phrase

LEVELS = {"min": phrase("minimum"), "nominal": phrase("nominal"), "max": phrase("maximum")}
RANGED = (
    "output_speed_rpm", "output_torque_nm", "output_power_kw", "input_speed_rpm", "load_inertia_kgm2", "ambient_c",
    "motor_power_kw", "motor_speed_rpm", "start_factor", "service_factor",
)  # fmt: skip

ANSWERS = {
    "industry": FieldLabel(phrase("Industry")),
    "machine_state": FieldLabel(phrase("The machine is")),
    "present_unit": FieldLabel(phrase("Gear unit now in use")),
    "location": FieldLabel(phrase("Installation")),
    "duty_type": FieldLabel(phrase("Duty type, S1 to S10")),
    "cycle_attached": FieldLabel(phrase("Load cycle attached")),
    "motor_kind": FieldLabel(phrase("Kind of electric motor")),
    "motor_speed_rpm": FieldLabel(phrase("Rated motor speed"), "rpm"),
    "motor_voltage": FieldLabel(phrase("Supply voltage"), "V"),
    "motor_frequency": FieldLabel(phrase("Supply frequency"), "Hz"),
    "motor_frame": FieldLabel(phrase("IEC frame size")),
    "motor_start_torque_nm": FieldLabel(phrase("Starting torque of the motor"), "Nm"),
    "motor_encoder": FieldLabel(phrase("Encoder")),
    "motor_encoder_type": FieldLabel(phrase("Encoder type")),
    "motor_tachometer": FieldLabel(phrase("Tachometer generator")),
    "brake_parking": FieldLabel(phrase("Parking brake")),
    "brake_working": FieldLabel(phrase("Working brake")),
    "brake_safety": FieldLabel(phrase("Safety brake")),
    "belt_section": FieldLabel(phrase("Belt section")),
    "belt_count": FieldLabel(phrase("Number of belts")),
    "motor_pulley_mm": FieldLabel(phrase("Pitch diameter on the motor"), "mm"),
    "input_space": FieldLabel(phrase("Limits on space at the motor")),
    "output_space": FieldLabel(phrase("Limits on space at the machine")),
    "rotation_arrow": FieldLabel(phrase("Output rotation, by the catalog's arrows")),
    "backstop": FIELDS["backstop"],  # "none", for which the duty has no word
    "backstop_arrow": FieldLabel(phrase("Backstop: free rotation, by the catalog's arrows")),
    "drive_pitch": FieldLabel(phrase("Pitch or module")),
    "chain_strands": FieldLabel(phrase("Number of chain strands")),
    "driving_teeth": FieldLabel(phrase("Teeth on the output shaft")),
    "driven_teeth": FieldLabel(phrase("Teeth on the machine")),
    "driven_diameter_mm": FieldLabel(phrase("Pitch diameter on the machine"), "mm"),
    "axial_load_sense": FieldLabel(phrase("The axial load acts")),
    "service_factor_basis": FieldLabel(phrase("Service factor demanded on")),
    "mounting_surface": FieldLabel(phrase("Mounting surface")),
    "shaft_arrangement": FieldLabel(phrase("Shaft arrangement")),
    "contact": FieldLabel(phrase("Contact")),
    "remarks": FieldLabel(phrase("Remarks")),
}
ANSWERS |= {
    f"{name}_{level}": FieldLabel(joined(((FIELDS | ANSWERS)[name].title, word), ", "), (FIELDS | ANSWERS)[name].unit)
    for name in RANGED
    for level, word in LEVELS.items()
}

_YES_NO: dict[str, str] = {"true": phrase("yes"), "false": phrase("no")}
_ARROWS: dict[str, str] = {"white": phrase("white"), "black": phrase("black")}
ANSWER_CHOICES: dict[str, dict[str, str]] = {
    "machine_state": {"new": phrase("new"), "existing": phrase("already in service")},
    "location": {"indoors": phrase("indoors"), "outdoors": phrase("outdoors")},
    "motor_kind": {
        "three_phase": phrase("three-phase asynchronous"),
        "three_phase_inverter": phrase("three-phase asynchronous with inverter"),
        "direct_current": phrase("direct current with converter"),
    },
    "rotation_arrow": _ARROWS | {"both": phrase("both")},
    "backstop_arrow": _ARROWS,
    "axial_load_sense": {"inwards": phrase("towards the unit"), "outwards": phrase("away from it")},
    "service_factor_basis": {"absorbed": phrase("absorbed power"), "installed": phrase("installed power")},
    **dict.fromkeys(
        ("cycle_attached", "motor_encoder", "motor_tachometer", "brake_parking", "brake_working", "brake_safety"),
        _YES_NO,
    ),
}


def number_unit(key: str) -> str | None:
    """The unit of an answer that is a number; None for one that is text, as a voltage of "400/690" is."""
    label = ANSWERS.get(key)
    name, _, last = key.rpartition("_")
    return label.unit if label and (last in ("mm", "nm", "rpm") or (name in RANGED and last in LEVELS)) else None
