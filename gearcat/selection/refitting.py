"""Gives another unit an installed one's build, as far as its vendor and the duty allow."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Designation
from gearcat.schemas.replacements import Difference, Trait
from gearcat.schemas.results import Verdict
from gearcat.selection.ranking import verify_unit
from gearcat.selection.registry import procedure_for


def wishes(installed: Designation, catalog: Catalog) -> dict[str, Any]:
    """Its build in a duty's fields. A mounting position is one vendor's word, and asked of no other."""
    build = installed.build
    wished: dict[str, Any] = {name: getattr(build, name) for name in ("shaft", "fixing", "motor_connection", "atex")}
    wished["backstop"] = build.backstop if build.backstop in ("cw", "ccw") else None
    wished["mounting"] = build.mounting if catalog.id == installed.catalog else None
    if build.motor_connection == "motor":  # no choice of a duty: a vendor that fits motors has it as an option
        wished |= {"motor_connection": None, "options": ["motor"] if catalog.id == installed.catalog else None}
    return {name: value for name, value in wished.items() if value}


def refitted(
    catalog: Catalog, offered: Designation, installed: Designation, duty: Duty | None, verdict: Verdict
) -> Designation:
    """The offered unit with each option of the installed one that can be ordered, and that costs it no verdict."""
    if catalog.id != installed.catalog:
        return offered
    procedure = procedure_for(catalog)

    def built(fields: Mapping[str, Value | None]) -> Designation | None:
        try:
            unit = procedure.build_code(
                {name: plain(value) for name, value in fields.items() if value is not None}, catalog
            )
        except BadInputError:
            return None
        return unit if duty is None or verify_unit(catalog, unit, duty).verdict.rank <= verdict.rank else None

    options = {name: installed.fields.get(name) for name in _option_names(catalog, installed, offered)}
    if whole := built({**offered.fields, **options}):
        return whole
    for name in [*options, *options]:  # one option may become possible through a later one
        if offered.fields.get(name) != options[name]:
            offered = built({**offered.fields, name: options[name]}) or offered
    return offered


def build_differences(
    origin: Catalog, installed: Designation, catalog: Catalog, other: Designation
) -> tuple[Difference, ...]:
    """Within a catalog each option counts. Between vendors the build does, and what is not known of the other."""
    old, new = _build_of(origin, installed), _build_of(catalog, other)
    if installed.catalog == other.catalog:
        for name in _option_names(catalog, installed, other):
            if name not in old or old[name] == new[name]:
                old[name], new[name] = (unit.fields.get(name) or "" for unit in (installed, other))
    return tuple(
        Difference(name, *(Trait("none" if side == "" else side) for side in (old[name], new[name])))
        for name in old
        if old[name] != new[name] and old[name] is not None and (old[name] or new[name])
    )


def _build_of(catalog: Catalog, unit: Designation) -> dict[str, Value | None]:
    build, standard = asdict(unit.build), procedure_for(catalog).mounting_code("standard")
    return build | {"mounting": "standard" if standard and unit.build.mounting == standard else unit.build.mounting}


def _option_names(catalog: Catalog, installed: Designation, other: Designation) -> list[str]:
    gears = procedure_for(catalog).unit_fields
    return [name for name in {**installed.fields, **other.fields} if name not in gears]
