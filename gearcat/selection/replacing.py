"""Finds the units that can take an installed one's place, and says how they differ from it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import get_args

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Cooling, Duty
from gearcat.schemas.errors import BadInputError, NoRatingError
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import quantity
from gearcat.schemas.replacements import Difference, Replacement, Replacements, Trait
from gearcat.schemas.results import Candidate, Verdict
from gearcat.schemas.standards import FOUR_POLE_SPEEDS_RPM
from gearcat.selection.checks import speed_checks
from gearcat.selection.procedure import Rating
from gearcat.selection.ranking import can_select, class_of, in_order, notes_on, offers_of, verify_unit
from gearcat.selection.refitting import build_differences, refitted, wishes
from gearcat.selection.registry import description_of, procedure_for, unit_in

_IDENTITY = ("family", "size", "variant", "ratio")


@dataclass(frozen=True)
class _Unit:
    catalog: Catalog
    designation: Designation
    rating: Rating

    @classmethod
    def of(cls, catalog: Catalog, designation: Designation, input_speed_rpm: float) -> "_Unit":
        return cls(catalog, designation, procedure_for(catalog).rate(catalog, designation, input_speed_rpm))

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
            "cooling": [designation.build.cooling] if designation.build.cooling in get_args(Cooling) else None,
        }
    )

    def is_near(candidate: Candidate) -> bool:
        return not speed_checks(probe, abs(candidate.output_speed_rpm))

    strong = [
        (unit, candidate)
        for catalog in filter(can_select, catalogs)
        for unit, candidate in _units(installed, catalog, probe, is_near)
        if (unit.rating.torque_nm.value or 0) >= torque_nm * (1 - 1e-9)
    ]
    strong.sort(key=lambda pair: (pair[0].rating.torque_nm.value, abs(abs(pair[1].output_speed_rpm) - probe.speed_rpm)))
    note = (
        f"Compared by mechanical rating at {quantity(probe.input_speed_rpm, 'rpm')} input. Vendors rate by different "
        "rules, and heat and shaft loads are not checked: give --duty to verify a replacement."
    )
    return _listed(installed, strong, (note, *notes_on(catalogs)), probe, checked=False)


def by_duty(origin: Catalog, designation: Designation, catalogs: Sequence[Catalog], duty: Duty) -> Replacements:
    """Units that serve the duty, whatever the installed one is rated. What the duty states of the build wins."""
    installed = _Unit.of(origin, designation, duty.input_speed_rpm)
    units = {
        id(candidate): (unit, candidate)
        for catalog in filter(can_select, catalogs)
        for unit, candidate in _units(installed, catalog, duty, lambda offer: offer.verdict is not Verdict.FAIL)
    }
    ranked = [units[id(candidate)] for candidate in in_order(candidate for _, candidate in units.values())]
    return _listed(installed, ranked, notes_on(catalogs), duty, checked=True)


def _units(
    installed: _Unit, catalog: Catalog, duty: Duty, serves: Callable[[Candidate], bool]
) -> Iterator[tuple[_Unit, Candidate]]:
    """Each unit that serves and has the same layout, with as much of the installed build as it can have."""
    layout = duty.layout or installed.designation.build.layout
    wished = {name: value for name, value in wishes(installed.designation, catalog).items() if not duty.is_stated(name)}
    best: dict[tuple[object, ...], tuple[tuple[int, int], _Unit, Candidate]] = {}
    for kept in (names for count in range(len(wished), -1, -1) for names in combinations(wished, count)):
        try:
            asked = Duty.parse(duty.stated() | {name: wished[name] for name in kept})
        except BadInputError:
            continue  # a backstop, for a duty that reverses
        for candidate in filter(serves, offers_of(catalog, asked)):
            gears = candidate.family, candidate.size, candidate.variant, candidate.ratio
            if not (candidate.is_rated and candidate.ratio) or (
                layout and candidate.build.layout not in (None, layout)
            ):
                continue
            # A part of the build that the vendor refuses is not kept, whatever was asked.
            refusals = sum(check.verdict is Verdict.FAIL and check.id in kept for check in candidate.checks)
            if gears in best and best[gears][0] <= (refusals, -len(kept)):
                continue
            try:
                unit = _Unit.of(catalog, unit_in(catalog, candidate.designation), duty.input_speed_rpm)
            except BadInputError:
                continue  # it cannot be ordered with these options
            best[gears] = (refusals, -len(kept)), unit, candidate
    order = {(offer.family, offer.size): place for place, offer in reversed([*enumerate(offers_of(catalog, duty))])}
    for _, unit, candidate in sorted(best.values(), key=lambda it: order.get((it[2].family, it[2].size), len(order))):
        yield unit, candidate


def _listed(
    installed: _Unit, units: Sequence[tuple[_Unit, Candidate]], notes: tuple[str, ...], duty: Duty, checked: bool
) -> Replacements:
    """The first of each family and size; those that keep the build before the others."""
    first: dict[tuple[str, str, str], tuple[_Unit, Candidate]] = {}
    for unit, candidate in units:
        if unit.identity != installed.identity:
            first.setdefault((candidate.catalog, candidate.family, candidate.size), (unit, candidate))
    replacements = []
    for offered, candidate in first.values():
        catalog, held_to = offered.catalog, duty if checked else None
        designation = refitted(catalog, offered.designation, installed.designation, held_to, candidate.verdict)
        unit = _Unit.of(catalog, designation, duty.input_speed_rpm)
        if checked and designation.designation != candidate.designation:
            candidate = verify_unit(catalog, designation, duty)
        replacements.append(
            Replacement(
                catalog.id,
                catalog.edition,
                designation.designation,
                _differences(_ratings(installed), _ratings(unit)),
                _differences(_dimensions(installed, duty, unit), _dimensions(unit, duty, installed)),
                candidate if checked else None,
                build_differences(installed.catalog, installed.designation, catalog, designation),
            )
        )
    replacements.sort(key=_precedence)
    return Replacements(installed.catalog.id, installed.designation.designation, tuple(replacements), notes)


def _precedence(replacement: Replacement) -> tuple[object, ...]:
    return *(class_of(replacement.checked) if replacement.checked else ()), bool(replacement.build)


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
