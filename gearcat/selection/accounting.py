"""Makes sure that nothing which a duty demands goes unchecked, so that a procedure which forgets a fact is safe.

A fact is accounted for if a check uses it, if the build has it, or if the procedure waives it with the catalog's
reason. One that only eases the duty is noted. Any other makes the candidate unverified.
"""

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace

from gearcat.schemas.builds import Build
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import DRIVES_WITHOUT_PULL, Duty
from gearcat.schemas.forms import ANSWER
from gearcat.schemas.labels import CHECKS, CHOICES, FIELDS, label_of
from gearcat.schemas.machines import MACHINE_FIELDS
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Assumption, Candidate, Check, Verdict
from gearcat.schemas.rules import ByField
from gearcat.selection import answers, building
from gearcat.selection.checks import consult, default_of, refused
from gearcat.selection.facts import Facts
from gearcat.selection.limits import USUAL_ALTITUDE_M, USUAL_AMBIENT_C, is_usual_ambient
from gearcat.selection.procedure import Procedure

DEFAULTS = {name: field.default for name, field in Duty.model_fields.items()}
# Fields that no check needs to name: they give the torque and the speed, or stand on the papers alone.
GIVEN = frozenset((
    "reference", "customer", "output_speed_rpm", "output_power_kw", "output_torque_nm", "speed_tolerance_pct",
    "answers", "position", "tag", "quantity", *MACHINE_FIELDS,
))  # fmt: skip
# Each field that only says more about another, with that one.
_DETAILS = {
    "radial_load_position_mm": "radial_load_n", "radial_load_angle_deg": "radial_load_n",
    "radial_load_side": "radial_load_n", "axial_load_offset_mm": "axial_load_n",
    "input_load_position_mm": "input_radial_load_n",
}  # fmt: skip
_DRIVES = {"output_drive": "radial_load_n", "input_drive": "input_radial_load_n"}
_CHECK_IDS = {
    "radial_load_n": "radial_load", "axial_load_n": "axial_load", "input_radial_load_n": "input_radial_load",
    "peak_torque_nm": "peak", "emergency_torque_nm": "emergency_torque", "brake_torque_nm": "brake",
    "ambient_c": "ambient", "ambient_range": "ambient", "altitude_m": "altitude", "life_h": "life",
    "load_inertia_kgm2": "inertia", "motor_power_kw": "motor_power", "top_input_speed_rpm": "peak_input_speed",
    "input_speed_rpm": "input_speed", "start_factor": "start",
}  # fmt: skip
_UNCHECKED = phrase("the vendor's procedure has no check for this: ask the vendor")
_IN_STATED_FACTOR = phrase("the stated service factor stands for it")


def demands_of(facts: Facts) -> dict[str, bool]:
    """Each fact in which the duty differs from the default one, and whether it can make the duty harder.

    Beside the fields these are `top_input_speed_rpm`, `ambient_range` and `service_factor_basis`. The pull of a drive
    counts as the radial load.
    """
    duty = facts.duty
    values = {name: getattr(duty, name) for name in duty.model_fields_set - GIVEN}
    values |= {
        name: getattr(facts, name) for name in ("starts_per_hour", "peaks_per_hour", "reversing", "duty_percent")
    }
    values |= {"atex": duty.needs_atex}
    if facts.peaks_per_hour > duty.peaks_per_hour:  # they are the starts
        values["peaks_per_hour"] = duty.peaks_per_hour
    demands = {name: not _eases(name, value) for name, value in values.items() if value != DEFAULTS[name]}
    loaded = {"radial_load_n": duty.has_radial_load, "input_radial_load_n": duty.has_input_radial_load}
    loaded["axial_load_n"] = bool(duty.axial_load_n)
    demands = {name: is_harder for name, is_harder in demands.items() if name not in loaded}
    demands |= {name: False for name, load in _DETAILS.items() if name in demands and not loaded[load]}
    for drive in _DRIVES:
        pulls = getattr(duty, drive) not in DRIVES_WITHOUT_PULL
        demands.pop(drive, None)
        if demands.pop(diameter := f"{drive}_diameter_mm", None) and not pulls:
            # A pulley of unknown kind may pull all the same.
            demands[diameter] = getattr(duty, drive) is None and getattr(duty, _DRIVES[drive]) is None
    implied = loaded | {name: bool(getattr(facts.build, name)) for name in building.POSITIONS}
    implied |= {
        "top_input_speed_rpm": facts.overspeed > 1,
        "ambient_range": not is_usual_ambient(facts),
        "service_factor_basis": facts.service_factor_basis,
        "start_factor": bool(duty.answers.get("motor_start_torque_nm")),
    }
    demands |= {name: True for name, is_demanded in implied.items() if is_demanded}
    return dict(sorted(demands.items()))


def _eases(name: str, value: object) -> bool:
    if name in ("hours_per_day", "starts_per_hour", "peaks_per_hour", "duty_percent", "life_h", "ambient_c"):
        return bool(value < DEFAULTS[name])
    if name == "altitude_m":
        return isinstance(value, float) and value <= USUAL_ALTITUDE_M
    return name == "start_method" or (name, value) == ("motor_cooling", "forced")


