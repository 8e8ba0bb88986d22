"""What people call the duty's fields, their choices, the checks and the keys of tables."""

from collections.abc import Mapping
from typing import NamedTuple

from gearcat.schemas.cells import Place
from gearcat.schemas.phrases import phrase


class FieldLabel(NamedTuple):
    title: str
    unit: str = ""


FIELDS = {
    "reference": FieldLabel(phrase("Reference")),
    "customer": FieldLabel(phrase("Customer")),
    "position": FieldLabel(phrase("Position")),
    "tag": FieldLabel(phrase("Tag")),
    "quantity": FieldLabel(phrase("Quantity")),
    "output_speed_rpm": FieldLabel(phrase("Output speed"), "rpm"),
    "output_power_kw": FieldLabel(phrase("Absorbed power"), "kW"),
    "output_torque_nm": FieldLabel(phrase("Absorbed torque"), "Nm"),
    "belt_speed_m_s": FieldLabel(phrase("Belt speed"), "m/s"),
    "belt_pull_n": FieldLabel(phrase("Belt pull"), "N"),
    "drum_diameter_mm": FieldLabel(phrase("Drum diameter"), "mm"),
    "hoist_load_kg": FieldLabel(phrase("Hoist load"), "kg"),
    "hoist_speed_m_min": FieldLabel(phrase("Lifting speed"), "m/min"),
    "reeving": FieldLabel(phrase("Reeving")),
    "input_speed_rpm": FieldLabel(phrase("Input speed"), "rpm"),
    "speed_tolerance_pct": FieldLabel(phrase("Output speed tolerance"), "%"),
    "application": FieldLabel(phrase("Application")),
    "load": FieldLabel(phrase("Nature of load")),
    "service_factor": FieldLabel(phrase("Service factor demanded")),
    "hours_per_day": FieldLabel(phrase("Running time per day"), "h"),
    "starts_per_hour": FieldLabel(phrase("Starts per hour")),
    "peaks_per_hour": FieldLabel(phrase("Load peaks per hour")),
    "duty_percent": FieldLabel(phrase("Share of each hour under load"), "%"),
    "life_h": FieldLabel(phrase("Service life"), "h"),
    "reversing": FieldLabel(phrase("Reversing load")),
    "reliability": FieldLabel(phrase("Reliability demanded")),
    "peak_torque_nm": FieldLabel(phrase("Highest output torque in service"), "Nm"),
    "emergency_torque_nm": FieldLabel(phrase("Output torque in an emergency stop"), "Nm"),
    "load_inertia_kgm2": FieldLabel(phrase("Inertia of the machine, at the output shaft"), "kg·m²"),
    "prime_mover": FieldLabel(phrase("Prime mover")),
    "motor": FieldLabel(phrase("Motor type")),
    "motor_power_kw": FieldLabel(phrase("Installed motor power"), "kW"),
    "motor_torque_nm": FieldLabel(phrase("Continuous motor torque at the mean speed"), "Nm"),
    "motor_inertia_kgm2": FieldLabel(phrase("Inertia of the motor"), "kg·m²"),
    "motor_cooling": FieldLabel(phrase("Motor cooling")),
    "motor_connection": FieldLabel(phrase("Motor connected by")),
    "start_method": FieldLabel(phrase("Start")),
    "start_factor": FieldLabel(phrase("Starting torque over rated torque")),
    "brake_torque_nm": FieldLabel(phrase("Braking torque, at the motor"), "Nm"),
    "ambient_c": FieldLabel(phrase("Ambient temperature"), "°C"),
    "altitude_m": FieldLabel(phrase("Altitude"), "m"),
    "site": FieldLabel(phrase("Site")),
    "air_speed_m_s": FieldLabel(phrase("Air speed at the housing"), "m/s"),
    "environment": FieldLabel(phrase("Atmosphere")),
    "atex": FieldLabel(phrase("ATEX")),
    "cooling": FieldLabel(phrase("Cooling allowed")),
    "radial_load_n": FieldLabel(phrase("Radial load on the output shaft"), "N"),
    "radial_load_position_mm": FieldLabel(phrase("Distance of the radial load from the shaft shoulder"), "mm"),
    "radial_load_angle_deg": FieldLabel(phrase("Angle of the radial load"), "°"),
    "radial_load_side": FieldLabel(phrase("Side of the radial load")),
    "axial_load_n": FieldLabel(phrase("Axial load on the output shaft"), "N"),
    "axial_load_offset_mm": FieldLabel(phrase("Distance of the axial load from the axis"), "mm"),
    "output_drive": FieldLabel(phrase("Drive to the machine")),
    "output_drive_diameter_mm": FieldLabel(phrase("Pitch diameter on the output shaft"), "mm"),
    "input_radial_load_n": FieldLabel(phrase("Radial load on the input shaft"), "N"),
    "input_load_position_mm": FieldLabel(phrase("Distance of the input load from the shaft shoulder"), "mm"),
    "input_drive": FieldLabel(phrase("Drive from the motor")),
    "input_drive_diameter_mm": FieldLabel(phrase("Pitch diameter on the input shaft"), "mm"),
    "layout": FieldLabel(phrase("Layout of the shafts")),
    "shaft": FieldLabel(phrase("Output shaft")),
    "fixing": FieldLabel(phrase("Fixing")),
    "mounting": FieldLabel(phrase("Mounting position")),
    "backstop": FieldLabel(phrase("Backstop")),
    "direction": FieldLabel(phrase("Output rotation against the input")),
    "back_driving": FieldLabel(phrase("The load drives the input back")),
    "second_input_speed_rpm": FieldLabel(phrase("Speed of a differential's second input"), "rpm"),
    "stationary_casing": FieldLabel(phrase("The casing stands still")),
    "options": FieldLabel(phrase("Options and accessories")),
    "cycle": FieldLabel(phrase("Load cycle")),
    "answers": FieldLabel(phrase("Further answers")),
}

