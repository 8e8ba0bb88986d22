"""What the catalog says about one unit."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Description, Designation, Figures
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Citation
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Lookup
from gearcat.selection.rossi_g import designs
from gearcat.selection.rossi_g.equipment import Equipment
from gearcat.selection.rossi_g.figures import printed
from gearcat.selection.rossi_g.lubrication import FORCED_MARK
from gearcat.selection.rossi_g.units import Unit, speed_of, unit_named
from gearcat.selection.tabulating import MOST_COLUMNS, dimensions, outline, rated

_USUAL_RPM = 1500.0
_SHEET = designs.BOOK.rules.datasheet
_SHAFT_TABLES = {
    "hollow": "hollow_shaft", "solid": "solid_shaft", "double": "solid_shaft", "stepped": "stepped_shaft",
    "shrink_disc": "shrink_disc", "shrink_disc_opposite": "shrink_disc",
}  # fmt: skip


def as_ordered(designation: Designation, duty: Duty) -> Designation:
    fitted = Equipment.ordered(designation.fields, Facts(duty))
    settled: dict[str, Value] = {
        "shaft": fitted.shaft, "input_speed_rpm": duty.input_speed_rpm, "mounting": fitted.mounting,
    }  # fmt: skip
    return replace(designation, fields=settled | dict(designation.fields))


def describe(catalog: Catalog, designation: Designation) -> Description:
    fields = designation.fields
    unit = unit_named(catalog, fields)
    if designs.is_bevel(unit.family):
        summary = phrase("Bevel helical gear reducer {train}, size {size}", train=unit.family, size=unit.size)
    else:
        summary = phrase("Helical gear reducer {train}, size {size}", train=unit.family, size=unit.size)
    n1_rpm = float(fields.get("input_speed_rpm", _USUAL_RPM))
    headline = (
        (phrase("Rated torque at {speed}", speed=quantity(n1_rpm, "rpm")), _first(unit.rated_torque(n1_rpm).sources)),
        (phrase("Exact ratio"), _first(unit.ratio.sources)),
        (phrase("Efficiency"), unit.common("efficiency", "efficiency").cite(family=unit.family)),
        (phrase("Mass with hollow shaft"), unit.mass),
    )
    ratings = [_ratings(unit)] if unit.rows else []
    torques = (Citation.of(catalog, "ratings", row, "torque_nm") for row in unit.rows if "torque_nm" in row.cells)
    curve = tuple((float(cited.key["n1_rpm"]) / unit.i, cited) for cited in torques)
    if not unit.is_described:
        note = phrase("The catalog has no thermal limits, shaft loads or dimensions of this size: ask the vendor.")
        return Description(summary, headline, tuple(ratings), (), (note,), curve=curve)
    ratings += [_thermal(unit), _shaft_loads(unit), _sound(unit), _oil(unit, fields), _oil_change(catalog)]
    notes = list(_SHEET.notes)
    if "shaft" not in fields:
        notes.append(phrase("The hollow shaft is standard; any other is named in the order."))
    shaft = str(fields.get("shaft", "hollow"))
    drawn = tuple(_dimensions(unit, [shaft] if "shaft" in fields else ["hollow", "solid"]))
    shown = tuple(table for table in ratings if len(table.columns) > 1)
    housing = f"housing_{unit.family}"
    parts = {_SHAFT_TABLES[shaft]: _shaft_row(unit, shaft), housing: catalog.table(housing).first()}
    meeting = outline(catalog, _SHEET, designs.shaft_kind(shaft), parts)
    return Description(summary, headline, shown, drawn, tuple(notes), meeting, curve)


def _first(sources: tuple[Citation, ...]) -> Citation | None:
    """The one that is in doubt, if any."""
    return min(sources, key=lambda cited: cited.cell.value is not None, default=None)


def _ratings(unit: Unit) -> Figures:
    rows = unit.rows[-MOST_COLUMNS:]
    marked = [
        float(cited.key["n1_rpm"])
        for cited in rated(unit.catalog, rows, "power_kw")
        if cited and cited.cell.mark == FORCED_MARK
    ]
    note = phrase("At {speed} and above, forced lubrication is needed.", speed=quantity(min(marked, default=0), "rpm"))
    return Figures(
        phrase("Mechanical ratings"),
        (phrase("Input speed n1"), *(quantity(speed_of(row), "rpm") for row in rows)),
        (
            (phrase("Nominal output speed"), rated(unit.catalog, rows, "n2_rpm")),
            (phrase("Rated torque MN2"), rated(unit.catalog, rows, "torque_nm")),
            (phrase("Rated power PN2"), rated(unit.catalog, rows, "power_kw")),
        ),
        note if marked else "",
    )


def _thermal(unit: Unit) -> Figures:
    powers, stages = unit.common("thermal_power", "power_kw"), str(designs.STAGES.get(unit.family, ""))
    ambients = powers.points("ambient_c", stages=stages)[:MOST_COLUMNS]
    speed, altitude = (printed(unit.catalog, column).value for column in ("thermal_input_rpm", "thermal_altitude_m"))
    note = phrase(
        "With natural cooling, in B3 and continuous duty, at {speed} and up to {altitude}.",
        speed=quantity(speed, "rpm"),
        altitude=quantity(altitude, "m"),
    )
    return Figures(
        phrase("Thermal limits"),
        (phrase("Ambient temperature"), *(quantity(ambient, "°C") for ambient in ambients)),
        (
            (
                phrase("Nominal thermal power PtN"),
                tuple(powers.cite(stages=stages, ambient_c=ambient) for ambient in ambients),
            ),
        ),
        note if speed and altitude else "",
    )


def _shaft_loads(unit: Unit) -> Figures:
    def limit(column: str) -> Citation | None:
        return Lookup(unit.catalog, "output_load_limits", column, "").cite(side="opposite", size=unit.size)

    fr1 = unit.common("input_radial_load", "load_n").cite(family=unit.family, n1_rpm=_USUAL_RPM)
    return Figures(
        phrase("Permitted shaft loads"),
        ("", phrase("Fr1 at {speed}", speed=quantity(_USUAL_RPM, "rpm")), "Fr2max", "Fa2max"),
        ((phrase("Load"), (fr1, limit("radial_n"), limit("axial_a_n"))),),
        phrase("On the middle of a solid shaft end. Torque, life and direction can lower Fr2 and Fa2."),
    )


def _sound(unit: Unit) -> Figures:
    band, _ = unit.band(unit.common("sound_level", "sound_power_dba"))
    columns = ("sound_power_dba", "sound_pressure_dba")
    levels = [unit.common("sound_level", column).cite(family=unit.family, ratios=band or "") for column in columns]
    fans = {"fan": ("one_fan_dba", phrase("One fan adds")), "two_fans": ("two_fans_dba", phrase("Two fans add"))}
    added = [fan_power for cooling, fan_power in fans.items() if designs.can_have(unit.family, unit.design, cooling)]
    return Figures(
        phrase("Sound"),
        ("", phrase("Power LWA"), phrase("Pressure LpA"), *(title for _, title in added)),
        ((phrase("Level"), (*levels, *(unit.common("fan_sound", column).cite() for column, _ in added))),),
        phrase("At rated load and {speed}.", speed=quantity(_USUAL_RPM, "rpm")),
    )


def _oil(unit: Unit, fields: Mapping[str, Value]) -> Figures:
    titles = {
        position: position
        for position in ("B3", "B6", "B7", "B8")
        if position != "B8" or unit.design in designs.B8_DESIGNS
    }
    vertical: dict[str, str] = {"wheel_down": phrase("V5, V6: wheel below"), "wheel_up": phrase("V5, V6: wheel on top")}
    mounting = str(fields.get("mounting"))
    titles = (
        {mounting: mounting} if mounting in titles else vertical if mounting in designs.VERTICAL else titles | vertical
    )
    litres = tuple(
        unit.common("oil_quantity", "oil_l").cite(family=unit.family, mounting=position) for position in titles
    )
    return Figures(phrase("Oil"), (phrase("Mounting position"), *titles.values()), ((phrase("Oil quantity"), litres),))


def _oil_change(catalog: Catalog) -> Figures:
    mineral, synthetic = (Lookup(catalog, "oil_change", column, "") for column in ("mineral_h", "synthetic_h"))
    # The hottest band is for synthetic oil only; its dash would read as a figure that is wanting.
    limits = [limit for limit in mineral.points("max_oil_c") if mineral.cite(max_oil_c=limit)][:MOST_COLUMNS]
    return Figures(
        phrase("Oil change interval"),
        (phrase("Oil temperature up to"), *(quantity(limit, "°C") for limit in limits)),
        (
            (phrase("Mineral oil"), tuple(mineral.cite(max_oil_c=limit) for limit in limits)),
            (phrase("Synthetic oil"), tuple(synthetic.cite(max_oil_c=limit) for limit in limits)),
        ),
        phrase("Half of this under heavy overloads."),
    )


def _shaft_row(unit: Unit, shaft: str) -> Row | None:
    side = {"side": designs.DISC_SIDES[shaft]} if shaft in designs.DISC_SIDES else {}
    return unit.catalog.table(_SHAFT_TABLES[shaft]).first(size=unit.size, **side)


def _dimensions(unit: Unit, shafts: list[str]) -> Iterator[Figures]:
    catalog, housing = unit.catalog, f"housing_{unit.family}"
    for shaft in shafts:
        symbols = {"E2": "", "E2_4I": "E2"} if unit.family == "4I" else {"E2_4I": ""}
        symbols |= {"added_mass_kg": "", "double_added_mass_kg": ""}
        symbols["double_added_mass_kg" if shaft == "double" else "added_mass_kg"] = "Δm"
        yield dimensions(catalog, _SHEET, _SHAFT_TABLES[shaft], _shaft_row(unit, shaft), symbols=symbols)
    band, _ = unit.band(unit.common("input_shaft", "d"))
    yield dimensions(
        catalog, _SHEET, "input_shaft", catalog.table("input_shaft").first(family=unit.family, ratios=band or "")
    )
    title, symbols = phrase("Housing and mounting"), {"D": "D" if "hollow" in shafts else ""}
    yield dimensions(catalog, _SHEET, housing, catalog.table(housing).first(), title, symbols)