class Account:
    """One duty and one catalog, whose candidates mostly use the same facts."""

    def __init__(self, procedure: Procedure, catalog: Catalog, facts: Facts, demands: Mapping[str, bool]) -> None:
        self._facts, self._demands = facts, demands
        rules, mounting = procedure.rulebook.selection, facts.build.mounting
        covered = dict.fromkeys(rules.in_service_factor if facts.service_factor else (), _IN_STATED_FACTOR)
        self._waivers = {**rules.no_effect, **covered, **procedure.waivers(catalog, facts)}
        self._ruled = tuple(_ruled(procedure, facts, demands))
        assumed = (text for _, text in _holding(rules.assumptions_for, facts, demands))
        self._assumed = tuple(map(Assumption, (*rules.assumptions, *assumed)))
        self._asked = replace(facts.build, mounting=procedure.mounting_code(mounting)) if mounting else facts.build
        self._settled: dict[tuple[frozenset[str], Build], tuple[tuple[Check, ...], tuple[Assumption, ...]]] = {}

    def settle(self, candidate: Candidate) -> Candidate:
        """With a check for each demand that is left over, and each default and waiver among its assumptions."""
        case = frozenset().union(*[check.uses for check in candidate.checks]), candidate.build
        if case not in self._settled:
            self._settled[case] = self._remainder(*case)
        checks, assumptions = self._settled[case]
        if replaced := {assumption.field for assumption in candidate.assumptions} - {""}:
            assumptions = tuple(assumption for assumption in assumptions if assumption.field not in replaced)
        return replace(
            candidate,
            checks=_one_of_each(candidate.checks + checks),
            assumptions=tuple(dict.fromkeys(assumptions + candidate.assumptions)),
        )

    def _remainder(self, uses: frozenset[str], built: Build) -> tuple[tuple[Check, ...], tuple[Assumption, ...]]:
        duty, waivers = self._facts.duty, self._waivers
        refusals = (*self._ruled, *building.refusals(self._facts, self._asked, built))
        covered = uses.union(building.matching(self._asked, built), *(check.uses for check in refusals))
        left = {name: is_harder for name, is_harder in self._demands.items() if name not in covered}
        unchecked = [_unchecked(name, duty) for name, is_harder in left.items() if is_harder and name not in waivers]
        used = uses | {"speed_tolerance_pct"} | ({"input_speed_rpm"} if "top_input_speed_rpm" in uses else set())
        defaults = [
            default_of(name)
            for name, default in DEFAULTS.items()
            if name in used and isinstance(default, float | str | bool) and not duty.is_stated(name)
            if name not in self._demands
        ]
        eased = phrase("it does not make the duty harder")
        reasons = {
            name: waivers.get(name, eased) for name, is_harder in left.items() if name in waivers or not is_harder
        }
        reasons |= answers.waivers(self._facts)
        checks = (*refusals, *unchecked, *answers.checks(self._facts))
        return checks, (*self._facts.machine_assumptions(), *defaults, *self._assumed, *_waived(reasons))


def _holding(by_field: ByField, facts: Facts, names: Container[str]) -> Iterator[tuple[str, str]]:
    """The profile's texts for these facts, and for the values that the duty has."""
    for name, text in by_field.items():
        if isinstance(text, dict):
            word = str(getattr(facts.build, name, None) or getattr(facts.duty, name, "")).lower()
            yield from [(name, text[word])] if word in text else ()
        elif name in names:
            yield name, text


def _ruled(procedure: Procedure, facts: Facts, demands: Mapping[str, bool]) -> Iterator[Check]:
    """What the profile leaves to the vendor or rules out, and a mounting position that it does not know."""
    book = procedure.rulebook
    for by_field, verdict in ((book.selection.consult, Verdict.UNVERIFIED), (book.selection.refuse, Verdict.FAIL)):
        for name, reason in _holding(by_field, facts, demands):
            details = (detail for detail, load in _DETAILS.items() if load == name and detail in demands)
            check = _about(name, facts.duty, reason).using(name, *details)
            yield replace(
                check, verdict=verdict, allowed=0.0 if verdict is Verdict.FAIL and check.unit == "N" else None
            )
    if (asked := facts.build.mounting) and book.mountings and not procedure.mounting_code(asked):
        known = joined((CHOICES.get(code, code) for code in sorted(book.mountings.values())), ", ")
        reason = phrase("the vendor must be consulted on '{mounting}'; it lists {known}", mounting=asked, known=known)
        yield consult("mounting", reason).using("mounting")


def _unchecked(name: str, duty: Duty) -> Check:
    if name == "second_input_speed_rpm":
        return refused("differential", phrase("the unit has no second input"))
    if name == "ambient_range":
        low, high = (quantity(end_c, "°C") for end_c in USUAL_AMBIENT_C)
        return consult("ambient", phrase("the vendor must be consulted outside {low} to {high}", low=low, high=high))
    return _about(name, duty, _UNCHECKED)


def _about(name: str, duty: Duty, reason: str) -> Check:
    value, label = getattr(duty, name, None), FIELDS.get(name)
    required = value if label and isinstance(value, float) else None
    return consult(_CHECK_IDS.get(name, name), reason, required, label.unit if label and required else "")


def _waived(reasons: Mapping[str, str]) -> Iterator[Assumption]:
    for reason in dict.fromkeys(reasons.values()):
        titles = (_title(name) for name, its_reason in reasons.items() if its_reason == reason)
        yield Assumption(phrase("Not checked, as {reason}: {fields}", reason=reason, fields=joined(titles)))


def _title(name: str) -> str:
    if name.startswith(ANSWER):
        return answers.title(name.removeprefix(ANSWER))
    return FIELDS[name].title if name in FIELDS else label_of(CHECKS, _CHECK_IDS.get(name, name))


def _one_of_each(checks: Iterable[Check]) -> tuple[Check, ...]:
    """Of two checks with one id, the worse."""
    worst: dict[str, Check] = {}
    for check in checks:
        before = worst.setdefault(check.id, check)
        if before is not check:
            worse = check if check.verdict.rank > before.verdict.rank else before
            worst[check.id] = worse.using(*before.uses, *check.uses)
    return tuple(worst.values())
