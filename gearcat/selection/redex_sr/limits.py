"""What a unit can bear: torque ("Torque table"), heat ("Thermal power") and radial loads ("Radial loads")."""

from collections.abc import Iterator
from dataclasses import replace

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import NM_RPM_PER_KW
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Check, Citation
from gearcat.selection.accounting import DEFAULTS
from gearcat.selection.checks import at_most, unless
from gearcat.selection.cycles import highest_mean
from gearcat.selection.facts import HOUR_S, Facts
from gearcat.selection.limits import limit
from gearcat.selection.lookup import Figure, Lookup, derive, resting_on, unknown, worse_of
from gearcat.selection.redex_sr.gearing import Inputs

_RATED, _HIGHEST, _THERMAL = phrase("rated torque"), phrase("maximum torque"), phrase("thermal power")
_FORCES = {"F1": phrase("radial load F1"), "F2": phrase("radial load F2")}


def thermal_ambient_c(catalog: Catalog) -> Figure:
    return limit(catalog, "thermal_ambient_c", phrase("ambient temperature of the thermal power"))


def radial_life_h(catalog: Catalog) -> Figure:
    return limit(catalog, "radial_life_h", phrase("service life of the radial loads"))


def reversible_ratio(catalog: Catalog) -> Figure:
    return limit(catalog, "reversible_ratio", phrase("highest reversible ratio"))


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


def highest_torque(catalog: Catalog, size: Value) -> Figure | None:
    """Tmax, the most that the size bears, whatever its planets; None if the table does not list it."""
    is_listed = catalog.table("max_torque").where(size=size)
    return Lookup(catalog, "max_torque", "torque_nm", _HIGHEST).at(size=size) if is_listed else None


def rated_torque(catalog: Catalog, key: dict[str, Value], n1_rpm: float | None) -> Figure:
    """TN, at most Tmax. Without a speed it is that of the lowest, which is the most that these planets bear."""
    ratings = Lookup(catalog, "ratings", "torque_nm", _RATED)
    n1_rpm = min(ratings.points("n1_rpm", **key), default=0.0) if n1_rpm is None else n1_rpm
    rating, highest = _falling(ratings, "n1_rpm", n1_rpm, key), highest_torque(catalog, key["size"])
    if highest is None:
        return rating
    return worse_of(min, [rating.or_at_best(highest.value) if highest.value else rating, highest])


def peak_check(check_id: str, peak: Figure, terms: tuple[str, str], rating: Figure, highest: Figure | None) -> Check:
    """The vendor gives no overload factor: a peak passes up to the rating, and fails above the size's maximum.

    `terms` are the peak in symbols and in numbers.
    """
    allowed, symbol = replace(rating, at_best=None), "TN"
    if highest and highest.value and (peak.best or 0) > highest.value:
        allowed, symbol = highest, "Tmax"
    elif rating.value and (peak.best or 0) > rating.value:
        reason = phrase("the vendor must be consulted on peaks above {torque}", torque=quantity(rating.value, "Nm"))
        allowed = replace(allowed, value=None, reason=reason)
    return at_most(check_id, peak, allowed, "Nm", f"{terms[0]} ≤ {symbol}", f"{terms[1]} ≤ {allowed}")


def running_power_kw(facts: Facts) -> float:
    """P at the wanted speed. Of a cycle, the mean while it runs in its worst hour, unless the duty states more."""
    duty = facts.duty
    if duty.output_power_kw or duty.output_torque_nm or duty.is_stated("duty_percent"):
        return facts.power_kw
    nm_rpm = highest_mean(facts.steps, lambda step: abs(step.output_torque_nm * step.output_speed_rpm), HOUR_S)
    return nm_rpm / NM_RPM_PER_KW / (facts.duty_percent / 100)


def thermal_check(
    catalog: Catalog, facts: Facts, inputs: Inputs, power_kw: float, size: str, combination: str
) -> Check:
    """P · ED / 100 ≤ rc, or sc if the casing stands still."""
    symbol, column = ("rc", "rotating_kw") if inputs.n1_rpm else ("sc", "stationary_kw")
    if inputs.is_differential:
        allowed = unknown(phrase("the catalog gives no thermal power for a differential: consult the vendor"))
    else:
        allowed = Lookup(catalog, "ratios", column, _THERMAL).at(size=size, combination=combination)
    basis, ambient_c, doubt = thermal_ambient_c(catalog), facts.duty.ambient_c, ""
    if basis.value is None:  # an edition without the figure still holds at room temperature
        doubt = basis.reason if basis.sources or ambient_c > DEFAULTS["ambient_c"] else ""
    elif ambient_c > basis.value:
        doubt = phrase(
            "the thermal power holds up to {ambient}: consult the vendor", ambient=quantity(basis.value, "°C")
        )
    uses = frozenset(("duty_percent", "ambient_c", *inputs.fields))
    mean = Figure(power_kw * facts.duty_percent / 100, uses=uses)
    allowed = Figure(allowed.value, allowed.sources + basis.sources, allowed.reason)
    calculation = f"{quantity(power_kw)} · {quantity(facts.duty_percent)} / 100 ≤ {allowed}"
    return unless(at_most("thermal", mean, allowed, "kW", f"P · ED / 100 ≤ {symbol}", calculation), doubt)


def radial_checks(catalog: Catalog, facts: Facts, size: str, relative_rpm: float, ratio: Figure) -> Iterator[Check]:
    """Fr ≤ min(F1, F2), since the English and the French text swap the two."""
    duty = facts.duty
    loads = {"radial_load": duty.radial_load_n} if duty.has_radial_load else {}
    loads |= {"input_radial_load": duty.input_radial_load_n} if duty.has_input_radial_load else {}
    if not loads:
        return
    f1, f2 = (
        _falling(table, "relative_speed_rpm", relative_rpm, {"size": size, "force": force})
        for force, title in _FORCES.items()
        for table in [Lookup(catalog, "radial_loads", "load_n", title)]
    )
    life, doubt = radial_life_h(catalog), ""
    allowed = resting_on(derive(min, f1, f2), ratio, life)  # Δn follows from the ratio
    allowed = replace(allowed, at_best=min(filter(None, (f1.best, f2.best)), default=None))
    if life.value and duty.life_h > life.value:
        doubt = phrase("the radial loads hold for a life of {life} only", life=quantity(life.value, "h"))
    for check_id, load_n in loads.items():
        pull = phrase("the vendor gives no formula for a drive's pull: state {field}", field=f"{check_id}_n")
        required = (Figure(load_n) if load_n else unknown(pull)).using(f"{check_id}_n", "life_h")
        calculation = f"{required} ≤ min({f1}; {f2})"
        yield unless(at_most(check_id, required, allowed, "N", "Fr ≤ min(F1; F2)", calculation), doubt)


def _falling(table: Lookup, axis: str, speed_rpm: float, key: dict[str, Value]) -> Figure:
    """The tables fall with speed, so an unknown figure is at best the nearest sure one below, or else the first."""
    figure = table.between(axis, speed_rpm, min, **key)
    if figure.value is None:
        speeds = table.points(axis, **key)
        for speed in [speed for speed in reversed(speeds) if speed <= speed_rpm] or speeds[:1]:
            if (bound := table.at(**key, **{axis: speed})).value is not None:
                return Figure(None, figure.sources + bound.sources, figure.reason, bound.value)
    return figure
