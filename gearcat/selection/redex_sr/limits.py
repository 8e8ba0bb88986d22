"""What a unit can bear: torque ("Torque table"), heat ("Thermal power") and radial loads ("Radial loads")."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Check, Citation, Verdict
from gearcat.selection.checks import at_most
from gearcat.selection.lookup import Figure, Lookup, derive, unknown, worse_of
from gearcat.selection.redex_sr.factors import Demand
from gearcat.selection.redex_sr.gearing import Inputs

# The conditions that the tables are printed for.
THERMAL_AMBIENT_C = 25.0
RADIAL_LIFE_H = 15000.0

_RATED, _HIGHEST, _THERMAL = phrase("rated torque"), phrase("maximum torque"), phrase("thermal power")
_FORCES = {"F1": phrase("radial load F1"), "F2": phrase("radial load F2")}


def mean_power_kw(power_kw: float, duty_percent: float) -> float:
    """P · ED / 100: the average over an hour, at the central shaft.

    >>> round(mean_power_kw(4.5, 85), 3)
    3.825
    """
    return power_kw * duty_percent / 100


def rating_key(catalog: Catalog, size: str, planets: str, ratio: float | None) -> dict[str, Value]:
    """The catalog's ratings hold for every ratio; imported ones may be by ratio, or name no planets."""
    ratings = catalog.table("ratings")
    key: dict[str, Value] = {"size": size}
    if "variant" in ratings.keys:
        key["variant"] = float(planets) if planets.isdecimal() else planets
    if "ratio" in ratings.keys:
        printed = (row.key["ratio"] for row in ratings.where(**key))
        wanted = abs(ratio or 0.0)
        key["ratio"] = next((listed for listed in printed if isinstance(listed, str) or abs(listed) == wanted), wanted)
    return key


def mass(catalog: Catalog, key: dict[str, Value]) -> Citation | None:
    return Lookup(catalog, "ratings", "mass_kg", "").cite(**key)


def highest_torque(catalog: Catalog, size: str) -> Figure | None:
    """The most that the size bears, whatever its planets; None if the table does not list it."""
    listed = catalog.table("max_torque").where(size=size)
    return Lookup(catalog, "max_torque", "torque_nm", _HIGHEST).of(listed[0]) if listed else None


def rated_torque(catalog: Catalog, key: dict[str, Value], n1_rpm: float, highest: Figure | None) -> Figure:
    rating = Lookup(catalog, "ratings", "torque_nm", _RATED).between("n1_rpm", n1_rpm, min, **key)
    return worse_of(min, [rating, highest]) if highest and rating.value is not None else rating


def torque_check(
    catalog: Catalog, demand: Demand, key: dict[str, Value], n1_rpm: float, rating: Figure, highest: Figure | None
) -> Check:
    """T1 · Ka · Ki · Ks · Kd ≤ TN. A torque above what the unit bears more slowly fails even where TN is unknown."""
    if rating.value is None:
        slower = _at_lower_speed(Lookup(catalog, "ratings", "torque_nm", _RATED), "n1_rpm", n1_rpm, key)
        rating = _exceeded(demand.at_least_nm, (slower, highest)) or rating
    formula, calculation = f"{demand.formula} ≤ TN", f"{demand.calculation} ≤ {rating}"
    return at_most("torque", demand.torque_nm, rating, "Nm", formula, calculation, at_least=demand.at_least_nm)


def peak_checks(duty: Duty, rating: Figure, highest: Figure | None) -> Iterator[Check]:
    """The vendor gives no overload factor: a peak passes up to TN, and fails above the size's maximum torque."""
    for check_id, peak_nm in (("peak", duty.peak_torque_nm), ("emergency_torque", duty.emergency_torque_nm)):
        if not peak_nm:
            continue
        allowed, formula = rating, "Tp ≤ TN"
        if exceeded := _exceeded(peak_nm, (highest,)):
            allowed, formula = exceeded, "Tp ≤ Tmax"
        elif rating.value is not None and peak_nm > rating.value:
            reason = phrase("the vendor must be consulted on peaks above {torque}", torque=quantity(rating.value, "Nm"))
            allowed = Figure(None, rating.sources, reason)
        yield at_most(check_id, Figure(peak_nm), allowed, "Nm", formula, f"{quantity(peak_nm)} ≤ {allowed}")


