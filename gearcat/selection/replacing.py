"""Finds the units that can take an installed one's place, and says how they differ from it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError, NoRatingError
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import quantity
from gearcat.schemas.replacements import Difference, Replacement, Replacements, Trait
from gearcat.schemas.results import Candidate
from gearcat.schemas.standards import FOUR_POLE_SPEEDS_RPM
from gearcat.selection.checks import speed_checks
from gearcat.selection.procedure import Rating
from gearcat.selection.ranking import select_units
from gearcat.selection.registry import description_of, procedure_for, unit_in

_IDENTITY = ("family", "size", "variant", "ratio")


@dataclass(frozen=True)
class _Unit:
    catalog: Catalog
    designation: Designation
    rating: Rating

    @classmethod
    def of(cls, catalog: Catalog, designation: Designation, input_speed_rpm: float) -> "_Unit":
        return cls(catalog, designation, procedure_for(catalog.id).rate(catalog, designation, input_speed_rpm))

    @property
    def identity(self) -> tuple[object, ...]:
        """The same for a unit with other options."""
        fields = self.designation.fields
        return self.catalog.id, self.rating.torque_nm.value, *(fields.get(name) for name in _IDENTITY)


def by_rating(
    origin: Catalog,
    designation: Designation,
    catalogs: Sequence[Catalog],
    input_speed_rpm: float | None,
    tolerance_pct: float,
) -> Replacements:
    """Units that turn as fast and are rated at least as high. By default at a four-pole motor's speed."""
    if input_speed_rpm is None:
        rated = (speed for speed in FOUR_POLE_SPEEDS_RPM if _Unit.of(origin, designation, speed).rating.torque_nm.value)
        input_speed_rpm = next(rated, FOUR_POLE_SPEEDS_RPM[0])
    installed = _Unit.of(origin, designation, input_speed_rpm)
    rating = installed.rating
    if rating.torque_nm.value is None or not rating.output_speed_rpm:
        cause = (
            f"{designation.designation} has no rating to compare: {rating.torque_nm.reason or 'its ratio is unknown'}"
        )
        raise NoRatingError(cause, "State what it drives with --duty, or another --input-speed.")
    torque_nm = rating.torque_nm.value
    probe = Duty.parse(
        {
            # Just too much for the installed unit, so that a procedure goes on to the next.
            "output_torque_nm": torque_nm * 1.0001,
            "output_speed_rpm": abs(rating.output_speed_rpm),
            "input_speed_rpm": rating.input_speed_rpm or input_speed_rpm,
            "speed_tolerance_pct": tolerance_pct,
            "service_factor": 1,
            "shaft": description_of(origin, designation, None).outline.shaft,
        }
    )
    selection = select_units(catalogs, probe)
    near = (
        candidate
        for candidate in selection.candidates + selection.rejected
        if not speed_checks(probe, abs(candidate.output_speed_rpm))
    )
    strong = [
        (unit, candidate)
        for unit, candidate in _units(near, catalogs, probe.input_speed_rpm)
        if (unit.rating.torque_nm.value or 0) >= torque_nm * (1 - 1e-9)
    ]
    strong.sort(key=lambda pair: (pair[0].rating.torque_nm.value, abs(abs(pair[1].output_speed_rpm) - probe.speed_rpm)))
    note = (
        f"Compared by mechanical rating at {quantity(probe.input_speed_rpm, 'rpm')} input. Vendors rate by different "
        "rules, and heat and shaft loads are not checked: give --duty to verify a replacement."
    )
    return _listed(installed, strong, (note, *selection.notes), probe, checked=False)


def by_duty(origin: Catalog, designation: Designation, catalogs: Sequence[Catalog], duty: Duty) -> Replacements:
    """Units that serve the duty, whatever the installed one is rated; with its kind of shaft, unless one is stated."""
    if not duty.is_stated("shaft"):
        duty = Duty.parse(duty.stated() | {"shaft": description_of(origin, designation, None).outline.shaft})
    selection = select_units(catalogs, duty)
    decided = (candidate for candidate in selection.candidates if candidate.ratio is not None)
    units = list(_units(decided, catalogs, duty.input_speed_rpm))
    return _listed(_Unit.of(origin, designation, duty.input_speed_rpm), units, selection.notes, duty, checked=True)


def _units(
    candidates: Iterator[Candidate], catalogs: Sequence[Catalog], input_speed_rpm: float
) -> Iterator[tuple[_Unit, Candidate]]:
    by_id = {catalog.id: catalog for catalog in catalogs}
    for candidate in candidates:
        catalog = by_id[candidate.catalog]
        try:
            designation = unit_in(catalog, candidate.designation)
        except BadInputError:
            continue  # it cannot be ordered with these options
        yield _Unit.of(catalog, designation, input_speed_rpm), candidate


def _listed(
    installed: _Unit, units: Sequence[tuple[_Unit, Candidate]], notes: tuple[str, ...], duty: Duty, checked: bool
) -> Replacements:
    """The first of each family and size."""
    first: dict[tuple[str, str, str], tuple[_Unit, Candidate]] = {}
    for unit, candidate in units:
        if unit.identity != installed.identity:
            first.setdefault((candidate.catalog, candidate.family, candidate.size), (unit, candidate))
    replacements = tuple(
        Replacement(
            unit.catalog.id,
            unit.catalog.edition,
            unit.designation.designation,
            _differences(_ratings(installed), _ratings(unit)),
            _differences(_dimensions(installed, duty, unit), _dimensions(unit, duty, installed)),
            candidate if checked else None,
        )
        for unit, candidate in first.values()
    )
    return Replacements(installed.catalog.id, installed.designation.designation, replacements, notes)


def _differences(old: Mapping[str, Trait], new: Mapping[str, Trait]) -> tuple[Difference, ...]:
    return tuple(Difference(name, old.get(name, Trait(None)), new.get(name, Trait(None))) for name in {**old, **new})


def _ratings(unit: _Unit) -> dict[str, Trait]:
    rating = unit.rating
    return {
        "torque_nm": Trait(rating.torque_nm.value, "Nm", sources=rating.torque_nm.sources),
        "ratio": Trait(rating.ratio),
        "output_speed_rpm": Trait(rating.output_speed_rpm, "rpm"),
        "mass_kg": Trait.of(rating.mass) if rating.mass else Trait(None, "kg"),
    }


def _dimensions(unit: _Unit, duty: Duty, other: _Unit) -> dict[str, Trait]:
    """Between vendors only the measures that mean the same; within a catalog also each of its symbols."""
    description = description_of(unit.catalog, unit.designation, duty)
    outline = description.outline
    traits = {"shaft": Trait(outline.shaft or None)} | {
        name: Trait.of(cited) for name, cited in outline.measures.items()
    }
    named = {(cited.table, cited.column) for cited in outline.measures.values()}
    for figures in description.dimensions if unit.catalog.id == other.catalog.id else ():
        for symbol, cited in (pair for _, row in figures.rows for pair in zip(figures.columns, row, strict=False)):
            if cited and (cited.table, cited.column) not in named:
                traits[f"{figures.title}: {symbol}"] = Trait.of(cited)
    return traits
