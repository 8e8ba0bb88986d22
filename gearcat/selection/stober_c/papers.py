"""What the catalog says about one geared motor, and what the vendor wants with an order."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.papers import Description, Designation, Figures, OrderText, Outline
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Candidate, Citation
from gearcat.selection.checks import open_points
from gearcat.selection.lookup import Lookup
from gearcat.selection.rulebook import STILL_OPEN
from gearcat.selection.spelling import OPEN
from gearcat.selection.stober_c import code, design
from gearcat.selection.stober_c.code import BOOK
from gearcat.selection.stober_c.shaft import table_speed
from gearcat.selection.stober_c.units import find_unit, number
from gearcat.selection.tabulating import MOST_COLUMNS, dimensions, lacking, outline, rated

Fields = Mapping[str, Value]
_RATINGS = {
    "n1_rpm": phrase("Nominal motor speed n1"),
    "n2_rpm": phrase("Output speed n2"),
    "ratio": phrase("Exact ratio"),
    "torque_nm": phrase("Nominal torque M2N"),
    "service_factor": phrase("Load value S"),
    "acceleration_torque_nm": phrase("Acceleration torque M2acc"),
    "emergency_torque_nm": phrase("Emergency torque M2NOT"),
    "n1_max_continuous_rpm": phrase("Continuous speed limit n1maxDB"),
    "n1_max_cyclic_rpm": phrase("Cyclic speed limit n1maxZB"),
    "thermal_parameter": phrase("Thermal parameter ath"),
    "mass_kg": phrase("Mass"),
}


def describe(catalog: Catalog, designation: Designation) -> Description:
    fields = designation.fields
    size, housing, stages = fields["size"], str(fields["housing"]), str(fields["stages"])
    unit = find_unit(catalog, fields)
    rows = sorted(unit.rows, key=lambda row: number(row, "n1_rpm") or 0)[:MOST_COLUMNS] if unit else []

    def load(column: str) -> Citation | None:
        return _cite(catalog, "shaft_loads", column, size=size)

    slow = quantity(table_speed(catalog).value, "rpm")
    changes, times = (_printed(catalog, name) for name in ("emergency_load_changes", "emergency_factor"))
    radial = (phrase("Radial load up to {speed}", speed=slow), load("F2rad20"))
    if rows:
        weakest = min(rows, key=lambda row: number(row, "torque_nm") or 0)
        columns = [name for name in ("torque_nm", "ratio", "mass_kg") if name in weakest.cells]
        headline = (*((_RATINGS[name], Citation.of(catalog, "ratings", weakest, name)) for name in columns), radial)
    else:
        headline = (
            radial,
            (phrase("Axial load up to {speed}", speed=slow), load("F2ax20")),
            (phrase("Tilting moment up to {speed}", speed=slow), load("M2k20")),
            (phrase("Shaft diameter"), _cite(catalog, f"gear_unit_{housing}", "d", size=size)),
        )
    forces = Figures(
        phrase("Permitted forces on the output shaft"),
        ("", "F2ax20", "F2rad20", "F2rad,acc"),
        ((phrase("Force"), (load("F2ax20"), load("F2rad20"), load("F2rad_acc"))),),
        phrase("At mid-shaft. Above {speed}, divide F2ax20, F2rad20 and M2k20 by ∛(n2m / {speed}).", speed=slow),
    )
    moments = Figures(
        phrase("Permitted tilting moments"),
        ("", "M2k20", "M2k,acc"),
        ((phrase("Tilting moment"), (load("M2k20"), load("M2k_acc"))),),
        phrase(
            "In an emergency stop, for up to {changes} load changes, F2ax20, F2rad20 and M2k20 count {times} times.",
            changes=changes,
            times=times,
        )
        if changes and times
        else "",
    )
    kinds = [stages] if stages in code.STAGES else list(code.STAGES)
    efficiencies = Figures(
        phrase("Efficiency"),
        ("", *(code.STAGES[kind] for kind in kinds)),
        (("η", tuple(_cite(catalog, "efficiency", "efficiency", stages=kind) for kind in kinds)),),
    )
    summary = phrase("Helical geared motor, size {size}", size=str(size))
    return Description(
        joined((summary, code.STAGES.get(stages, ""), code.HOUSINGS[housing]), ", "),
        headline,
        (*_ratings(catalog, rows), forces, moments, efficiencies),
        tuple(_dimensions(catalog, fields)),
        tuple(_notes(catalog, fields)),
        _outline(catalog, size, housing),
        tuple(_curve(catalog, rows)),
    )


def order_text(designation: Designation, duty: Duty, candidate: Candidate) -> OrderText:
    fields, wishes, position = designation.fields, design.Wishes.of(duty), BOOK.mounting_code(duty.mounting)
    plug_deg = candidate.workings.get("standard_plug_deg") if wishes.plug_deg is None else wishes.plug_deg
    tank, tank_points = _tank(fields, wishes, position, candidate)
    shaft = phrase("solid, without feather key") if wishes.plain_shaft else phrase("solid, with feather key")
    supplements = [
        (FIELDS["mounting"].title, position or duty.mounting),
        (phrase("Position of the plug connectors"), CHOICES["standard"] if plug_deg is None else f"{plug_deg:g}°"),
        (phrase("Oil expansion tank"), tank),
        (FIELDS["shaft"].title, shaft),
        (FIELDS["motor_cooling"].title, CHOICES[duty.motor_cooling]),
        (FIELDS["output_speed_rpm"].title, quantity(duty.speed_rpm, "rpm")),
    ]
    if nominal_rpm := candidate.workings.get("nN"):
        supplements.append((_RATINGS["n1_rpm"], quantity(nominal_rpm, "rpm")))
    if n1max_rpm := candidate.workings.get("n1max*"):
        supplements.append((phrase("Highest input speed"), quantity(n1max_rpm, "rpm")))
    if options := joined((*wishes.motor_options, *wishes.others), ", "):
        supplements.append((FIELDS["options"].title, options))
    points: list[str] = (
        [phrase("Have the positions marked ? settled before ordering.")] if code.still_open(fields) else []
    )
    points += [*open_points(candidate), *tank_points]
    if not duty.is_stated("mounting"):
        points.append(phrase("Confirm the mounting position: the oil filling depends on it."))
    if duty.motor_cooling == "forced":
        points.append(phrase("Ask for the type and the dimensions of the motor with forced ventilation."))
    return OrderText(tuple(supplements), (*points, *BOOK.order_notes(fields)))


def _tank(fields: Fields, wishes: design.Wishes, position: str | None, candidate: Candidate) -> tuple[str, list[str]]:
    """Chapter 7.6.4: the entry for the order, and what is left to settle."""
    if wishes.tank or position != "EL5":
        return CHOICES[wishes.tank], []
    ratio = candidate.ratio or fields.get("ratio_exact", fields["ratio"])
    n1_rpm = None if isinstance(ratio, str) else ratio * (candidate.workings.get("n2max*") or 0)
    above_rpm, below_ratio = (candidate.workings.get(name) for name in ("tank_above_rpm", "tank_below_ratio"))
    if above_rpm is None or below_ratio is None:
        return STILL_OPEN, []
    if n1_rpm is not None and (n1_rpm <= above_rpm or float(ratio) >= below_ratio):
        return CHOICES[False], []
    advice = phrase(
        "In position EL5 the vendor recommends an oil expansion tank above {speed} input and below ratio {ratio}.",
        speed=quantity(above_rpm, "rpm"),
        ratio=below_ratio,
    )
    fits = candidate.workings.get("tank_fits")
    if fits == 0:
        return CHOICES[False], [advice, phrase("No tank is made for this unit: ask the vendor about oil leakage.")]
    if wishes.plug_deg is not None and wishes.plug_deg == candidate.workings.get("tank_barred_plug_deg"):
        return CHOICES[False], [
            advice,
            phrase("The tank needs the plug in another position than {deg}°.", deg=wishes.plug_deg),
        ]
    return phrase("recommended") if fits and n1_rpm else STILL_OPEN, [advice]


def _cite(catalog: Catalog, table: str, column: str, **key: Value) -> Citation | None:
    return Lookup(catalog, table, column, "").cite(**key)


def _printed(catalog: Catalog, column: str) -> Value | None:
    cited = _cite(catalog, "limits", column)
    return cited.cell.value if cited else None


def _ratings(catalog: Catalog, rows: list[Row]) -> Iterator[Figures]:
    title = phrase("Ratings")
    if not rows:
        yield lacking(title)
        return
    lines = tuple(
        (label, rated(catalog, rows, name))
        for name, label in _RATINGS.items()
        if name != "n1_rpm" and any(name in row.cells for row in rows)
    )
    speeds = (quantity(number(row, "n1_rpm"), "rpm") for row in rows)
    yield Figures(title, (_RATINGS["n1_rpm"], *speeds), lines)


def _curve(catalog: Catalog, rows: list[Row]) -> Iterator[tuple[float, Citation]]:
    for row in rows:
        n1_rpm, ratio = number(row, "n1_rpm"), number(row, "ratio")
        n2_rpm = number(row, "n2_rpm") or (n1_rpm and ratio and n1_rpm / ratio)
        if n2_rpm and "torque_nm" in row.cells:
            yield n2_rpm, Citation.of(catalog, "ratings", row, "torque_nm")


def _dimensions(catalog: Catalog, fields: Fields) -> Iterator[Figures]:
    housing, motor, sheet = str(fields["housing"]), str(fields["variant"]), BOOK.rules.datasheet
    table, title = f"gear_unit_{housing}", phrase("Gear unit, {housing}", housing=code.HOUSINGS[housing])
    yield dimensions(catalog, sheet, table, catalog.table(table).first(size=fields["size"]), title)
    if motor != OPEN:
        note = phrase("q0 without brake, q1 with brake. x0 with an optical encoder. w1 differs with a single cable.")
        row = catalog.table("motor").first(type=motor)
        drawn = dimensions(catalog, sheet, "motor", row, phrase("Motor {motor}", motor=motor))
        yield replace(drawn, note=drawn.note or note)
    if design.tank_fits(catalog, fields):
        yield dimensions(catalog, sheet, "oil_tank", design.tank_rows(catalog, fields)[0])


def _outline(catalog: Catalog, size: Value, housing: str) -> Outline:
    table = f"gear_unit_{housing}"
    measures = dict(outline(catalog, BOOK.rules.datasheet, "", {table: catalog.table(table).first(size=size)}).measures)
    # The key is printed as one text: form, width, height and length.
    key = _cite(catalog, table, "u", size=size)
    if key and (sides := re.fullmatch(r"A(\d+)x\d+x(\d+)", str(key.cell.value))):
        measures["key_width"], measures["key_length"] = (
            replace(key, cell=replace(key.cell, value=float(side)), unit="mm") for side in sides.groups()
        )
    return Outline("solid", measures)


def _notes(catalog: Catalog, fields: Fields) -> Iterator[str]:
    if fields["stages"] == "2":
        yield phrase("Motor and output turn in the same direction.")
    elif fields["stages"] == "3":
        yield phrase("Motor and output turn in opposite directions.")
    if code.type_of(fields) in str(_printed(catalog, "not_coaxial")).split(", "):
        yield phrase("Motor and gear unit may not be coaxial.")
    if fields["housing"] != "N":
        yield phrase("The permitted radial loads hold only if the pilot carries them.")
    if fields["housing"] == "G":
        screws, fit = (_printed(catalog, name) or OPEN for name in ("screw_class", "pilot_fit"))
        yield phrase(
            "Torques and forces hold with screws of class {screws} and the pilot in fit {fit}.", screws=screws, fit=fit
        )
    if surface_c := _cite(catalog, "limits", "surface_max_c"):
        yield phrase(
            "The surface of the gear unit must not exceed {limit}.", limit=quantity(surface_c.cell.number, "°C")
        )
    if fields["housing"] == "F" and catalog.table("extra_flange").where(size=fields["size"]):
        yield phrase("This is the standard flange. The size is also made with other round flanges.")
    yield from BOOK.rules.datasheet.notes