CHOICES: dict[str | bool | None, str] = {
    True: phrase("yes"), False: phrase("no"), None: phrase("any"),
    "uniform": phrase("uniform"), "moderate": phrase("moderate shocks"), "heavy": phrase("heavy shocks"),
    "normal": phrase("normal"), "medium": phrase("medium"), "high": phrase("high"),
    "electric": phrase("electric motor"), "hydraulic": phrase("hydraulic motor"), "turbine": phrase("turbine"),
    "combustion": phrase("combustion engine"), "multi_cylinder": phrase("multi-cylinder engine"),
    "single_cylinder": phrase("single-cylinder engine"),
    "self_cooled": phrase("self-cooled"), "forced": phrase("forced ventilation"),
    "shaft": phrase("free shaft"), "adapter": phrase("motor adapter"), "motor": phrase("fitted motor"),
    "direct": phrase("direct"), "star_delta": phrase("star-delta"), "soft_starter": phrase("soft starter"),
    "inverter": phrase("inverter"), "fluid_coupling": phrase("fluid coupling"),
    "small_room": phrase("small room"), "hall": phrase("large hall"), "outdoors": phrase("outdoors"),
    "dusty": phrase("dusty"), "humid": phrase("humid or corrosive"),
    "natural": phrase("no additional cooling"), "fan": phrase("fan"), "coil": phrase("cooling coil"),
    "fan_coil": phrase("fan and coil"), "heat_exchanger": phrase("heat exchanger"),
    "oil_air_unit": phrase("oil-air cooling unit"), "oil_water_unit": phrase("oil-water cooling unit"),
    "wheel": phrase("side of the output wheel"), "opposite": phrase("side opposite the output wheel"),
    "coupling": phrase("coupling"), "cardan_shaft": phrase("cardan shaft"), "shaft_mounted": phrase("shaft-mounted"),
    "chain": phrase("chain"), "timing_belt": phrase("timing belt"), "v_belt": phrase("V-belt"),
    "flat_belt": phrase("flat belt"), "gear": phrase("spur gear pair"), "friction_wheel": phrase("friction wheel"),
    "inline": phrase("in line"), "parallel": phrase("parallel"), "right_angle": phrase("at a right angle"),
    "solid": phrase("solid"), "hollow": phrase("hollow, with key"), "shrink_disc": phrase("hollow, with shrink disc"),
    "foot": phrase("on feet"), "flange": phrase("by flange"), "torque_arm": phrase("by torque arm"),
    "standard": phrase("standard"), "cw": phrase("clockwise"), "ccw": phrase("anticlockwise"),
    "same": phrase("same"), "reverse": phrase("reverse"), "horizontal": phrase("horizontal"),
    "vertical": phrase("vertical"),
}  # fmt: skip

