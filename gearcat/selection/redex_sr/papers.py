"""What the catalog says about one unit, and what the vendor wants with an order."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import FIELDS
from gearcat.schemas.papers import Description, Designation, Figures, OrderText
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Candidate, Citation
from gearcat.selection.checks import open_points
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Lookup
from gearcat.selection.redex_sr import conditions, limits
from gearcat.selection.redex_sr.gearing import Inputs
from gearcat.selection.redex_sr.housings import Housing
from gearcat.selection.redex_sr.rules import BOOK
from gearcat.selection.tabulating import MOST_COLUMNS, dimensions, lacking, outline

_BySpeed = Mapping[float, Citation]


def describe(catalog: Catalog, designation: Designation) -> Description:
    fields = designation.fields
    size, planets, ratio = str(fields["size"]), str(fields["variant"]), float(fields["ratio"] or 0)
    key = limits.rating_key(catalog, size, planets, ratio)
    torques = _by_speed(catalog, "ratings", "torque_nm", "n1_rpm", key)

    def of_gears(column: str) -> Citation | None:
        return Lookup(catalog, "ratios", column, "").cite(size=size, combination=fields["combination"])

    headline = (
        (phrase("Rated torque at low speed"), next(iter(torques.values()), None)),
        (phrase("Reduction ratio"), of_gears("ratio")),
        (phrase("Efficiency"), of_gears("efficiency")),
        (phrase("Mass"), limits.mass(catalog, key)),
    )
    ambient = limits.thermal_ambient_c(catalog)
    thermal = Figures(
        phrase("Thermal limits"),
        (phrase("Casing"), phrase("rotating (rc)"), phrase("stationary (sc)")),
        ((phrase("Thermal power"), (of_gears("rotating_kw"), of_gears("stationary_kw"))),),
        ambient.reason
        or phrase(
            "Hourly average at the central shaft, at {ambient} and with the standard number of grooves.",
            ambient=quantity(ambient.value, "°C"),
        ),
    )
    inertia = Lookup(catalog, "ratings", "inertia_kg_m2", "").cite(**key)
    gearing = Figures(
        phrase("Gearing"),
        ("", phrase("This unit")),
        ((phrase("Internal ratio ρ"), (of_gears("rho"),)), (phrase("Inertia at the casing"), (inertia,))),
        phrase("As a differential, n3 = ρ · n2 + n1 · (1 − ρ): n1 casing, n2 reaction sleeve, n3 central shaft."),
    )
    notes = list(BOOK.rules.datasheet.notes)
    if abs(ratio) > (limits.reversible_ratio(catalog).value or math.inf):
        notes.append(phrase("As a reducer the unit is irreversible: the load cannot drive it back."))
    summary = phrase("Epicyclic differential and reducer, size {size}", size=size)
    return Description(
        joined((summary, BOOK.wording("variant", planets) if planets else ""), ", "),
        headline,
        (*_torque_tables(torques), thermal, *_radial_tables(catalog, size), gearing),
        tuple(_dimensions(catalog, size, str(fields["housing"]))),
        tuple(notes),
        outline(catalog, BOOK.rules.datasheet, "hollow", {"basic": catalog.table("basic").first(size=size)}),
        tuple((n1 / abs(ratio), cited) for n1, cited in torques.items() if ratio),
    )


def order_text(designation: Designation, duty: Duty, candidate: Candidate) -> OrderText:
    fields, inputs, facts = designation.fields, Inputs.of(duty), Facts(duty)
    held = phrase("held")
    supplements: list[tuple[str, str]] = [
        (phrase("Speed of the casing"), quantity(inputs.n1_rpm, "rpm") if inputs.n1_rpm else held),
        (phrase("Speed of the reaction sleeve"), quantity(inputs.n2_rpm, "rpm") if inputs.n2_rpm else held),
        (FIELDS["output_speed_rpm"].title, quantity(candidate.output_speed_rpm, "rpm")),
        (FIELDS["output_torque_nm"].title, quantity(facts.torque_nm, "Nm")),
        (FIELDS["output_power_kw"].title, quantity(facts.power_kw, "kW")),
        (FIELDS["mounting"].title, BOOK.wording("mounting", fields["mounting"])),
        (FIELDS["ambient_c"].title, quantity(duty.ambient_c, "°C")),
    ]
    if accessories := conditions.accessories(facts):
        supplements.append(
            (FIELDS["options"].title, joined((conditions.ACCESSORIES[accessory] for accessory in accessories), ", "))
        )
    points = [*open_points(candidate), *designation.notes]
    if inputs.is_reducer and not accessories:
        points.append(phrase("Choose what holds the reaction sleeve: reaction plate, torque arm or torque limiter."))
    elif not inputs.is_reducer and "clamp_plate" not in accessories:
        points.append(phrase("Say whether a split clamp plate is needed to drive the reaction sleeve."))
    return OrderText(tuple(supplements), (*points, *BOOK.order_notes(fields)))


def _by_speed(catalog: Catalog, table: str, column: str, axis: str, key: Mapping[str, Value]) -> _BySpeed:
    rows = sorted(catalog.table(table).where(**key), key=lambda row: float(row.key[axis]))
    return {float(row.key[axis]): Citation.of(catalog, table, row, column) for row in rows if column in row.cells}


def _torque_tables(torques: _BySpeed) -> Iterator[Figures]:
    # Of a run of equal torques the last says it all.
    repeats = {
        n1 for (n1, torque), (_, then) in pairwise(torques.items()) if torque.cell.value == then.cell.value is not None
    }
    speeds = [n1 for n1 in torques if n1 not in repeats]
    rows: dict[str, _BySpeed] = {phrase("Rated torque"): torques}
    return _speed_tables(phrase("Mechanical ratings"), phrase("Casing speed up to"), speeds, rows, "")


def _radial_tables(catalog: Catalog, size: str) -> Iterator[Figures]:
    rows = {
        force: _by_speed(catalog, "radial_loads", "load_n", "relative_speed_rpm", {"size": size, "force": force})
        for force in ("F1", "F2")
    }
    note = phrase(
        "For a life of {life}. The catalog's two languages swap casing and sleeve between F1 and F2: take the lower.",
        life=quantity(limits.radial_life_h(catalog).value, "h"),
    )
    speeds = sorted({speed for loads in rows.values() for speed in loads})
    return _speed_tables(phrase("Permitted radial loads"), phrase("Relative speed"), speeds, rows, note)


def _speed_tables(
    title: str, heading: str, speeds: Sequence[float], rows: Mapping[str, _BySpeed], note: str
) -> Iterator[Figures]:
    """One table, or several of equal width where the speeds are too many."""
    if not speeds:
        yield lacking(title)
        return
    width = math.ceil(len(speeds) / math.ceil(len(speeds) / MOST_COLUMNS))
    for start in range(0, len(speeds), width):
        part = speeds[start : start + width]
        yield Figures(
            title,
            (heading, *(quantity(speed, "rpm") for speed in part)),
            tuple((label, tuple(map(cited.get, part))) for label, cited in rows.items()),
            note if part[-1] == speeds[-1] else "",
        )


def _dimensions(catalog: Catalog, size: str, housing_code: str) -> Iterator[Figures]:
    sheet = BOOK.rules.datasheet
    yield dimensions(catalog, sheet, "basic", catalog.table("basic").first(size=size))
    if housing_code:
        housing = Housing.read(housing_code)
        row = next((row for row in housing.rows(catalog) if row.key["size"] == size), None)
        yield dimensions(catalog, sheet, housing.table, row, joined((sheet.titles[housing.table], housing_code), ": "))
