"""What the catalog says about one unit, and what the vendor wants with an order."""

from collections.abc import Iterator

from gearcat.schemas.bands import parse_band
from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import plain
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.papers import Description, Designation, Figures, Measure, OrderText, Outline
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Candidate, Citation, Verdict
from gearcat.selection.checks import open_points
from gearcat.selection.limits import limit
from gearcat.selection.lookup import Lookup
from gearcat.selection.rexnord_c4.code import SHAFT_CODES, STAGES
from gearcat.selection.rexnord_c4.options import paint

COOLING_TITLES = {
    "natural": phrase("No additional cooling"),
    "fan": phrase("Fan"),
    "coil": phrase("Cooling coil"),
    "fan_coil": phrase("Fan and coil"),
}
_OUTPUT_SHAFTS = {
    "N": ("solid_shaft", phrase("Solid output shaft")),
    "H": ("hollow_shaft", phrase("Hollow output shaft with key")),
    "S": ("shrink_disc", phrase("Hollow output shaft with shrink disc")),
}
_DRAWN_FAMILIES = ("C", "D")  # chapter 9 is headed "3 and 4 stage"
_MEASURES: dict[str, dict[Measure, str]] = {
    "solid_shaft": {
        "shaft_diameter": "d2",
        "shaft_length": "l2",
        "key_width": "u2",
        "over_key": "t2",
        "thread": "DIN332",
    },
    "hollow_shaft": {"shaft_diameter": "D3", "key_width": "U3", "over_key": "T3"},
    "shrink_disc": {"shaft_diameter": "D4"},
    "housing": {"centre_height": "h", "foot_hole": "s"},
    "flange": {"flange_diameter": "a1", "flange_spigot": "b1"},
}
_DIAMETERS = {"d1", "d2", "D3", "D4", "D5", "s"}


def describe(catalog: Catalog, designation: Designation) -> Description:
    fields = designation.fields
    family, size = str(fields["family"]), fields["size"]
    rows = catalog.table("ratings").where(family=family, size=size, ratio_nominal=fields["ratio"])
    rows = rows if designation.is_rated else []

    def across_speeds(column: str) -> tuple[Citation | None, ...]:
        return tuple(Citation.of(catalog, "ratings", row, column) if column in row.cells else None for row in rows)

    ratings = Figures(
        phrase("Mechanical ratings"),
        (phrase("Input speed n1"), *(quantity(float(row.key["n1_rpm"]), "rpm") for row in rows)),
        (
            (phrase("Output speed n2"), across_speeds("n2_rpm")),
            (phrase("Rated torque Mn"), across_speeds("torque_nm")),
            (phrase("Rated power"), across_speeds("power_kw")),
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
    torques = [cited for cited in across_speeds("torque_nm") if cited]
    headline = (
        (phrase("Rated torque"), min(torques, key=lambda cited: cited.cell.number or 0, default=None)),
        (phrase("Nominal ratio"), next(iter(across_speeds("ratio_nominal")), None)),
        (phrase("Efficiency"), Lookup(catalog, "efficiency", "efficiency", "").cite(family=family)),
        (phrase("Mass"), Lookup(catalog, "mass", "mass_kg", "").cite(size=size)),
    )
    notes = [
        phrase("The catalog gives nominal ratios only. Permitted shaft loads are calculated by the vendor on request.")
    ]
    if family not in _DRAWN_FAMILIES:
        notes.append(
            phrase(
                "The catalog has no dimensions of units with {count} stages: ask the vendor for a drawing.",
                count=STAGES[family],
            )
        )
    dimensions = tuple(_dimensions(catalog, designation)) if family in _DRAWN_FAMILIES else ()
    summary = phrase("Bevel helical gear unit, size {size}, {count} stages", size=size, count=STAGES[family])
    curve = tuple(
        (float(row.key["n1_rpm"]) / float(fields["ratio"]), cited)
        for row, cited in zip(rows, across_speeds("torque_nm"), strict=True)
        if cited
    )
    tables = (ratings, thermal) if rows else (thermal,)
    return Description(summary, headline, tables, dimensions, tuple(notes), _outline(catalog, designation), curve)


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
    points.append(phrase("Ask for the exact ratio if the output speed is critical."))
    if fields["input"] == "U":
        points.append(phrase("Give the motor's IEC frame size and mass for the lantern."))
    if fields["fixing"] == "D":
        points.append(phrase("Give the fixing point of the torque arm, which is made to measure."))
    if "W" in str(fields["cooling"]):
        points.append(phrase("Give the temperature and flow of the cooling water."))
    points.append(phrase("The unit comes without oil: take the grade and quantity from its operating instructions."))
    return OrderText(tuple(supplements), tuple(points))


def _outline(catalog: Catalog, designation: Designation) -> Outline:
    fields = designation.fields
    table = _OUTPUT_SHAFTS[str(fields["shaft"])][0]
    parts = (table, "housing", *(["flange"] if fields["fixing"] == "F" else []))
    cited = {
        name: Lookup(catalog, part, symbol, "").cite(size=fields["size"])
        for part in (parts if fields["family"] in _DRAWN_FAMILIES else ())
        for name, symbol in _MEASURES[part].items()
    }
    shaft = next(word for word, code in SHAFT_CODES.items() if code == fields["shaft"])
    return Outline(shaft, {name: citation for name, citation in cited.items() if citation})


def _dimensions(catalog: Catalog, designation: Designation) -> Iterator[Figures]:
    fields = designation.fields
    parts = [_OUTPUT_SHAFTS[str(fields["shaft"])], ("housing", phrase("Housing and mounting"))]
    parts[1:1] = [("input_shaft", phrase("Input shaft"))] if fields["input"] == "I" else []
    parts += [("flange", phrase("Output flange"))] if fields["fixing"] == "F" else []
    for table, title in parts:
        rows = catalog.table(table).where(size=fields["size"])
        if table == "input_shaft":
            # The ratio that both tables name is the last with three stages and the first with four.
            rows = [row for row in rows if _has_ratio(row, float(fields["ratio"]))][
                :: 1 if fields["family"] == "C" else -1
            ]
        if not rows:
            yield Figures(title, (), (), phrase("This edition of the catalog gives no figures: ask the vendor."))
            continue
        symbols = tuple(f"Ø{name}" if name in _DIAMETERS else name.replace("DIN", "DIN ") for name in rows[0].cells)
        figures = tuple(Citation.of(catalog, table, rows[0], name) for name in rows[0].cells)
        yield Figures(title, symbols, (("", figures),))


def _has_ratio(row: Row, ratio: float) -> bool:
    band = parse_band(plain(row.key["ratios"]))
    return band is not None and ratio in band
