"""Radial and axial loads on the shaft ends (chapter 29)."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption, Check, Verdict
from gearcat.selection.checks import at_most, consult, or_consult, unless
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import ONE, Figure, Lookup, derive, product, resting_on, unknown, worse_of
from gearcat.selection.rossi_g.figures import has_gaps, incomplete, printed
from gearcat.selection.rossi_g.units import Unit

_ANGLES_DEG = (0.0, 45.0, 90.0, 135.0, 180.0, 225.0, 270.0, 315.0)
_COLUMNS = ("a", "b")  # the two directions, whose pictures are lost
_RADIAL_FACTS = (
    "radial_load_n", "output_drive_diameter_mm", "radial_load_position_mm", "radial_load_angle_deg",
    "radial_load_side", "life_h",
)  # fmt: skip
_RADIAL, _AXIAL = phrase("permitted radial load"), phrase("permitted axial load")


def pull_n(constant: float, power_kw: float, diameter_mm: float, speed_rpm: float) -> float:
    """Fr = k · P / (d · n), which the catalog gives in kN for d in m. In N.

    >>> round(pull_n(47.75, 160, 400, 1500))
    12733
    """
    return 1e6 * constant * power_kw / (diameter_mm * speed_rpm)


def off_centre_n(centred_n: float, length_mm: float, y_mm: float, x_mm: float) -> float:
    """Fr2' = Fr2 · (E / 2 + y) / (x + y), in N.

    >>> off_centre_n(100000, 280, 560, 240)
    87500.0
    """
    return centred_n * (length_mm / 2 + y_mm) / (x_mm + y_mm)


def _pull(
    catalog: Catalog, drives: Sequence[str], diameter_mm: float | None, power_kw: Figure, speed_rpm: float
) -> tuple[Figure, str]:
    """`drives` are the keys to try, the duty's own word last."""
    constants = Lookup(catalog, "drive_pull", "constant", phrase("constant of a drive's pull"))
    if not (drive := next((key for key in drives if constants.cite(drive=key)), None)):
        return unknown(phrase("the catalog gives no pull for this drive: {drive}", drive=CHOICES[drives[-1]])), "?"
    if not diameter_mm:
        return unknown(phrase("the pull of a drive goes by its pitch diameter, which is not stated")), "?"
    constant = constants.at(drive=drive)
    numbers = f"10⁶ · {constant} · {power_kw} / ({quantity(diameter_mm)} · {quantity(speed_rpm)})"
    return derive(lambda k, kw: pull_n(k, kw, diameter_mm, speed_rpm), constant, power_kw), numbers


def input_checks(facts: Facts, unit: Unit, p1: Figure) -> list[Check]:
    duty = facts.duty
    if not duty.has_input_radial_load:
        return []
    load, symbols, numbers = Figure(duty.input_radial_load_n), "Fr", str(quantity(duty.input_radial_load_n))
    if not duty.input_radial_load_n:
        drives = f"input_{duty.input_drive}", str(duty.input_drive)
        load, numbers = _pull(unit.catalog, drives, duty.input_drive_diameter_mm, p1, duty.input_speed_rpm)
        symbols = "10⁶ · k · P1 / (d · n1)"
    load = load.using("input_radial_load_n", "input_drive_diameter_mm", "input_load_position_mm")
    loads = unit.common("input_radial_load", "load_n", _RADIAL)
    fr1 = loads.between("n1_rpm", facts.top_input_speed_rpm, min, family=unit.family)
    if (x_mm := duty.input_load_position_mm) is None:
        return [at_most("input_radial_load", load, fr1, "N", f"{symbols} ≤ Fr1", f"{numbers} ≤ {fr1}")]
    factor, highest = _position_factor(unit, x_mm), loads.at(family=unit.family, n1_rpm=0.0)
    allowed = derive(lambda fr1, factor, highest: min(fr1 * factor, highest), fr1, factor, highest)
    formula, calculation = f"{symbols} ≤ min(Fr1 · fx, Fr1max)", f"{numbers} ≤ min({fr1} · {factor}, {highest})"
    return [at_most("input_radial_load", load, allowed, "N", formula, calculation)]


