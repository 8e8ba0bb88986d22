"""What a table of ratings says about one unit."""

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.papers import Description, Designation, Figures, OrderText, Outline
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Candidate, Citation
from gearcat.selection.checks import open_points
from gearcat.selection.general.code import find_unit
from gearcat.selection.general.steps import mass_of
from gearcat.selection.general.units import input_speed_of

_ROWS = {
    "n2_rpm": phrase("Output speed n2"), "torque_nm": phrase("Rated torque"), "power_kw": phrase("Rated power"),
    "service_factor": phrase("Service factor"), "radial_load_n": phrase("Permitted radial load"),
}  # fmt: skip
_COLUMNS = 8


def describe(catalog: Catalog, designation: Designation) -> Description:
    unit = find_unit(catalog, designation.fields)

    def cite(row: Row, column: str) -> Citation | None:
        return Citation.of(catalog, "ratings", row, column) if column in row.cells else None

    def table(rows: tuple[Row, ...]) -> Figures:
        speeds = (quantity(speed, "rpm") if (speed := input_speed_of(row)) else "" for row in rows)
        lines = ((title, tuple(cite(row, column) for row in rows)) for column, title in _ROWS.items())
        heads = (phrase("Input speed n1") if input_speed_of(rows[0]) else "", *speeds)
        return Figures(phrase("Mechanical ratings"), heads, tuple(line for line in lines if any(line[1])))

    curve = []
    for row in unit.rows:
        printed, n1_rpm = cite(row, "n2_rpm"), input_speed_of(row)
        speed_rpm = n1_rpm / unit.ratio if n1_rpm and unit.ratio else printed.cell.number if printed else None
        if speed_rpm and (torque := cite(row, "torque_nm")):
            curve.append((speed_rpm, torque))
    torques = [rated for row in unit.rows if (rated := cite(row, "torque_nm"))]
    headline = (
        (phrase("Rated torque"), min(torques, key=lambda cited: cited.cell.number or 0, default=None)),
        (phrase("Ratio"), cite(unit.rows[0], "ratio") or cite(unit.rows[0], "ratio_nominal")),
        (phrase("Mass"), mass_of(catalog, unit)),
    )
    return Description(
        joined((phrase("Geared motor") if unit.has_motor else phrase("Gear unit"), *unit.labels.values()), " "),
        headline,
        tuple(table(unit.rows[start : start + _COLUMNS]) for start in range(0, len(unit.rows), _COLUMNS)),
        (),
        (phrase("The store has only the ratings of this catalog: ask the vendor for thermal limits and a drawing."),),
        Outline(""),
        tuple(curve),
    )


def order_text(designation: Designation, duty: Duty, candidate: Candidate) -> OrderText:
    supplements: list[tuple[str, str]] = [
        (FIELDS["output_speed_rpm"].title, quantity(candidate.output_speed_rpm, "rpm")),
        (FIELDS["output_torque_nm"].title, quantity(duty.torque_nm, "Nm")),
        (FIELDS["ambient_c"].title, quantity(duty.ambient_c, "°C")),
        (FIELDS["mounting"].title, CHOICES.get(duty.mounting, duty.mounting)),
        (FIELDS["shaft"].title, CHOICES[duty.shaft]),
        (FIELDS["fixing"].title, CHOICES[duty.fixing]),
    ]
    if "power_kw" not in designation.fields:
        supplements.insert(0, (FIELDS["input_speed_rpm"].title, quantity(candidate.workings["n1"], "rpm")))
    if duty.backstop:
        supplements.append((FIELDS["backstop"].title, CHOICES[duty.backstop]))
    if duty.options:
        supplements.append((FIELDS["options"].title, ", ".join(duty.options)))
    return OrderText(tuple(supplements), (*open_points(candidate), phrase("Ask the vendor for the order code.")))
