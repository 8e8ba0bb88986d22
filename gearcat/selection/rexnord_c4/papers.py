"""What the catalog says about one unit, and what the vendor wants with an order."""

from collections.abc import Iterator

from gearcat.schemas.bands import parse_band
from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import plain
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Description, Designation, Figures, OrderText
from gearcat.schemas.phrases import quantity
from gearcat.schemas.results import Candidate, Citation, Verdict
from gearcat.selection.lookup import Lookup
from gearcat.selection.rexnord_c4.code import STAGES

COOLING_TITLES = {"natural": "No additional cooling", "fan": "Fan", "coil": "Cooling coil", "fan_coil": "Fan and coil"}
_OUTPUT_SHAFTS = {
    "N": ("solid_shaft", "Solid output shaft"),
    "H": ("hollow_shaft", "Hollow output shaft with key"),
    "S": ("shrink_disc", "Hollow output shaft with shrink disc"),
}
_DRAWN_FAMILIES = ("C", "D")  # chapter 9 is headed "3 and 4 stage"
_DIAMETERS = {"d1", "d2", "D3", "D4", "D5", "s"}


def describe(catalog: Catalog, designation: Designation) -> Description:
    fields = designation.fields
    family, size = str(fields["family"]), fields["size"]
    rows = catalog.table("ratings").where(family=family, size=size, ratio_nominal=fields["ratio"])

    def across_speeds(column: str) -> tuple[Citation | None, ...]:
        return tuple(Citation.of(catalog, "ratings", row, column) if column in row.cells else None for row in rows)

    ratings = Figures(
        "Mechanical ratings",
        ("Input speed n1", *(quantity(float(row.key["n1_rpm"]), "rpm") for row in rows)),
        (
            ("Output speed n2, rpm", across_speeds("n2_rpm")),
            ("Rated torque Mn, Nm", across_speeds("torque_nm")),
            ("Rated power, kW", across_speeds("power_kw")),
        ),
    )
    limits = Lookup(catalog, "thermal_power", "power_kw", "")
    printed = {row.key["cooling"] for row in catalog.table("thermal_power").where(family=family)}
    coolings = [cooling for cooling in COOLING_TITLES if cooling in printed or not printed]
    thermal = Figures(
        "Thermal limits",
        ("Cooling", *(COOLING_TITLES[cooling] for cooling in coolings)),
        (("Thermal limit Pth, kW", tuple(limits.cite(family=family, size=size, cooling=c) for c in coolings)),),
        "At 1500 rpm input and 20 °C, horizontal, in a large hall below 1000 m.",
    )
    torques = [cited for cited in across_speeds("torque_nm") if cited]
    headline = (
        ("Rated torque", min(torques, key=lambda cited: cited.cell.number or 0, default=None)),
        ("Nominal ratio", across_speeds("ratio_nominal")[0]),
        ("Efficiency", Lookup(catalog, "efficiency", "efficiency", "").cite(family=family)),
        ("Mass", Lookup(catalog, "mass", "mass_kg", "").cite(size=size)),
    )
    notes = ["The catalog gives nominal ratios only. Permitted shaft loads are calculated by the vendor on request."]
    if family not in _DRAWN_FAMILIES:
        notes.append(
            f"The catalog has no dimensions of units with {STAGES[family]} stages: ask the vendor for a drawing."
        )
    dimensions = tuple(_dimensions(catalog, designation)) if family in _DRAWN_FAMILIES else ()
    summary = f"Bevel helical gear unit, size {size}, {STAGES[family]} stages"
    return Description(summary, headline, (ratings, thermal), dimensions, tuple(notes))


def order_text(designation: Designation, duty: Duty, candidate: Candidate) -> OrderText:
    fields = designation.fields
    supplements = [
        ("Input speed", quantity(duty.input_speed_rpm, "rpm")),
        ("Output speed, by the nominal ratio", quantity(candidate.output_speed_rpm, "rpm")),
        ("Absorbed power and torque", f"{quantity(duty.power_kw, 'kW')}, {quantity(duty.torque_nm, 'Nm')}"),
        ("Start", duty.start_method.replace("_", " ")),
        ("Ambient temperature", quantity(duty.ambient_c, "°C")),
        ("Backstop", f"{duty.backstop.upper()}, seen from the output shaft" if duty.backstop else "none"),
    ]
    if motor_kw := candidate.workings["motor"]:
        supplements.insert(3, ("Motor, not part of this order", quantity(motor_kw, "kW")))
    if duty.needs_atex:
        supplements.append(("ATEX", duty.atex if isinstance(duty.atex, str) else "required"))
    points = [
        f"{check.id.replace('_', ' ').capitalize()}: {check.reason}."
        for check in candidate.checks
        if check.verdict is not Verdict.PASS
    ]
    if any(check.id == "thermal" and check.verdict is Verdict.UNVERIFIED for check in candidate.checks):
        points.append(f"The cooling in the designation (/{fields['cooling']}) is provisional until that is settled.")
    points.append(
        f"Confirm mounting surface {fields['surface']} and shaft arrangement {fields['shaft_position']} on the layout."
    )
    points.append("Ask for the exact ratio if the output speed is critical.")
    if fields["input"] == "U":
        points.append("Give the motor's IEC frame size and mass for the lantern.")
    if fields["fixing"] == "D":
        points.append("Give the fixing point of the torque arm, which is made to measure.")
    if "W" in str(fields["cooling"]):
        points.append("Give the temperature and flow of the cooling water.")
    points.append("The unit comes without oil: take the grade and quantity from its operating instructions.")
    return OrderText(tuple(supplements), tuple(points))


def _dimensions(catalog: Catalog, designation: Designation) -> Iterator[Figures]:
    fields = designation.fields
    parts = [_OUTPUT_SHAFTS[str(fields["shaft"])], ("housing", "Housing and mounting")]
    parts[1:1] = [("input_shaft", "Input shaft")] if fields["input"] == "I" else []
    parts += [("flange", "Output flange")] if fields["fixing"] == "F" else []
    for table, title in parts:
        rows = catalog.table(table).where(size=fields["size"])
        if table == "input_shaft":
            # The ratio that both tables name is the last with three stages and the first with four.
            rows = [row for row in rows if _has_ratio(row, float(fields["ratio"]))][
                :: 1 if fields["family"] == "C" else -1
            ]
        if not rows:
            yield Figures(title, (), (), "This edition of the catalog gives no figures: ask the vendor.")
            continue
        symbols = tuple(f"Ø{name}" if name in _DIAMETERS else name.replace("DIN", "DIN ") for name in rows[0].cells)
        figures = tuple(Citation.of(catalog, table, rows[0], name) for name in rows[0].cells)
        yield Figures(title, symbols, (("", figures),))


def _has_ratio(row: Row, ratio: float) -> bool:
    band = parse_band(plain(row.key["ratios"]))
    return band is not None and ratio in band