def _position_factor(unit: Unit, x_mm: float) -> Figure:
    """Each factor holds up to its share of the shaft end. The table is for the middle."""
    length = unit.by_ratio("input_shaft", "e", phrase("length of the shaft end"))
    near, far = (
        (printed(unit.catalog, f"{end}_load_position"), printed(unit.catalog, f"{end}_load_factor"))
        for end in ("near", "far")
    )
    for share, factor in (near, (Figure(0.5), ONE), far):
        if (reach_mm := product(share, length)).value is None or x_mm <= reach_mm.value + 1e-9:
            return resting_on(factor, reach_mm)
    return unknown(phrase("the catalog permits no load this far from the shoulder"))


def output_checks(catalog: Catalog, facts: Facts, size: str, shaft: str, speed_gain: float) -> list[Check]:
    duty, checks = facts.duty, []
    n2_lh = facts.mean_speed_rpm * speed_gain * duty.life_h
    if duty.has_radial_load:
        checks.append(_radial(catalog, duty, size, shaft, n2_lh).using(*_RADIAL_FACTS))
    if duty.axial_load_n:
        side = ["radial_load_side"] if duty.radial_load_side else []
        checks.append(_axial(catalog, duty, size, n2_lh).using("axial_load_n", "axial_load_offset_mm", "life_h", *side))
    return checks


def _radial(catalog: Catalog, duty: Duty, size: str, shaft: str, n2_lh: float) -> Check:
    load, symbols, numbers = Figure(duty.radial_load_n), "Fr", str(quantity(duty.radial_load_n))
    if not duty.radial_load_n:
        drives, power_kw = [str(duty.output_drive)], Figure(duty.power_kw)
        load, numbers = _pull(catalog, drives, duty.output_drive_diameter_mm, power_kw, duty.speed_rpm)
        symbols = "10⁶ · k · P2 / (d · n2)"
    if shaft != "solid":
        reason = phrase("the vendor must be consulted on a radial load unless the shaft is solid, with one extension")
        return consult("radial_load", reason, load.value, "N")
    angles = _angles(duty.radial_load_angle_deg)
    cells: list[dict[str, Value]] = [
        {"rotation": rotation, "angle_deg": angle} for rotation in _COLUMNS for angle in angles
    ]
    figures = list(_printed(Lookup(catalog, "output_radial_load", "load_n", _RADIAL), duty, size, n2_lh, cells))
    limits = Lookup(catalog, "output_load_limits", "radial_n", _RADIAL)
    highest = worse_of(min, [limits.at(side=side, size=size) for side in _sides(duty)])
    fr2 = _lowest(figures, highest, load.value if duty.radial_load_position_mm is None else None)
    allowed, formula, calculation = resting_on(fr2, highest), f"{symbols} ≤ Fr2", f"{numbers} ≤ {fr2}"
    if (x_mm := duty.radial_load_position_mm) is not None:
        length = Lookup(catalog, "solid_shaft", "E", phrase("length of the shaft end")).at(size=size)
        y = Lookup(catalog, "load_offset", "y_mm", phrase("distance y")).at(size=size)
        allowed = derive(lambda fr2, e, y, top: min(off_centre_n(fr2, e, y, x_mm), top), fr2, length, y, highest)
        formula = f"{symbols} ≤ min(Fr2 · (E / 2 + y) / (x + y), Fr2max)"
        calculation = f"{numbers} ≤ min({fr2} · ({length} / 2 + {y}) / ({quantity(x_mm)} + {y}), {highest})"
    check = at_most("radial_load", load, allowed, "N", formula, calculation)
    if fr2.value == 0 and check.verdict is Verdict.FAIL:
        return replace(check, reason=phrase("at this torque and life the catalog permits no load at the worst angle"))
    safe = product(printed(catalog, "unfavourable_direction"), highest)
    if safe.value is None or (load.value or 0) > safe.value:
        reason = phrase("an unfavourable direction can limit the load to {limit}", limit=quantity(safe.value, "N"))
        return unless(replace(check, sources=check.sources + safe.sources[:1]), safe.reason or reason)
    return check


