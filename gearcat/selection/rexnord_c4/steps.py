"""The selection procedure, step by step as in catalog chapter 4.4."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import NM_RPM_PER_KW, Duty
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption, Candidate, Check, Citation
from gearcat.selection.checks import (
    at_most,
    consult,
    defaults_used,
    preference,
    refused,
    speed_checks,
    speed_deviation_pct,
)
from gearcat.selection.cycles import reverses
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure, Lookup, derive, unknown
from gearcat.selection.motors import motor_assumptions, motor_checks, motor_kw
from gearcat.selection.procedure import Rating
from gearcat.selection.rexnord_c4 import code
from gearcat.selection.rexnord_c4.factors import Factors

_HORIZONTAL = {"STANDARD": "M1", "HORIZONTAL": "M1", "M1": "M1", "M3": "M3"}


@dataclass(frozen=True)
class _Unit:
    codes: Mapping[str, Value]  # the designation's fields, but for the cooling
    coolings: Sequence[str]  # that may be chosen, the simplest first

    @property
    def ratio(self) -> float:
        return float(self.codes["ratio"])

    @property
    def key(self) -> dict[str, Value]:
        return {"family": self.codes["family"], "size": self.codes["size"], "ratio_nominal": self.ratio}


def select(catalog: Catalog, facts: Facts) -> list[Candidate]:
    duty = facts.duty
    ratings = catalog.table("ratings")
    ratios = sorted(
        (float(ratio) for ratio in ratings.distinct("ratio_nominal")),
        key=lambda i: speed_deviation_pct(duty, duty.input_speed_rpm / i),
    )
    # If no ratio is near enough, the nearest one is still worked through, to name the nearest miss.
    near = [ratio for ratio in ratios if not speed_checks(duty, duty.input_speed_rpm / ratio)] or ratios[:1]
    options = {
        "fixing": code.FIXING_CODES[duty.fixing],
        "shaft": code.SHAFT_CODES[duty.shaft],
        "input": code.INPUT_CODES[duty.motor_connection],
        "mounting": _mounting_code(duty),
        **code.ticked_positions(duty.answers),
    }
    units = [
        _Unit({"family": family, "size": size, "ratio": ratio, **options}, _coolings(catalog, duty, family))
        for ratio in near
        for family, size in dict.fromkeys(
            (row.key["family"], row.key["size"]) for row in ratings.where(ratio_nominal=ratio)
        )
    ]
    factors = Factors.of(catalog, duty)
    candidates = [_work_through(catalog, duty, factors, unit) for unit in units]
    sizes, simplest = ratings.distinct("size"), list(code.COOLING_CODES)
    return sorted(
        candidates,
        key=lambda c: (sizes.index(c.size), simplest.index(c.cooling), near.index(c.ratio or 0), c.family),
    )


def verify(catalog: Catalog, designation: Designation, facts: Facts) -> Candidate:
    duty = facts.duty
    cooling = {letter: name for name, letter in code.COOLING_CODES.items()}.get(
        str(designation.fields["cooling"]), "procool"
    )
    return _work_through(catalog, duty, Factors.of(catalog, duty), _Unit(designation.fields, [cooling]))


def rate(catalog: Catalog, designation: Designation, input_speed_rpm: float) -> Rating:
    unit = _Unit(designation.fields, ())
    torque = _rated_torque(catalog, unit, input_speed_rpm)
    return Rating(torque, unit.ratio, input_speed_rpm, input_speed_rpm / unit.ratio, _mass(catalog, unit))


def _rated_torque(catalog: Catalog, unit: _Unit, n1_rpm: float) -> Figure:
    if unit.codes.get("design", "K") != "K":
        return unknown(phrase("the catalog rates bevel helical units only"))
    return Lookup(catalog, "ratings", "torque_nm", phrase("rated torque")).between("n1_rpm", n1_rpm, min, **unit.key)


def _mass(catalog: Catalog, unit: _Unit) -> Citation | None:
    return Lookup(catalog, "mass", "mass_kg", "").cite(size=unit.codes["size"])


def _work_through(catalog: Catalog, duty: Duty, factors: Factors, unit: _Unit) -> Candidate:
    n1, i = duty.input_speed_rpm, unit.ratio

    # Step 2: the torque that the machine takes.
    m2 = Figure(duty.torque_nm)

    # Steps 4 and 5: M2 · SF · r ≤ Mn. No service factor is below 1, so M2 alone can already rule a unit out.
    mn = _rated_torque(catalog, unit, n1)
    mn_min = derive(lambda m2, sf, r: m2 * sf * r, m2, factors.sf, factors.r)
    calculation = f"{m2} · {factors.sf} · {factors.r} ≤ {mn}"
    lowest = duty.torque_nm * (factors.sf.value or 1) * (factors.r.value or 1)
    torque = at_most("torque", mn_min, mn, "Nm", "M2 · SF · r ≤ Mn", calculation, at_least=lowest)

    # Step 6: Pm = P2 / η, and the motor that gives it.
    eta = Lookup(catalog, "efficiency", "efficiency", phrase("efficiency")).at(family=unit.codes["family"])
    pm = derive(lambda eta: duty.power_kw / eta, eta)
    motor = motor_kw(duty, pm)

    # Step 7: Mm · F8 · i ≤ Mn · r2 / (F7 · r).
    r2_column = "r2_solid" if unit.codes["shaft"] == "N" else "r2_hollow"
    r2 = Lookup(catalog, "load_factors", r2_column, phrase("overload factor r2")).at()
    mm = derive(lambda power_kw: NM_RPM_PER_KW * power_kw / n1, motor)
    m2_max = derive(lambda mm, f8: mm * f8 * i, mm, factors.f8)
    m2_zul = derive(lambda mn, r2, f7, r: mn * r2 / (f7 * r), mn, r2, factors.f7, factors.r)
    calculation = f"{mm} · {factors.f8} · {quantity(i)} ≤ {mn} · {r2} / ({factors.f7} · {factors.r})"
    formula = "Mm · F8 · i ≤ Mn · r2 / (F7 · r)"
    # The sheet knows the start alone; a higher peak from the machine or a brake meets the same limit.
    other_nm = max(duty.peak_torque_nm or 0, duty.emergency_torque_nm or 0, (duty.brake_torque_nm or 0) * i)
    if m2_max.value is not None and other_nm > m2_max.value:
        m2_max, formula = Figure(other_nm), "M2,max ≤ Mn · r2 / (F7 · r)"
        calculation = f"{m2_max} ≤ {calculation.partition(' ≤ ')[2]}"
    peak = at_most("peak", m2_max, m2_zul, "Nm", formula, calculation, at_least=other_nm)

    # Step 8: the simplest cooling that passes; or else one that may; or else the one that comes nearest.
    trials = [(*_thermal(catalog, duty, factors, unit, pm, cooling), cooling) for cooling in unit.coolings]
    thermal, thermal_figures, cooling = min(trials, key=lambda trial: preference(trial[0]))

    checks = (torque, peak, thermal, *speed_checks(duty, n1 / i), *motor_checks(duty, pm), *_consultations(duty, unit))
    figures = {
        "M2": m2, "SF": factors.sf, "r": factors.r, "Mn_min": mn_min, "Mn": mn, "eta": eta, "Pm": pm, "motor": motor,
        "Mm": mm, "r2": r2, "F7": factors.f7, "F8": factors.f8, "M2_max": m2_max, "M2_zul": m2_zul, **thermal_figures,
    }  # fmt: skip
    return Candidate(
        catalog=catalog.id,
        edition=catalog.edition,
        family=str(unit.codes["family"]),
        size=str(unit.codes["size"]),
        variant=None,
        ratio=i,
        output_speed_rpm=n1 / i,
        designation=code.spell({"cooling": code.COOLING_CODES.get(cooling, ""), **unit.codes}),
        cooling=cooling,
        checks=checks,
        assumptions=tuple(_assumptions(duty, unit, pm, factors)),
        workings={symbol: figure.value for symbol, figure in figures.items()},
        mass=_mass(catalog, unit),
    )


def _thermal(
    catalog: Catalog, duty: Duty, factors: Factors, unit: _Unit, pm: Figure, cooling: str
) -> tuple[Check, dict[str, Figure]]:
    limits = Lookup(catalog, "thermal_power", "power_kw", phrase("thermal limit"))
    pth = limits.at(size=unit.codes["size"], family=unit.codes["family"], cooling=cooling)
    speed_factors = Lookup(catalog, "speed_factor", "factor", phrase("speed factor F3"))
    f3 = speed_factors.between("n1_rpm", duty.input_speed_rpm, min, cooling=cooling)
    f6_column = "factor_natural" if cooling == "natural" else "factor_cooled"
    f6 = Lookup(catalog, "site_factor", f6_column, phrase("site factor F6")).at(site=duty.site)
    allowed = derive(lambda pth, f3, f4, f5, f6: pth * f3 * f4 * f5 * f6, pth, f3, factors.f4, factors.f5, f6)
    calculation = f"{quantity(duty.power_kw)} / η = {pm} ≤ {pth} · {f3} · {factors.f4} · {factors.f5} · {f6}"
    check = at_most("thermal", pm, allowed, "kW", "P2 / η = Pm ≤ Pth · F3 · F4 · F5 · F6", calculation)
    return check, {"Pth": pth, "F3": f3, "F4": factors.f4, "F5": factors.f5, "F6": f6, "Pth_zul": allowed}


def _coolings(catalog: Catalog, duty: Duty, family: Value) -> list[str]:
    """Those that the duty allows, the simplest first. One without a thermal limit is tried only on request."""
    printed = {row.key["cooling"] for row in catalog.table("thermal_power").where(family=family)} or {"natural"}
    allowed = {"heat_exchanger" if kind == "oil_water_unit" else kind for kind in duty.cooling or printed}
    return [cooling for cooling in code.COOLING_CODES if cooling in allowed] or ["natural"]


def _consultations(duty: Duty, unit: _Unit) -> Iterator[Check]:
    """Step 9 and chapters 3.2, 3.10, 3.11 and 6: what the vendor wants to be asked about."""
    if duty.has_radial_load:
        yield consult("radial_load", phrase("the vendor must be consulted on shaft loads"), duty.radial_load_n, "N")
    if duty.has_input_radial_load:
        reason = phrase("the vendor must be consulted on shaft loads")
        yield consult("input_radial_load", reason, duty.input_radial_load_n, "N")
    if duty.axial_load_n:
        yield consult("axial_load", phrase("the vendor must be consulted on shaft loads"), duty.axial_load_n, "N")
    if duty.prime_mover != "electric":
        yield consult("prime_mover", phrase("the vendor must be consulted on any drive but an electric motor"))
    if duty.needs_atex:
        yield consult("atex", phrase("the vendor must be consulted: an ATEX unit may have other thermal limits"))
    for mounting in dict.fromkeys((duty.mounting, str(unit.codes["mounting"]))):
        if mounting.upper() not in _HORIZONTAL:
            reason = phrase("the vendor must be consulted on mounting '{name}'; M1 and M3 are standard", name=mounting)
            yield consult("mounting", reason)
            break
    if unit.codes["fixing"] == "F":
        yield consult("fixing", phrase("the vendor must be consulted on the weight that the flange may carry"))
    if unit.codes["fixing"] == "D" and unit.codes["shaft"] == "N":
        yield refused("fixing", phrase("a torque arm needs a hollow shaft"))


def _mounting_code(duty: Duty) -> str:
    wanted = duty.mounting.upper()
    return wanted if wanted in {f"M{n}" for n in range(1, 7)} else "M1"


def _assumptions(duty: Duty, unit: _Unit, pm: Figure, factors: Factors) -> Iterator[Assumption]:
    used = [
        "input_speed_rpm",
        "speed_tolerance_pct",
        "prime_mover",
        "peaks_per_hour",
        "ambient_c",
        "altitude_m",
        "site",
    ]
    used += [] if duty.service_factor else ["hours_per_day"]
    used += [] if duty.start_factor else ["start_method"]
    used += [] if reverses(duty) else ["reversing"]
    if "cooling" not in unit.codes:  # otherwise a designation has settled these
        used += ["shaft", "fixing", "motor_connection", "mounting", "cooling"]
    yield from defaults_used(duty, used)
    if "surface" not in unit.codes:
        yield Assumption(phrase("Mounting surface F1, the vendor's standard"))
    if "shaft_position" not in unit.codes:
        yield Assumption(phrase("Shaft arrangement W03, the vendor's standard"))
    yield from motor_assumptions(duty, pm)
    if (
        not duty.start_factor
        and factors.f8.sources
        and any(sign in factors.f8.sources[0].cell.raw for sign in ("..", "…"))
    ):
        yield Assumption(
            phrase("Start factor F8 = {factor}, the upper end of the vendor's range", factor=str(factors.f8)),
            "start_factor",
        )
    if duty.cycle:
        yield Assumption(
            phrase("The vendor has no rule for load cycles: the highest torque is taken to act all the time")
        )
    if duty.load and not duty.service_factor:
        yield Assumption(
            phrase("The vendor's service factor goes by application alone: the nature of load does not enter it"),
            "service_factor",
        )
    if duty.starts_per_hour > duty.peaks_per_hour:
        yield Assumption(phrase("Starts are not counted as load peaks"), "peaks_per_hour")
    if duty.is_stated("life_h"):
        yield Assumption(phrase("Bearing life is not checked: the vendor calculates it on request"))
    if duty.reliability != "normal" and not duty.service_factor:
        yield Assumption(phrase("The vendor has no factor for higher reliability"), "service_factor")
    if duty.duty_percent < 100:
        yield Assumption(
            phrase("The thermal limit is that for continuous running: the vendor gives no factor for pauses")
        )
