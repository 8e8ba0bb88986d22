"""The service factor (chapter 21) and the size of the gear reducer (chapter 23.2)."""

from collections.abc import Iterator
from dataclasses import replace

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import NM_RPM_PER_KW, Duty
from gearcat.schemas.labels import CHOICES
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Assumption, Check, Verdict
from gearcat.schemas.roles import LOADS
from gearcat.selection.checks import at_most, consult, unless
from gearcat.selection.cycles import equivalent_torque_nm, period_s
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure, Lookup, derive, product, resting_on
from gearcat.selection.motor import Motor
from gearcat.selection.rossi_g.applications import Nature, classified
from gearcat.selection.rossi_g.figures import above, printed

_LEVELS = {"normal": "standard", "medium": "average", "high": "high"}
_MOTORS = {"turbine": "electric", "combustion": "single_cylinder"}
_SOFT_STARTS = ("star_delta", "soft_starter", "inverter")
_IN_STEP = 0.01  # of a cycle, within which it ends with a revolution


def stated_torque_nm(duty: Duty) -> float:
    """The torque that the duty states beside any cycle: M2 = 9550 · P2 / n2."""
    return max(duty.output_torque_nm or 0, NM_RPM_PER_KW * (duty.output_power_kw or 0) / duty.speed_rpm)