def thermal_check(catalog: Catalog, duty: Duty, inputs: Inputs, size: str, combination: str) -> Check:
    """P · ED / 100 ≤ rc, or sc if the casing stands still."""
    symbol, column = ("rc", "rotating_kw") if inputs.n1_rpm else ("sc", "stationary_kw")
    mean_kw, terms = _mean_power(duty.power_kw, duty.duty_percent)
    if inputs.is_differential:
        allowed = unknown(phrase("the catalog gives no thermal power for a differential: consult the vendor"))
    else:
        allowed = Lookup(catalog, "ratios", column, _THERMAL).at(size=size, combination=combination)
    check = at_most("thermal", mean_kw, allowed, "kW", f"P · ED / 100 ≤ {symbol}", f"{terms} ≤ {allowed}")
    if duty.ambient_c > THERMAL_AMBIENT_C:
        basis = quantity(THERMAL_AMBIENT_C, "°C")
        return _no_pass(check, phrase("the thermal power holds up to {ambient}: consult the vendor", ambient=basis))
    return check


def radial_checks(catalog: Catalog, duty: Duty, size: str, relative_rpm: float, ratio: Figure) -> Iterator[Check]:
    """Fr ≤ min(F1, F2), since the English and the French text swap the two."""
    loads = {"radial_load": duty.radial_load_n} if duty.has_radial_load else {}
    loads |= {"input_radial_load": duty.input_radial_load_n} if duty.has_input_radial_load else {}
    if not loads:
        return
    forces, ceilings = [], []
    for force, title in _FORCES.items():
        table = Lookup(catalog, "radial_loads", "load_n", title)
        key: dict[str, Value] = {"size": size, "force": force}
        forces.append(allowed_force := table.between("relative_speed_rpm", relative_rpm, min, **key))
        ceilings.append(
            allowed_force if allowed_force.value else _at_lower_speed(table, "relative_speed_rpm", relative_rpm, key)
        )
    lower = derive(lambda f1, f2, _: min(f1, f2), *forces, ratio)  # Δn follows from the ratio
    for check_id, load_n in loads.items():
        pull = phrase("the vendor gives no formula for a drive's pull: state {field}", field=f"{check_id}_n")
        required = Figure(load_n) if load_n else unknown(pull)
        allowed, terms = lower, f"min({forces[0]}; {forces[1]})"
        if lower.value is None and load_n and (exceeded := _exceeded(load_n, ceilings)):
            allowed, terms = replace(exceeded, sources=exceeded.sources + ratio.sources), str(exceeded)
        check = at_most(check_id, required, allowed, "N", "Fr ≤ min(F1; F2)", f"{required} ≤ {terms}")
        if duty.life_h > RADIAL_LIFE_H:
            life = quantity(RADIAL_LIFE_H, "h")
            check = _no_pass(check, phrase("the radial loads hold for a life of {life} only", life=life))
        yield check


@lru_cache(maxsize=16)
def _mean_power(power_kw: float, duty_percent: float) -> tuple[Figure, str]:
    return Figure(mean_power_kw(power_kw, duty_percent)), f"{quantity(power_kw)} · {quantity(duty_percent)} / 100"


def _at_lower_speed(table: Lookup, axis: str, speed_rpm: float, key: dict[str, Value]) -> Figure | None:
    """The sure figure at the nearest speed below. The tables fall with speed, so the unknown one is no higher."""
    rows: list[Row] = table.catalog.table(table.table).where(**key)
    sure = (row for row in rows if (cell := row.cells.get(table.column)) and cell.value is not None)
    slower = [row for row in sure if float(row.key[axis]) <= speed_rpm]
    return table.of(max(slower, key=lambda row: float(row.key[axis]))) if slower else None


def _exceeded(required: float, ceilings: Sequence[Figure | None]) -> Figure | None:
    """The lowest of the ceilings that lie below what is required."""
    below = [ceiling for ceiling in ceilings if ceiling and ceiling.value is not None and ceiling.value < required]
    return min(below, key=lambda ceiling: ceiling.value or 0.0, default=None)


def _no_pass(check: Check, reason: str) -> Check:
    """For a duty harder than the table's conditions: what fails under those still fails."""
    if check.verdict is Verdict.FAIL:
        return check
    reasons = (check.reason if check.verdict is Verdict.UNVERIFIED else "", reason)
    return replace(check, verdict=Verdict.UNVERIFIED, allowed=None, reason=joined(reasons))
