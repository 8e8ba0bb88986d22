"""The selection procedure, step by step as in catalog chapter 4.4."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption, Candidate, Check, Citation
from gearcat.selection.checks import at_most, default_of, preference, speed_checks, speed_deviation_pct
from gearcat.selection.facts import Facts
from gearcat.selection.limits import limit
from gearcat.selection.lookup import ONE, Figure, Lookup, derive, product, unknown
from gearcat.selection.motor import Motor
from gearcat.selection.procedure import Rating
from gearcat.selection.rexnord_c4 import code, conditions, options
from gearcat.selection.rexnord_c4.code import BOOK
from gearcat.selection.rexnord_c4.factors import Factors

Codes = Mapping[str, Value]  # the fields of a designation
_OTHER_PEAKS = ("peak_torque_nm", "emergency_torque_nm", "brake_torque_nm")


def select(catalog: Catalog, facts: Facts) -> list[Candidate]:
    duty, ratings = facts.duty, catalog.table("ratings")
    ratios = sorted(
        (float(ratio) for ratio in ratings.distinct("ratio_nominal")),
        key=lambda i: speed_deviation_pct(duty, duty.input_speed_rpm / i),
    )
    # If no ratio is near enough, the nearest one is still worked through, to name the nearest miss.
    near = [ratio for ratio in ratios if not speed_checks(duty, duty.input_speed_rpm / ratio)] or ratios[:1]
    ordered = options.ordered_codes(duty)
    shaft = "hollow" if ordered.get("fixing") == "D" and not facts.build.shaft else facts.wanted("shaft")
    words = {"fixing": facts.wanted("fixing"), "shaft": shaft, "input": facts.wanted("motor_connection")}
    built = {name: BOOK.code_for(name, word) or "" for name, word in words.items()}
    built["mounting"] = BOOK.mounting_code(duty.mounting) or BOOK.defaults["mounting"]
    sheet = _Sheet(catalog, facts, tuple(_standard_positions(facts, built | ordered, ordered)))
    candidates = [
        sheet.work_through(
            {**BOOK.defaults, **built, **ordered, "family": family, "size": size, "ratio": ratio},
            _coolings(catalog, duty, family, ordered.get("cooling")),
        )
        for ratio in near
        for family, size in dict.fromkeys(
            (row.key["family"], row.key["size"]) for row in ratings.where(ratio_nominal=ratio)
        )
    ]
    sizes, simplest = ratings.distinct("size"), [*code.COOLING_CODES, "procool"]
    return sorted(
        candidates,
        key=lambda c: (sizes.index(c.size), simplest.index(c.cooling), near.index(c.ratio or 0), c.family),
    )


def verify(catalog: Catalog, designation: Designation, facts: Facts) -> Candidate:
    return _Sheet(catalog, facts).work_through(designation.fields, [str(designation.fields["cooling"])])


def rate(catalog: Catalog, designation: Designation, input_speed_rpm: float) -> Rating:
    codes, ratio = designation.fields, float(designation.fields["ratio"])
    torque = _rated_torque(catalog, codes, input_speed_rpm)
    return Rating(torque, ratio, input_speed_rpm, input_speed_rpm / ratio, _mass(catalog, codes))


class _Sheet:
    """One duty, with what is the same for all units worked out once."""

    def __init__(self, catalog: Catalog, facts: Facts, defaults: tuple[Assumption, ...] = ()) -> None:
        self.catalog, self.facts, self.defaults = catalog, facts, defaults
        self.factors = Factors.of(catalog, facts)
        self.conditions = tuple(conditions.of_backstop(facts))
        efficiency = Lookup(catalog, "efficiency", "efficiency", phrase("efficiency"))
        self.motors = {family: Motor(facts, efficiency.at(family=family)) for family in code.STAGES}

    def work_through(self, codes: Codes, coolings: Sequence[str]) -> Candidate:
        """`coolings` are the codes that may be chosen, the simplest first."""
        catalog, facts, duty, factors = self.catalog, self.facts, self.facts.duty, self.factors
        n1, i, motor = duty.input_speed_rpm, float(codes["ratio"]), self.motors[str(codes["family"])]

        # Step 2: the torque that the machine takes.
        m2 = Figure(facts.torque_nm).using("cycle")

        # Steps 3 to 5: M2 · SF · r ≤ Mn, with SF on the absorbed or on the installed power.
        mn = _rated_torque(catalog, codes, n1)
        mn_min = product(m2, factors.sf, factors.r, motor.basis or ONE)
        symbol, basis = (" · Pmot / P2", f" · {motor.basis}") if motor.basis else ("", "")
        calculation = f"{m2} · {factors.sf} · {factors.r}{basis} ≤ {mn}"
        torque = at_most("torque", mn_min, mn, "Nm", f"M2 · SF · r{symbol} ≤ Mn", calculation)

        # Steps 6 and 7: Mm · F8 · i ≤ Mn · r2 / (F7 · r), for the motor that gives Pm = P2 / η.
        r2_column = "r2_solid" if codes["shaft"] == "N" else "r2_hollow"
        r2 = Lookup(catalog, "load_factors", r2_column, phrase("overload factor r2")).at()
        m2_zul = derive(lambda mn, r2, f7, r: mn * r2 / (f7 * r), mn, r2, factors.f7, factors.r)
        mm, f8 = motor.torque_nm, motor.stated_start_factor or factors.f8
        start = derive(lambda mm, f8: mm * f8 * i, mm, f8)
        # The sheet knows the start alone; a higher peak from the machine or a brake meets the same limit.
        other_nm = max(duty.peak_torque_nm or 0, duty.emergency_torque_nm or 0, (duty.brake_torque_nm or 0) * i)
        m2_max = derive(lambda start_nm: max(start_nm, other_nm), start).using(*_OTHER_PEAKS)
        is_start = other_nm <= (start.best or 0)
        symbol, figures = (
            ("Mm · F8 · i", f"{mm} · {f8} · {quantity(i)}") if is_start else ("M2,max", quantity(other_nm))
        )
        calculation = f"{figures} ≤ {mn} · {r2} / ({factors.f7} · {factors.r})"
        peak = at_most("peak", m2_max, m2_zul, "Nm", f"{symbol} ≤ Mn · r2 / (F7 · r)", calculation)

        # Step 8: the simplest cooling that passes; or else one that may; or else the one that comes nearest.
        trials = [(*self._thermal(codes, motor, cooling), cooling) for cooling in coolings]
        thermal, thermal_figures, cooling = min(trials, key=lambda trial: preference(trial[0]))
        codes = {**codes, "cooling": cooling}

        # Steps 9 and 10, and the limits of chapters 2 and 3.
        checks = (
            torque, peak, thermal, *speed_checks(duty, n1 / i), *motor.checks(), *self.conditions,
            *conditions.of_motor(catalog, motor, codes), *conditions.of_cycle(catalog, facts, _key(codes)),
            *BOOK.checks(codes), *options.checks(duty, codes),
        )  # fmt: skip
        workings = {
            "M2": m2, "SF": factors.sf, "r": factors.r, "Mn_min": mn_min, "Mn": mn, "eta": motor.efficiency,
            "Pm": motor.input_kw, "motor": motor.power_kw, "Mm": mm, "r2": r2, "F7": factors.f7, "F8": f8,
            "M2_max": m2_max, "M2_zul": m2_zul, **thermal_figures,
        }  # fmt: skip
        return Candidate(
            catalog=catalog.id,
            edition=catalog.edition,
            family=str(codes["family"]),
            size=str(codes["size"]),
            variant=None,
            ratio=i,
            output_speed_rpm=n1 / i,
            designation=code.spell(codes),
            cooling=code.COOLINGS.get(cooling, "procool"),
            checks=checks,
            assumptions=(*self.defaults, *motor.assumptions(), *self._assumptions(codes, f8)),
            workings={symbol: figure.value for symbol, figure in workings.items()},
            mass=_mass(catalog, codes),
            build=replace(BOOK.build(codes), backstop=duty.backstop or "", atex=facts.build.atex or ""),
        )

    def _thermal(self, codes: Codes, motor: Motor, cooling_code: str) -> tuple[Check, dict[str, Figure]]:
        catalog, facts, factors = self.catalog, self.facts, self.factors
        n1, cooling = facts.duty.input_speed_rpm, code.COOLINGS.get(cooling_code, "procool")
        gain = facts.speed_gain(n1 / float(codes["ratio"]))
        pm = derive(lambda power_kw: power_kw * gain, motor.input_kw)
        limits = Lookup(catalog, "thermal_power", "power_kw", phrase("thermal limit"))
        pth = limits.at(size=codes["size"], family=codes["family"], cooling=cooling)
        f3 = Lookup(catalog, "speed_factor", "factor", phrase("speed factor F3")).rating("n1_rpm", n1, cooling=cooling)
        f4, f5, f6 = factors.f4, factors.f5, factors.f6_natural if cooling == "natural" else factors.f6_cooled
        allowed = product(pth, f3, f4, f5, f6)
        calculation = f"{quantity(facts.power_kw * gain)} / η = {pm} ≤ {pth} · {f3} · {f4} · {f5} · {f6}"
        check = at_most("thermal", pm, allowed, "kW", "P2 / η = Pm ≤ Pth · F3 · F4 · F5 · F6", calculation)
        return check, {"Pth": pth, "F3": f3, "F4": f4, "F5": f5, "F6": f6, "Pth_zul": allowed}

    def _assumptions(self, codes: Codes, f8: Figure) -> Iterator[Assumption]:
        if f8 is self.factors.f8 and f8.sources and any(sign in f8.sources[0].cell.raw for sign in ("..", "…")):
            text = phrase("Start factor F8 = {factor}, the upper end of the vendor's range", factor=str(f8))
            yield Assumption(text, "start_factor")
        if codes["input"] == "U":
            yield Assumption(phrase("The motor on the lantern weighs no more than the gear unit"))
        if "W" in str(codes["cooling"]) and (flow := limit(self.catalog, "water_flow_l_min", "").value):
            yield Assumption(phrase("Cooling water of {flow}, the vendor's reference", flow=quantity(flow, "l/min")))


def _key(codes: Codes) -> dict[str, Value]:
    return {"family": codes["family"], "size": codes["size"], "ratio_nominal": float(codes["ratio"])}


def _rated_torque(catalog: Catalog, codes: Codes, n1_rpm: float) -> Figure:
    if codes["design"] != "K":
        return unknown(phrase("the catalog rates bevel helical units only"))
    return Lookup(catalog, "ratings", "torque_nm", phrase("rated torque")).rating("n1_rpm", n1_rpm, **_key(codes))


def _mass(catalog: Catalog, codes: Codes) -> Citation | None:
    return Lookup(catalog, "mass", "mass_kg", "").cite(size=codes["size"])


def _coolings(catalog: Catalog, duty: Duty, family: Value, ordered: str | None) -> list[str]:
    """The codes that the duty allows, the simplest first. One without a thermal limit is tried only on request."""
    printed = {row.key["cooling"] for row in catalog.table("thermal_power").where(family=family)} or {"natural"}
    allowed = {"heat_exchanger" if kind == "oil_water_unit" else kind for kind in duty.cooling or printed}
    codes = [letters for name, letters in code.COOLING_CODES.items() if name in allowed]
    codes = [letters for letters in codes if (ordered or "") in letters]
    return [letters for letters in codes if "W" not in letters or not options.has_heater(duty)] or [ordered or "K"]


def _standard_positions(facts: Facts, codes: Codes, ordered: Codes) -> Iterator[Assumption]:
    for field, name in (
        ("shaft", "shaft"),
        ("fixing", "fixing"),
        ("motor_connection", "input"),
        ("mounting", "mounting"),
    ):
        if not getattr(facts.build, field) and codes[name] == BOOK.defaults[name]:
            yield default_of(field)
    if not facts.duty.cooling and "cooling" not in ordered:
        yield default_of("cooling")
    if "surface" not in ordered:
        yield Assumption(phrase("Mounting surface F1, the vendor's standard"))
    if "shaft_position" not in ordered:
        yield Assumption(phrase("Shaft arrangement W03, the vendor's standard"))