class Service:
    """What a duty asks of the rated torque, with a day of so many hours."""

    def __init__(self, catalog: Catalog, facts: Facts, atex: str, hours_per_day: float) -> None:
        self.catalog, self.facts, self.hours_per_day = catalog, facts, hours_per_day
        duty = facts.duty
        self.torque_nm = self._equivalent_nm() if duty.cycle else Figure(facts.torque_nm)
        self._normal_nm = self._normal()
        self.nature = self._nature()
        self._implied, implied_by = self._implied_load()
        self.load = max((*self.nature.loads, self._implied or LOADS[0]), key=LOADS.index)
        # Without a nature of load, the mildest still tells what the factors are at best.
        known = Figure(1.0 if self.nature.loads else None, self.nature.sources, self.nature.reason, 1.0)
        self._load_is_known = resting_on(known, implied_by).using("load", "application")
        self._fs2 = self._table("start_factor", "fs2").up_to("starts_per_hour", facts.starts_per_hour, load=self.load)
        stated = facts.service_factor
        self._factors = {"fs": facts.figure("service_factor")} if stated else self._first_four()
        title = phrase("ATEX service factor")
        self._atex = (
            {"fsATEX": Lookup(catalog, "atex_factor", "service_factor", title).at(category=atex)} if atex else {}
        )

    def factors(self, motor: Motor, speed_gain: float) -> dict[str, Figure]:
        factors = dict(self._factors)
        if not self.facts.service_factor:
            n2_rpm = self.facts.mean_speed_rpm * speed_gain
            factors["fs5"] = above(self._table("speed_factor", "fs5"), "above_n2_rpm", n2_rpm)
        factors |= self._atex | ({"Pmot / P2": motor.basis} if motor.basis else {})
        return {symbol: factor.or_at_best(1.0) for symbol, factor in factors.items()}

    def check(self, factors: dict[str, Figure], mn2: Figure, ratio: Figure, motor: Motor) -> Check:
        """M2 · fs1 · fs2 · fs3 · fs4 · fs5 ≤ MN2"""
        required = resting_on(product(self.torque_nm, *factors.values()), ratio.or_at_best(1.0))
        formula = f"{'M2eq' if self.facts.duty.cycle else 'M2'} · {' · '.join(factors)} ≤ MN2"
        calculation = f"{self.torque_nm} · {' · '.join(map(str, factors.values()))} ≤ {mn2}"
        check = at_most("torque", required, mn2, "Nm", formula, calculation)
        return self._with_excess_power(check, motor) if check.verdict is Verdict.PASS else check

    def _with_excess_power(self, check: Check, motor: Motor) -> Check:
        """23.2: where starts raise the service factor, P2 is multiplied by P1 applied / P1 required."""
        if motor.basis or (self._fs2.value == 1 if self._fs2.value else self.facts.starts_per_hour <= 1):
            return check
        excess = derive(lambda applied, needed: applied / needed, motor.power_kw, motor.input_kw)
        if excess.value is None or (check.utilisation or 0) * excess.value <= 1:
            return unless(check, excess.reason)
        reason = phrase("with so many starts the motor's whole power counts, and exceeds the rating: ask the vendor")
        return unless(check, reason)

    def shock_checks(self) -> list[Check]:
        """Recurring overloads beyond the heaviest class are outside the table, whatever factor is stated."""
        if not self._implied:
            return []
        heavy = printed(self.catalog, "heavy_overload")
        if heavy.value and self.facts.overloads_per_hour(self._normal_nm * heavy.value) <= 1:
            return []
        reason = heavy.reason or phrase(
            "the vendor must be consulted on recurring overloads above {factor} times the normal load",
            factor=quantity(heavy.value),
        )
        return [replace(consult("peaks_per_hour", reason), sources=heavy.sources)]

    def _equivalent_nm(self) -> Figure:
        catalog, facts, cycle = self.catalog, self.facts, self.facts.duty.cycle
        day, turns = printed(catalog, "short_day_h"), printed(catalog, "synchronous_turns")
        is_short = self.hours_per_day <= (day.value or 0)
        exponent = printed(catalog, "short_day_exponent" if is_short else "long_day_exponent")
        stated_nm, cycle_turns = stated_torque_nm(facts.duty), facts.mean_speed_rpm * period_s(cycle) / 60

        def torque_nm(p: float, most_turns: float, _: float) -> float:
            # Chapter 21: an overload that always meets the same teeth counts as continuous.
            counts = (whole / cycle_turns for whole in range(1, int(most_turns) + 1) if cycle_turns)
            if any(count > _IN_STEP and abs(count - round(count)) <= _IN_STEP for count in counts):
                return facts.torque_nm
            return max(stated_nm, equivalent_torque_nm(cycle, p))

        figures = exponent.or_at_best(1.0), turns.or_at_best(0.0), day.or_at_best(0.0)
        return derive(torque_nm, *figures).using("cycle", "hours_per_day")

    def _normal(self) -> float:
        """The load that overloads are measured by. A step that lasts is a level of load, not an overload."""
        longest_s = printed(self.catalog, "overload_s").value or float("inf")
        levels = (abs(step.output_torque_nm) for step in self.facts.duty.cycle if step.duration_s > longest_s)
        return max((self.torque_nm.best or 0.0, *levels))

    def _nature(self) -> Nature:
        duty = self.facts.duty
        if duty.load:
            return Nature((duty.load,))
        if duty.application:
            return classified(self.catalog, duty.application)
        return Nature((), reason=phrase("the service factor goes by the nature of load: state load or application"))

    def _implied_load(self) -> tuple[str | None, Figure]:
        """The class that recurring overloads imply, and the figure that parts the classes."""
        duty = self.facts.duty
        if self.facts.overloads_per_hour(self._normal_nm) > 1:
            moderate = printed(self.catalog, "moderate_overload")
            return self.facts.load_class(self._normal_nm, moderate.value or float("inf")), moderate.or_at_best(1.0)
        are_unsized = not duty.peak_torque_nm and duty.peaks_per_hour > max(1, self.facts.starts_per_hour)
        return "moderate" if are_unsized and not duty.cycle else None, Figure(1.0)

    def _table(self, name: str, symbol: str) -> Lookup:
        return Lookup(self.catalog, name, "factor", phrase("service factor {symbol}", symbol=symbol))

    def _first_four(self) -> dict[str, Figure]:
        duty = self.facts.duty
        fs1 = self._table("time_factor", "fs1").up_to("hours_per_day", self.hours_per_day, load=self.load)
        # A heavier load has a lower fs2, but never a lower product.
        fs1, fs2 = (resting_on(factor.or_at_best(1.0), self._load_is_known) for factor in (fs1, self._fs2))
        is_braked = duty.prime_mover == "electric" and duty.brake_torque_nm and duty.start_method not in _SOFT_STARTS
        motor = "brake_motor" if is_braked else _MOTORS.get(duty.prime_mover, duty.prime_mover)
        peaks = ["peaks_per_hour"] if duty.peak_torque_nm or duty.is_stated("peaks_per_hour") else []
        return {
            "fs1": fs1.using("hours_per_day", *peaks),
            "fs2": fs2.using("starts_per_hour"),
            "fs3": self._table("motor_factor", "fs3").at(motor=motor).using("prime_mover"),
            "fs4": self._table("reliability_factor", "fs4").at(level=_LEVELS[duty.reliability]).using("reliability"),
        }

    def assumptions(self) -> Iterator[Assumption]:
        duty, load = self.facts.duty, CHOICES[self.load]
        if duty.cycle:
            text = phrase("The formulas for a load cycle are illegible in the catalog: the usual ones are used")
            yield Assumption(text)
        if duty.service_factor:
            return
        if self.nature.loads and self.load != self.nature.loads[-1]:
            text = phrase("Nature of load: {load}, since overloads recur", load=load)
            yield Assumption(text, "" if duty.peak_torque_nm or duty.cycle else "peak_torque_nm")
        elif len(self.nature.loads) > 1:
            text = phrase("Nature of load: {load}, the heavier of the two for this application", load=load)
            yield Assumption(text, "load")
        if duty.prime_mover == "combustion":
            yield Assumption(phrase("The engine is taken to have a single cylinder"), "prime_mover")