CHECKS: dict[str, str] = {
    "torque": phrase("Torque"), "peak": phrase("Peak torque"), "thermal": phrase("Thermal limit"),
    "service_factor": phrase("Service factor"), "output_speed": phrase("Output speed"),
    "answers": phrase("Further answers"),
    "input_speed": phrase("Input speed"), "peak_input_speed": phrase("Highest input speed"),
    "acceleration_torque": phrase("Acceleration torque"), "emergency_torque": phrase("Emergency torque"),
    "radial_load": phrase("Radial load"), "peak_radial_load": phrase("Highest radial load"),
    "axial_load": phrase("Axial load"), "input_radial_load": phrase("Radial load at the input"),
    "tilting_moment": phrase("Tilting moment"), "peak_tilting_moment": phrase("Highest tilting moment"),
    "motor_power": phrase("Motor power"), "prime_mover": phrase("Prime mover"), "inertia": phrase("Inertia"),
    "backstop": phrase("Backstop"), "atex": phrase("ATEX"), "mounting": phrase("Mounting position"),
    "fixing": phrase("Fixing"), "shaft": phrase("Output shaft"), "cooling": phrase("Cooling"),
    "ambient": phrase("Ambient temperature"), "altitude": phrase("Altitude"), "environment": phrase("Atmosphere"),
    "direction": phrase("Direction of rotation"), "back_driving": phrase("Reversibility"),
    "differential": phrase("Differential"), "lubrication": phrase("Lubrication"), "life": phrase("Service life"),
    "options": phrase("Options and accessories"), "motor": phrase("Motor"),
    "step_torque": phrase("Torque of a step"), "start": phrase("Starting torque"),
    "overload_time": phrase("Length of an overload"), "start_time": phrase("Length of a start"),
    "brake": phrase("Brake"), "turns_both_ways": phrase("Rotation in both directions"),
    "power": phrase("Power"), "input": phrase("Size of the input"), "profile": phrase("Reading of the catalog"),
    "slowest_speed": phrase("Lowest speed"), "service_factor_basis": phrase("Service factor on the installed power"),
}  # fmt: skip
CHECKS = {name: label.title for name, label in FIELDS.items()} | CHECKS  # for a field that no check has read

KEYS = {
    "size": phrase("size"), "family": phrase("family"), "variant": phrase("variant"),
    "ratio": phrase("ratio"), "ratio_nominal": phrase("ratio"), "n1_rpm": phrase("input speed"),
    "load": phrase("load"), "hours_per_day": phrase("hours per day"), "starts_per_hour": phrase("starts per hour"),
    "peaks_per_hour": phrase("peaks per hour"), "machine": phrase("machine"), "stages": phrase("stages"),
    "mounting": phrase("mounting position"), "site": phrase("site"), "ambient_c": phrase("ambient temperature"),
    "max_ambient_c": phrase("ambient temperature"), "max_hours_per_day": phrase("hours per day"),
    "altitude_m": phrase("altitude"), "above_altitude_m": phrase("altitude"), "n2_rpm": phrase("output speed"),
    "above_n2_rpm": phrase("output speed"), "relative_speed_rpm": phrase("relative speed"), "n2_lh": "n2 · Lh",
    "air_speed_m_s": phrase("air speed"), "duty_percent": phrase("share under load"), "life_h": phrase("service life"),
    "angle_deg": phrase("angle"), "side": phrase("side"), "torque_nm": phrase("torque"),
    "power_kw": phrase("motor power"),
    "designs": phrase("design"), "ratios": phrase("ratio"), "positions": phrase("mounting position"),
    "category": phrase("category"), "combination": phrase("combination"), "fans": phrase("fans"),
    "level": phrase("reliability"), "prime_mover": phrase("prime mover"), "start_method": phrase("start"),
    # Their values say what they are.
    **dict.fromkeys(("coolant", "direction", "force", "mode", "motor", "motor_cooling", "rotation", "cooling"), ""),
}  # fmt: skip


def label_of(labels: Mapping[str, str], name: str) -> str:
    return labels.get(name, name.replace("_", " "))


def place_in_words(place: Place) -> str:
    if place.sheet:
        return phrase('sheet "{sheet}", line {line}', sheet=place.sheet, line=str(place.line))
    return phrase("page {page}", page=str(place.page)) if place.page else phrase("line {line}", line=str(place.line))