def _axial(catalog: Catalog, duty: Duty, size: str, n2_lh: float) -> Check:
    load, cells = Figure(duty.axial_load_n), [{"direction": direction} for direction in _COLUMNS]
    figures = list(_printed(Lookup(catalog, "output_axial_load", "load_n", _AXIAL), duty, size, n2_lh, cells))
    limits = Lookup(catalog, "output_load_limits", "axial_a_n", _AXIAL)
    fa2 = _lowest(figures, limits.at(side=_sides(duty)[0], size=size), load.value)
    check = at_most("axial_load", load, fa2, "N", "Fa ≤ Fa2", f"{load} ≤ {fa2}")
    if duty.has_radial_load and check.verdict is not Verdict.FAIL:
        factor = printed(catalog, "axial_beside_radial")
        share = product(factor, fa2)
        check = at_most("axial_load", load, share, "N", f"Fa ≤ {factor} · Fa2", f"{load} ≤ {factor} · {fa2}")
        limit = quantity(share.value, "N")
        check = or_consult(
            check, phrase("beside a radial load, the vendor must be consulted above {limit}", limit=limit)
        )
    off_axis = phrase("the vendor must be consulted on an axial load off the axis")
    return unless(check, off_axis if duty.axial_load_offset_mm else "")


def _sides(duty: Duty) -> tuple[str, ...]:
    return (duty.radial_load_side,) if duty.radial_load_side else ("opposite", "wheel")


def _angles(angle_deg: float | None) -> Sequence[float]:
    """The printed angle, or its two neighbours, or all."""
    return [
        printed_deg
        for printed_deg in _ANGLES_DEG
        if angle_deg is None or abs((printed_deg - angle_deg + 180) % 360 - 180) < 45
    ]


def _printed(
    loads: Lookup, duty: Duty, size: str, n2_lh: float, cells: Sequence[Mapping[str, Value]]
) -> Iterator[Figure]:
    """These cells of the line that reaches the duty's n2 · Lh and its highest torque, on each side in question."""
    table = loads.catalog.table(loads.table)
    for side in _sides(duty):
        key: dict[str, Value] = {"side": side, "size": size}
        for axis, value in (("n2_lh", n2_lh), ("torque_nm", duty.torque_nm)):
            bounds = loads.points(axis, **key)
            if not bounds or value > bounds[-1] * (1 + 1e-9):
                yield loads.beyond(axis, value, bounds[-1]) if bounds else loads.at(**key)
                break
            key[axis] = next(bound for bound in bounds if value <= bound * (1 + 1e-9))
        else:
            line = {tuple(row.key[name] for name in cells[0]): row for row in table.where(**key)}
            for cell in cells:
                if row := line.get(tuple(cell.values())):
                    yield loads.of(row)
                else:  # a printed dash, which permits no load
                    yield incomplete(loads) if has_gaps(loads) or "direction" in cell else Figure(0.0)


def _lowest(figures: list[Figure], highest: Figure, load_n: float | None) -> Figure:
    """The lowest figure. While one is in doubt, the others and the table's maximum can still rule the load out."""
    lowest = worse_of(min, figures)
    if lowest.value is not None or load_n is None:
        return lowest
    exceeded = [figure for figure in (*figures, highest) if figure.value is not None and figure.value < load_n]
    return worse_of(min, exceeded) if exceeded else lowest


def assumptions(duty: Duty) -> Iterator[Assumption]:
    if duty.has_radial_load or duty.axial_load_n:
        yield Assumption(phrase("Shaft loads act in the less favourable direction of rotation and of thrust"))
        if not duty.radial_load_side:
            yield Assumption(phrase("The load acts on the less favourable side"), "radial_load_side")
    if duty.has_radial_load and duty.radial_load_angle_deg is None:
        yield Assumption(phrase("The radial load acts at the worst angle"), "radial_load_angle_deg")
    if duty.has_radial_load and duty.radial_load_position_mm is None:
        yield Assumption(phrase("The radial load acts on the middle of the shaft end"), "radial_load_position_mm")
    if duty.has_input_radial_load and duty.input_load_position_mm is None:
        yield Assumption(phrase("The input load acts on the middle of the shaft end"), "input_load_position_mm")
