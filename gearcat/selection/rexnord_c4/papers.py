"""What the catalog says about one unit, and what the vendor wants with an order."""

from collections.abc import Mapping

from gearcat.schemas.bands import parse_band
from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.papers import Description, Designation, Figures, OrderText
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Candidate, Verdict
from gearcat.selection.checks import open_points
from gearcat.selection.limits import limit
from gearcat.selection.lookup import Lookup
from gearcat.selection.rexnord_c4.code import BOOK, STAGES
from gearcat.selection.rexnord_c4.options import paint
from gearcat.selection.tabulating import dimensions, outline, rated

COOLING_TITLES = {
    "natural": phrase("No additional cooling"),
    "fan": phrase("Fan"),
    "coil": phrase("Cooling coil"),
    "fan_coil": phrase("Fan and coil"),
}
_OUTPUT_SHAFTS = {"N": "solid_shaft", "H": "hollow_shaft", "S": "shrink_disc"}
_DRAWN_FAMILIES = ("C", "D")  # chapter 9 is headed "3 and 4 stage"


def describe(catalog: Catalog, designation: Designation) -> Description:
    fields = designation.fields
    family, size = str(fields["family"]), fields["size"]
    rows = catalog.table("ratings").where(family=family, size=size, ratio_nominal=fields["ratio"])
    rows = rows if designation.is_rated else []

    torques = rated(catalog, rows, "torque_nm")
    ratings = Figures(
        phrase("Mechanical ratings"),
        (phrase("Input speed n1"), *(quantity(float(row.key["n1_rpm"]), "rpm") for row in rows)),
        (
            (phrase("Output speed n2"), rated(catalog, rows, "n2_rpm")),
            (phrase("Rated torque Mn"), torques),
            (phrase("Rated power"), rated(catalog, rows, "power_kw")),
        ),
    )
    limits = Lookup(catalog, "thermal_power", "power_kw", "")
    printed = {row.key["cooling"] for row in catalog.table("thermal_power").where(family=family)}
    coolings = [cooling for cooling in COOLING_TITLES if cooling in printed or not printed]
    thermal = Figures(
        phrase("Thermal limits"),
        (phrase("Cooling"), *(COOLING_TITLES[cooling] for cooling in coolings)),
        ((phrase("Thermal limit Pth"), tuple(limits.cite(family=family, size=size, cooling=c) for c in coolings)),),
        _thermal_conditions(catalog),
    )
    headline = (
        (phrase("Rated torque"), min(filter(None, torques), key=lambda cited: cited.cell.number or 0, default=None)),
        (phrase("Nominal ratio"), next(iter(rated(catalog, rows, "ratio_nominal")), None)),
        (phrase("Efficiency"), Lookup(catalog, "efficiency", "efficiency", "").cite(family=family)),
        (phrase("Mass"), Lookup(catalog, "mass", "mass_kg", "").cite(size=size)),
    )
    sheet, parts = BOOK.rules.datasheet, _parts(catalog, fields) if family in _DRAWN_FAMILIES else {}
    undrawn = phrase(
        "The catalog has no dimensions of units with {count} stages: ask the vendor for a drawing.",
        count=STAGES[family],
    )
    notes = (*sheet.notes, *(() if parts else [undrawn]))
    drawn = tuple(dimensions(catalog, sheet, table, row) for table, row in parts.items())
    summary = phrase("Bevel helical gear unit, size {size}, {count} stages", size=size, count=STAGES[family])
    curve = tuple(
        (float(row.key["n1_rpm"]) / float(fields["ratio"]), cited)
        for row, cited in zip(rows, torques, strict=True)
        if cited
    )
    tables = (ratings, thermal) if rows else (thermal,)
    meeting = outline(catalog, sheet, designation.build.shaft or "", parts)
    return Description(summary, headline, tables, drawn, notes, meeting, curve)


def _thermal_conditions(catalog: Catalog) -> str:
    columns = {"speed": "thermal_speed_rpm", "ambient": "thermal_ambient_c", "altitude": "thermal_altitude_m"}
    values = {name: limit(catalog, column, "").value for name, column in columns.items()}
    if None in values.values():
        return ""
    amounts = {name: quantity(values[name], catalog.table("limits").units[column]) for name, column in columns.items()}
    return phrase("At {speed} input and {ambient}, horizontal, in a large hall below {altitude}.", **amounts)


def order_text(designation: Designation, duty: Duty, candidate: Candidate) -> OrderText:
    fields = designation.fields
    supplements: list[tuple[str, str]] = [
        (phrase("Input speed"), quantity(duty.input_speed_rpm, "rpm")),
        (phrase("Output speed, by the nominal ratio"), quantity(candidate.output_speed_rpm, "rpm")),
        (phrase("Absorbed power and torque"), joined((quantity(duty.power_kw, "kW"), quantity(duty.torque_nm, "Nm")))),
        (phrase("Start"), CHOICES[duty.start_method]),
        (phrase("Ambient temperature"), quantity(duty.ambient_c, "°C")),
        (
            phrase("Backstop"),
            phrase("{direction}, seen from the output shaft", direction=CHOICES[duty.backstop])
            if duty.backstop
            else phrase("none"),
        ),
    ]
    if motor_kw := candidate.workings["motor"]:
        supplements.insert(3, (phrase("Motor, not part of this order"), quantity(motor_kw, "kW")))
    if duty.needs_atex:
        supplements.append(("ATEX", duty.atex if isinstance(duty.atex, str) else phrase("required")))
    supplements.append((phrase("Surface protection"), paint(duty)))
    if duty.environment != "normal":
        dusty, humid = phrase("Advanced Protective Sealing and a breather filter"), phrase("breather valve")
        supplements.append(
            (
                FIELDS["environment"].title,
                joined((CHOICES[duty.environment], dusty if duty.environment == "dusty" else humid), ": "),
            )
        )
    if duty.options:
        supplements.append((FIELDS["options"].title, ", ".join(duty.options)))
    points = open_points(candidate)
    if any(check.id == "thermal" and check.verdict is Verdict.UNVERIFIED for check in candidate.checks):
        points.append(
            phrase(
                "The cooling in the designation (/{code}) is provisional until that is settled.", code=fields["cooling"]
            )
        )
    points.append(
        phrase(
            "Confirm mounting surface {surface} and shaft arrangement {shafts} on the layout.",
            surface=fields["surface"],
            shafts=fields["shaft_position"],
        )
    )
    return OrderText(tuple(supplements), (*points, *BOOK.order_notes(fields)))


def _parts(catalog: Catalog, fields: Mapping[str, Value]) -> dict[str, Row | None]:
    """The unit's row in each table of dimensions that describes it."""
    size, shaft = fields["size"], _OUTPUT_SHAFTS[str(fields["shaft"])]
    parts = {shaft: catalog.table(shaft).first(size=size)}
    if fields["input"] == "I":
        rows = [row for row in catalog.table("input_shaft").where(size=size) if _has_ratio(row, float(fields["ratio"]))]
        # The ratio that both tables name is the last with three stages and the first with four.
        parts["input_shaft"] = rows[0 if fields["family"] == "C" else -1] if rows else None
    others = ("housing", "flange") if fields["fixing"] == "F" else ("housing",)
    return parts | {table: catalog.table(table).first(size=size) for table in others}


def _has_ratio(row: Row, ratio: float) -> bool:
    band = parse_band(plain(row.key["ratios"]))
    return band is not None and ratio in band
