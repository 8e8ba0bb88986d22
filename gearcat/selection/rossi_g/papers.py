"""What the catalog says about one unit."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Description, Designation, Figures, Measure, Outline
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Citation
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Lookup
from gearcat.selection.rossi_g import designs
from gearcat.selection.rossi_g.equipment import Equipment
from gearcat.selection.rossi_g.figures import printed
from gearcat.selection.rossi_g.lubrication import FORCED_MARK
from gearcat.selection.rossi_g.units import Unit, speed_of, unit_named

_USUAL_RPM = 1500.0
_MOST_COLUMNS = 9
_SHAFT_TABLES = {
    "hollow": ("hollow_shaft", phrase("Machine shaft end for the hollow shaft")),
    "solid": ("solid_shaft", phrase("Solid output shaft")),
    "double": ("solid_shaft", phrase("Solid output shaft")),
    "stepped": ("stepped_shaft", phrase("Stepped hollow output shaft")),
    "shrink_disc": ("shrink_disc", phrase("Hollow output shaft with shrink disc")),
    "shrink_disc_opposite": ("shrink_disc", phrase("Hollow output shaft with shrink disc")),
}
_MEASURES: dict[str, dict[Measure, str]] = {
    "hollow_shaft": {"shaft_diameter": "D", "key_width": "b", "over_key": "t1"},
    "solid_shaft": {"shaft_diameter": "D", "shaft_length": "E"},
    "stepped_shaft": {"shaft_diameter": "D"},
    "shrink_disc": {"shaft_diameter": "D"},
}
_HOUSING_MEASURES: dict[Measure, str] = {
    "centre_height": "H", "foot_hole": "K", "flange_diameter": "P", "flange_pitch_circle": "M", "flange_spigot": "N",
}  # fmt: skip
_DIAMETERS = {"D", "D0", "D2", "d", "d1", "K", "M", "N", "P", "P1"}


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
    notes = [phrase("The unit comes without oil. The catalog's table of oil grades is illegible: ask the vendor.")]
    if "shaft" not in fields:
        notes.append(phrase("The hollow shaft is standard; any other is named in the order."))
    shaft = str(fields.get("shaft", "hollow"))
    dimensions = tuple(_dimensions(unit, [shaft] if "shaft" in fields else ["hollow", "solid"]))
    shown = tuple(table for table in ratings if len(table.columns) > 1)
    return Description(summary, headline, shown, dimensions, tuple(notes), _outline(unit, shaft), curve)


def _first(sources: tuple[Citation, ...]) -> Citation | None:
    """The one that is in doubt, if any."""
    return min(sources, key=lambda cited: cited.cell.value is not None, default=None)


def _ratings(unit: Unit) -> Figures:
    rows = unit.rows[-_MOST_COLUMNS:]

    def across(column: str) -> tuple[Citation | None, ...]:
        return tuple(Citation.of(unit.catalog, "ratings", row, column) if column in row.cells else None for row in rows)

    marked = [float(cited.key["n1_rpm"]) for cited in across("power_kw") if cited and cited.cell.mark == FORCED_MARK]
    note = phrase("At {speed} and above, forced lubrication is needed.", speed=quantity(min(marked, default=0), "rpm"))
    return Figures(
        phrase("Mechanical ratings"),
        (phrase("Input speed n1"), *(quantity(speed_of(row), "rpm") for row in rows)),
        (
            (phrase("Nominal output speed"), across("n2_rpm")),
            (phrase("Rated torque MN2"), across("torque_nm")),
            (phrase("Rated power PN2"), across("power_kw")),
        ),
        note if marked else "",
    )


def _thermal(unit: Unit) -> Figures:
    powers, stages = unit.common("thermal_power", "power_kw"), str(designs.STAGES.get(unit.family, ""))
    ambients = powers.points("ambient_c", stages=stages)[:_MOST_COLUMNS]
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
    limits = [limit for limit in mineral.points("max_oil_c") if mineral.cite(max_oil_c=limit)][:_MOST_COLUMNS]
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
    return next(iter(unit.catalog.table(_SHAFT_TABLES[shaft][0]).where(size=unit.size, **side)), None)


def _dimensions(unit: Unit, shafts: list[str]) -> Iterator[Figures]:
    catalog, housing = unit.catalog, f"housing_{unit.family}"
    for shaft in shafts:
        table, title = _SHAFT_TABLES[shaft]
        names = {
            "E2": "" if unit.family == "4I" else "E2", "E2_4I": "E2" if unit.family == "4I" else "",
            "added_mass_kg": "" if shaft == "double" else "Δm",
            "double_added_mass_kg": "Δm" if shaft == "double" else "",
            "parallel_key": "b × h × l", "screws": "z", "screw_torque_nm": "Ms", "torque_nm": "M2SD",
        }  # fmt: skip
        yield _row_of(catalog, table, _shaft_row(unit, shaft), title, names)
    band, _ = unit.band(unit.common("input_shaft", "d"))
    row = next(iter(catalog.table("input_shaft").where(family=unit.family, ratios=band or "")), None)
    yield _row_of(catalog, "input_shaft", row, phrase("Input shaft"), {"ratio_limit": ""})
    row = next(iter(catalog.table(housing).rows), None)
    names = {"mass_kg": "", "D": "D" if "hollow" in shafts else ""}
    yield _row_of(catalog, housing, row, phrase("Housing and mounting"), names)


def _row_of(catalog: Catalog, table: str, row: Row | None, title: str, names: Mapping[str, str]) -> Figures:
    """`names` gives a column another symbol, or none to leave it out."""
    if row is None:
        return Figures(title, (), (), phrase("This edition of the catalog gives no figures: ask the vendor."))
    symbols = {
        column: symbol for column in row.cells if column not in row.key and (symbol := names.get(column, column))
    }
    heads = tuple(f"Ø{symbol}" if symbol in _DIAMETERS else symbol for symbol in symbols.values())
    return Figures(title, heads, (("", tuple(Citation.of(catalog, table, row, column) for column in symbols)),))


def _outline(unit: Unit, shaft: str) -> Outline:
    table, row = _SHAFT_TABLES[shaft][0], _shaft_row(unit, shaft)
    measures = {
        measure: Citation.of(unit.catalog, table, row, column)
        for measure, column in _MEASURES[table].items()
        if row and column in row.cells
    }
    for measure, column in _HOUSING_MEASURES.items():
        if cited := unit.common(f"housing_{unit.family}", column).cite():
            measures[measure] = cited
    return Outline(designs.shaft_kind(shaft), measures)
