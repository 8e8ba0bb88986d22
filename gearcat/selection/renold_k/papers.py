"""What the catalog says about one unit, and what the vendor wants with an order."""

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.papers import Description, Designation, Figures, OrderText, Outline
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Candidate, Citation
from gearcat.selection.checks import open_points
from gearcat.selection.renold_k import columns, units
from gearcat.selection.renold_k.columns import BOOK
from gearcat.selection.tabulating import MOST_COLUMNS

_OUTLINE = Outline(shaft="")  # no column that the catalog explains names the shaft
_LABELS = {
    "power_kw": phrase("Motor power"),
    "n2_rpm": FIELDS["output_speed_rpm"].title,
    "ratio": phrase("Exact ratio"),
    "torque_nm": phrase("Output torque M2"),
    "service_factor": phrase("Service factor Fm2"),
    "radial_load_n": phrase("Permitted overhung load Fr2"),
    "mass_kg": phrase("Mass of the base-mounted unit"),
    "motor_frame": phrase("Motor frame"),
}
_HEADLINE = ("torque_nm", "n2_rpm", "service_factor", "power_kw")


def describe(catalog: Catalog, designation: Designation) -> Description:
    codes = columns.split(designation.designation)
    summary = phrase(
        "Bevel helical gear unit, size {size}, {stages} stages, {kind}",
        size=codes["size"],
        stages=codes["stages"],
        kind=BOOK.wording("unit_type", codes["unit_type"]),
    )
    notes = list(BOOK.rules.datasheet.notes)
    rated = units.rated_as(catalog, codes)[:MOST_COLUMNS]
    if not rated:
        return Description(summary, tuple((_LABELS[name], None) for name in _HEADLINE), (), (), tuple(notes), _OUTLINE)

    def figures(column: str) -> tuple[Citation | None, ...]:
        return tuple(unit.cite(catalog, column) for unit in rated)

    ratings = Figures(
        phrase("Mechanical ratings"),
        (phrase("Geared motor"), *(designation.designation[:8] for _ in rated)),
        tuple((label, figures(column)) for column, label in _LABELS.items()),
        phrase("M2 is what the motor gives. The gears carry M2 · Fm2 under uniform load."),
    )
    headline = tuple((_LABELS[name], figures(name)[0] if len(rated) == 1 else None) for name in _HEADLINE)
    curve = tuple(
        (n2_rpm, torque)
        for unit, torque in zip(rated, figures("torque_nm"), strict=True)
        if torque and (n2_rpm := units.number(unit.row, "n2_rpm"))
    )
    if not all(unit.has_printed_code for unit in rated):
        notes.append(phrase("The ratings give no ratio code: have the vendor confirm columns 6 to 8."))
    return Description(summary, headline, (ratings,), (), tuple(notes), _OUTLINE, curve)


def order_text(designation: Designation, duty: Duty, candidate: Candidate) -> OrderText:
    codes = columns.split(designation.designation)
    motor_kw, n2_rpm = candidate.workings.get("motor"), candidate.workings.get("n2")
    answers = {
        "motor_power_kw": motor_kw and quantity(motor_kw, "kW"),
        "output_speed_rpm": n2_rpm and quantity(n2_rpm, "rpm"),
        "output_power_kw": quantity(duty.power_kw, "kW"),
        "output_torque_nm": quantity(duty.torque_nm, "Nm"),
        "application": duty.application,
        "mounting": CHOICES["standard"] if duty.mounting == "standard" else duty.mounting,
        "shaft": CHOICES[candidate.build.shaft] if candidate.build.shaft else None,
        "start_method": CHOICES[duty.start_method],
        "motor_cooling": duty.is_stated("motor_cooling") and CHOICES[duty.motor_cooling],
        "brake_torque_nm": duty.brake_torque_nm and quantity(duty.brake_torque_nm, "Nm"),
        "ambient_c": quantity(duty.ambient_c, "°C"),
        "backstop": duty.backstop and phrase("{sense}, seen from the output shaft", sense=CHOICES[duty.backstop]),
        "atex": duty.needs_atex and (duty.atex if isinstance(duty.atex, str) else CHOICES[True]),
        "options": joined(duty.options, ", "),
    }
    supplements = tuple((FIELDS[name].title, text) for name, text in answers.items() if text and isinstance(text, str))
    points = open_points(candidate)
    unfilled = [str(number) for number, code in enumerate(designation.designation, 1) if code == columns.OPEN]
    if unfilled:
        points.append(phrase("Have the vendor fill in these columns: {numbers}.", numbers=joined(unfilled, ", ")))
    if candidate.variant is None:
        points.append(phrase("The ratings give no ratio code: have the vendor confirm columns 6 to 8."))
    return OrderText(supplements, (*points, *BOOK.order_notes(codes)))
