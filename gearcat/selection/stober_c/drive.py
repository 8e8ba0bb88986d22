"""Torques, speeds and the thermal limit, in the order of the flowchart in catalog chapter 7.6.1.

Its inequalities are illegible in the source. Those below are our reading, which the vendor has not confirmed.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from operator import mul, truediv
from typing import Self

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.duty import NM_RPM_PER_KW
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Check
from gearcat.selection.checks import at_most, or_consult
from gearcat.selection.facts import Facts
from gearcat.selection.limits import limit
from gearcat.selection.lookup import Figure, Lookup, derive, product, resting_on, unknown, worse_of
from gearcat.selection.motor import Motor
from gearcat.selection.stober_c.code import STAGES
from gearcat.selection.stober_c.factors import Factors
from gearcat.selection.stober_c.motion import Motion
from gearcat.selection.stober_c.units import range_of

OWN_MOTOR = phrase("a geared motor comes with its own electric motor")
_NO_MOP = unknown(phrase("the motor's torque Mop is read from its characteristic curve: state motor_torque_nm"))
NO_RATINGS = unknown(phrase("the store has no ratings for this unit: import the vendor's selection table"))
COLUMNS = {
    "ratio": phrase("ratio i"),
    "torque_nm": phrase("nominal torque M2N"),
    "service_factor": phrase("load value S"),
    "acceleration_torque_nm": phrase("acceleration torque M2acc"),
    "emergency_torque_nm": phrase("emergency torque M2NOT"),
    "n1_max_continuous_rpm": phrase("continuous speed limit n1maxDB"),
    "n1_max_cyclic_rpm": phrase("cyclic speed limit n1maxZB"),
    "thermal_parameter": phrase("thermal parameter ath"),
}


@dataclass(frozen=True)
class Rated:
    """A row of the selection table, in the order of COLUMNS."""

    i: Figure
    m2n: Figure
    s: Figure
    m2acc: Figure
    m2not: Figure
    n1max_db: Figure
    n1max_zb: Figure
    ath: Figure

    @classmethod
    def of(cls, catalog: Catalog, row: Row | None) -> Self:
        if row is None:
            return cls(*[NO_RATINGS] * len(COLUMNS))
        rated = cls(*(Lookup(catalog, "ratings", column, title).of(row) for column, title in COLUMNS.items()))
        # A sheet without any S gives the torque that the gear unit may carry.
        return rated if range_of(catalog).has_service_factors else replace(rated, s=Figure(1.0))

    @property
    def capacity(self) -> Figure:
        """M2N · S in Nm"""
        return derive(mul, self.m2n, self.s)


def thermal_factor(base: float, ath: float, ath_el: float, fb_temperature: float, n1m_rpm: float) -> float:
    """Kmot,th = base − ath / 1000 · athEL · fBT · (n1m* / 1000)³

    >>> round(thermal_factor(0.95, 10, 1.1, 1.25, 2000), 6)
    0.84
    """
    return base - ath / 1000 * ath_el * fb_temperature * (n1m_rpm / 1000) ** 3


def efficiency(catalog: Catalog, stages: str) -> Figure:
    """The lower one while the stages are open."""
    efficiencies = Lookup(catalog, "efficiency", "efficiency", phrase("efficiency"))
    counts = [stages] if stages in STAGES else STAGES
    return worse_of(min, [efficiencies.at(stages=count) for count in counts]).or_at_best(1.0)


@dataclass(frozen=True)
class Drive:
    """One duty on one row of the selection table."""

    catalog: Catalog
    facts: Facts
    motion: Motion
    factors: Factors
    rated: Rated
    eta: Figure
    cooling: str

    def work_through(self) -> tuple[tuple[Check, ...], dict[str, float | None]]:
        motion, factors, rated = self.motion, self.factors, self.rated
        fb = factors.fb_temperature[self.cooling]
        # 1. The size, by the equivalent and the acceleration torque
        m2acc = f"{motion.m2acc} ≤ {rated.m2acc}"
        checks = [
            self._equivalent_torque(),
            at_most("acceleration_torque", motion.m2acc, rated.m2acc, "Nm", "M2acc* ≤ M2acc", m2acc),
            *self._start(),
        ]
        # 2. The ratio, by the mean and the highest input speed
        n1m, n1max = product(motion.n2m_hot, rated.i), product(motion.n2max, rated.i)
        for check_id, formula, n2, n1, highest in (
            ("input_speed", "n2m* · i ≤ n1maxDB / fBT", motion.n2m_hot, n1m, rated.n1max_db),
            ("peak_input_speed", "n2max* · i ≤ n1maxZB / fBT", motion.n2max, n1max, rated.n1max_zb),
        ):
            calculation = f"{n2} · {rated.i} ≤ {highest} / {fb}"
            checks.append(at_most(check_id, n1, derive(truediv, highest, fb), "rpm", formula, calculation))
        # 3. The emergency stop
        checks += self._emergency_torque()
        # 4. The motor. The thermal limit, where it applies, is the stricter test of its torque.
        base = limit(self.catalog, "thermal_base", phrase("constant of the thermal limit")).or_at_best(1.0)
        k = derive(thermal_factor, base, rated.ath.or_at_best(0), factors.ath_el, fb.or_at_best(0), n1m)
        above = limit(self.catalog, "thermal_above_pct", phrase("share under load from which heat is checked"))
        is_hot = motion.ed_pct >= 100 or (above.value is not None and motion.ed_pct > above.value)
        heat = self._thermal(base, fb, n1m, k) if is_hot else self._motor_torque(above.or_at_best(100))
        checks += (heat.using("duty_percent", "motor_torque_nm"), *self._stated_motor())
        figures = {
            "n2m*": motion.n2m, "n2max*": motion.n2max, "M2eff*": motion.m2eff, "M2eq*": motion.m2eq,
            "M2acc*": motion.m2acc, "i": rated.i, "n1m*": n1m, "n1max*": n1max, "M2N": rated.m2n, "S": rated.s,
            "fBop": factors.fb_op, "fBt": factors.fb_t, "fBT": fb, "athEL": factors.ath_el, "Kmot,th": k,
        }  # fmt: skip
        m2not = next((check.required for check in checks if check.id == "emergency_torque"), None)
        workings = {symbol: figure.value for symbol, figure in figures.items()}
        return tuple(checks), workings | {"ED": motion.ed_pct, "M2NOT*": m2not}

    def _fitted_motor(self, output_speed_rpm: float) -> Motor:
        """The unit's own motor, which gives M2N, with its power at this speed."""
        power_kw = derive(lambda m2n, eta: m2n * output_speed_rpm / NM_RPM_PER_KW / eta, self.rated.m2n, self.eta)
        return Motor(self.facts, self.eta, power_kw)

    def _equivalent_torque(self) -> Check:
        factors, rated, m2eq, service = self.factors, self.rated, self.motion.m2eq, self.factors.service
        if self.facts.service_factor:
            symbols, numbers = "fB", str(service)
        else:
            symbols, numbers = "(fBop · fBt)", f"({factors.fb_op} · {factors.fb_t})"
        if self.facts.service_factor_basis and (basis := self._fitted_motor(self.facts.speed_rpm).basis):
            service, symbols, numbers = product(service, basis), f"{symbols} / (Pmot / P2)", f"{numbers} / {basis}"
        allowed, calculation = derive(truediv, rated.capacity, service), f"{m2eq} ≤ {rated.m2n} · {rated.s} / {numbers}"
        return at_most("torque", m2eq, allowed, "Nm", f"M2eq* ≤ M2N · S / {symbols}", calculation)

    def _start(self) -> Iterator[Check]:
        """A servo motor gives the torque that the motion takes, unless the duty states a harder start."""
        duty, rated = self.facts.duty, self.rated
        if duty.start_factor or "motor_start_torque_nm" in duty.answers:
            # `Motor` takes the rated torque from the power at the duty's input speed.
            factor = self._fitted_motor(duty.input_speed_rpm / (rated.i.value or 1)).stated_start_factor
            if factor:
                factor = replace(factor, uses=frozenset(("start_factor",)))
                formula, calculation = "MA / MN · M2N ≤ M2acc", f"{factor} · {rated.m2n} ≤ {rated.m2acc}"
                yield at_most("start", product(factor, rated.m2n), rated.m2acc, "Nm", formula, calculation)

    def _emergency_torque(self) -> Iterator[Check]:
        """The stated torque, or what the motor's brake can put on the output if that is more."""
        stated, brake, i = self.facts.duty.emergency_torque_nm or 0.0, self.facts.duty.brake_torque_nm, self.rated.i
        if brake:
            required = derive(lambda i, eta: max(stated, brake * i / eta), i, self.eta).or_at_best(stated)
            symbols, numbers = "MB · i / η", f"{quantity(brake)} · {i} / {self.eta}"
            if stated:
                symbols, numbers = f"max(M2NOT*; {symbols})", f"max({quantity(stated)}; {numbers})"
        elif stated:
            required, symbols, numbers = Figure(stated), "M2NOT*", quantity(stated)
        else:
            return
        required, allowed = required.using("emergency_torque_nm", "brake_torque_nm"), self.rated.m2not
        yield at_most("emergency_torque", required, allowed, "Nm", f"{symbols} ≤ M2NOT", f"{numbers} ≤ {allowed}")

    @property
    def _mop(self) -> Figure:
        return Figure(self.facts.duty.motor_torque_nm) if self.facts.duty.motor_torque_nm else _NO_MOP

    def _thermal(self, base: Figure, fb: Figure, n1m: Figure, k: Figure) -> Check:
        m2eff, mop, i = self.motion.m2eff, self._mop, self.rated.i
        # At Kmot,th ≤ 0 the unit overheats without any load, whatever the motor.
        allowed = derive(lambda _: 0.0, k) if k.best is not None and k.best <= 0 else product(mop, i, k)
        formula = f"M2eff* ≤ Mop · i · ({base} − ath / 1000 · athEL · fBT · (n1m* / 1000)³)"
        losses = f"{self.rated.ath} / 1000 · {self.factors.ath_el} · {fb} · ({n1m} / 1000)³"
        return at_most("thermal", m2eff, allowed, "Nm", formula, f"{m2eff} ≤ {mop} · {i} · ({base} − {losses})")

    def _motor_torque(self, thermal_above: Figure) -> Check:
        """Where the thermal limit does not apply, the motor must still give the effective torque."""
        share = 1.0 if self.facts.duty.cycle else self.motion.ed_pct / 100
        m2eff, mop, i = derive(lambda nm: nm * share**0.5, self.motion.m2eff), self._mop, self.rated.i
        allowed, calculation = resting_on(product(mop, i, self.eta), thermal_above), f"{mop} · {i} · {self.eta}"
        return at_most("motor_power", m2eff, allowed, "Nm", "M2eff* ≤ Mop · i · η", f"{m2eff} ≤ {calculation}")

    def _stated_motor(self) -> Iterator[Check]:
        """A stated power must carry the effective load, which a servo motor may exceed at times, and suit the gears."""
        if not self.facts.duty.motor_power_kw:
            return
        motion, installed, eta = self.motion, self.facts.figure("motor_power_kw"), self.eta
        needed = derive(lambda nm, rpm, eta: nm * rpm / NM_RPM_PER_KW / eta, motion.m2eff, motion.n2m_hot, eta)
        yield at_most("motor_power", needed, installed, "kW", "P2 / η ≤ Pmot", f"{needed} ≤ {installed}")
        borne = derive(lambda nm, rpm, eta: nm * rpm / NM_RPM_PER_KW / eta, self.rated.capacity, motion.n2max, eta)
        formula = "Pmot ≤ M2N · S · n2max* / (9550 · η)"
        yield or_consult(at_most("motor", installed, borne, "kW", formula, f"{installed} ≤ {borne}"), OWN_MOTOR)
