"""From a questionnaire's minimum, nominal and maximum to the one figure that a duty holds."""

from typing import Any

from gearcat.schemas.answers import RANGED
from gearcat.schemas.duty import NM_RPM_PER_KW, Duty
from gearcat.schemas.errors import BadInputError

_SPEEDS = ("output_speed_rpm", "input_speed_rpm")
_LOADS = ("output_torque_nm", "cycle", "belt_pull_n", "hoist_load_kg")
_BY_PREFERENCE = ("nominal", "max", "min")
_INFERRED = "inferred"  # the answer that lists the fields whose boxes were blank
_SETTLED = tuple(name for name in RANGED if name in Duty.model_fields)


def settled(written: dict[str, Any], source: str) -> Duty:
    """The duty with the less favourable figures. A nominal one that gives way is kept among the answers."""
    kept: dict[str, Any] = dict(written.get("answers") or {})
    levels = {name: _levels(name, written, kept) for name in RANGED}
    for name, bounds in levels.items():
        if bounds.get("min", -1e99) > bounds.get("max", 1e99):
            raise BadInputError(f"{source}: the minimum of {name} lies above its maximum")
    if not levels["input_speed_rpm"] and written.get("input_drive") in (None, "coupling", "cardan_shaft"):
        levels["input_speed_rpm"] = levels["motor_speed_rpm"]

    # The ratio comes from a column that gives both speeds. As a duty, the figures are checked as any others.
    fields = written | {name: max(levels[name].values()) for name in _SETTLED if levels[name]}
    paired = [level for level in _BY_PREFERENCE if all(level in levels[name] for name in _SPEEDS)]
    if not levels["output_power_kw"] and not any(map(written.get, _LOADS)):
        fields["output_torque_nm"] = written.get("peak_torque_nm")
    for name in (*_SPEEDS, "output_power_kw"):
        if levels[name]:
            fields[name] = _first(levels[name], *paired[:1])
    if "nominal" not in levels["output_torque_nm"] and levels["output_power_kw"]:
        fields.pop("output_torque_nm", None)
    elif "nominal" not in levels["output_power_kw"] and fields.get("output_torque_nm"):
        fields.pop("output_power_kw", None)
    duty = Duty.parse(fields, source)
    highest = _highest_point(duty, levels)
    if highest and (machine := duty.machine):
        given = machine.speed_field if machine.speed else machine.load_field
        cause = f"{source} gives both {given} and a range that raises {next(iter(highest))}"
        raise BadInputError(cause, "Give the machine's highest figures, and leave the maximum blank.")
    fields |= highest | _start_factor(duty, levels, kept) | _service_factor(duty, kept)

    changed = [name for name in _SETTLED if written.get(name) != fields.get(name)]
    kept |= {f"{name}_nominal": written[name] for name in changed if name in written}
    kept |= {_INFERRED: " ".join(name for name in changed if name not in written)}
    return Duty.parse(fields | {"answers": kept if changed or written.get("answers") else None}, source)


def as_written(duty: Duty) -> dict[str, Any]:
    """The stated fields, with `settled` undone unless the duty has been changed since."""
    kept = dict(duty.answers)
    inferred = str(kept.pop(_INFERRED, "")).split()
    stated = duty.stated() | {"answers": dict(kept)}
    nominal = {name: kept.pop(f"{name}_nominal") for name in _SETTLED if f"{name}_nominal" in kept}
    written = {name: value for name, value in stated.items() if name not in inferred} | nominal | {"answers": kept}
    return written if (inferred or nominal) and _gives(written, duty) else stated


def _gives(written: dict[str, Any], duty: Duty) -> bool:
    try:
        return settled(written, "").stated() == duty.stated()
    except BadInputError:
        return False


def _levels(name: str, written: dict[str, Any], kept: dict[str, Any]) -> dict[str, float]:
    nominal = (written if name in _SETTLED else kept).get(name)
    bounds = {"nominal": nominal, "max": kept.get(f"{name}_max"), "min": kept.get(f"{name}_min")}
    return {level: value for level, value in bounds.items() if value is not None}


def _first(levels: dict[str, float], *preferred: str) -> float:
    return next(levels[level] for level in (*preferred, *_BY_PREFERENCE) if level in levels)


def _highest_point(duty: Duty, levels: dict[str, dict[str, float]]) -> dict[str, float]:
    """The highest torque that a column implies, at the highest speed, with the ratio unchanged."""
    speeds = {name: getattr(duty, name) for name in _SPEEDS if levels[name]}
    faster = max([1.0, *(max(levels[name].values()) / speed for name, speed in speeds.items())])
    power_kw = duty.output_power_kw or 0
    torque_nm = max(duty.output_torque_nm or 0, NM_RPM_PER_KW * power_kw / duty.speed_rpm)
    implied_nm = [
        NM_RPM_PER_KW * own_kw / (levels["output_speed_rpm"].get(level) or duty.speed_rpm)
        for level, own_kw in levels["output_power_kw"].items()
    ]
    heavier = max([1.0, *(implied / torque_nm for implied in implied_nm if torque_nm)])
    factors = dict.fromkeys(speeds, faster) | {"output_torque_nm": heavier, "output_power_kw": heavier * faster}
    return {
        name: float(f"{value * factor:.10g}")
        for name, factor in factors.items()
        if factor > 1 and (value := getattr(duty, name))
    }


def _start_factor(duty: Duty, levels: dict[str, dict[str, float]], kept: dict[str, Any]) -> dict[str, float]:
    """A starting torque reaches the procedures as a multiple of the motor's rated torque."""
    speeds = levels["motor_speed_rpm"] or levels["input_speed_rpm"]
    if not (duty.motor_power_kw and speeds and kept.get("motor_start_torque_nm")):
        return {}
    factor = kept["motor_start_torque_nm"] * _first(speeds) / (NM_RPM_PER_KW * duty.motor_power_kw)
    return {"start_factor": max(round(factor, 3), duty.start_factor or 1.0)}


def _service_factor(duty: Duty, kept: dict[str, Any]) -> dict[str, float]:
    """A factor demanded on the installed power, as one on the absorbed power, which the procedures apply it to."""
    if not (duty.service_factor and duty.motor_power_kw and kept.get("service_factor_basis") == "installed"):
        return {}
    factor = duty.service_factor * duty.motor_power_kw / duty.power_kw
    return {"service_factor": max(round(factor, 3), duty.service_factor)}
