"""Torques, speeds and the thermal limit, in the order of the flowchart in catalog chapter 7.6.1.

Its inequalities are illegible in the source. Those below are our reading, which the vendor has not confirmed.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from operator import mul, truediv
from typing import Self

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.results import Check, Verdict
from gearcat.selection.checks import at_most
from gearcat.selection.lookup import Figure, Lookup, derive, unknown, worse_of
from gearcat.selection.stober_c.code import STAGES
from gearcat.selection.stober_c.factors import Factors
from gearcat.selection.stober_c.motion import Motion
from gearcat.selection.stober_c.units import range_of

THERMAL_ABOVE_PCT = 50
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


def thermal_factor(ath: float, ath_el: float, fb_temperature: float, n1m_rpm: float) -> float:
    """Kmot,th = 0.95 − ath / 1000 · athEL · fBT · (n1m* / 1000)³

    >>> round(thermal_factor(10, 1.1, 1.25, 2000), 6)
    0.84
    """
    return 0.95 - ath / 1000 * ath_el * fb_temperature * (n1m_rpm / 1000) ** 3


def efficiency(catalog: Catalog, stages: str) -> Figure:
    """The lower one while the stages are open."""
    efficiencies = Lookup(catalog, "efficiency", "efficiency", phrase("efficiency"))
    return worse_of(min, [efficiencies.at(stages=count) for count in ([stages] if stages in STAGES else STAGES)])


@dataclass(frozen=True)
class Drive:
    """One duty on one row of the selection table."""

    catalog: Catalog
    duty: Duty
    motion: Motion
    factors: Factors
    rated: Rated
    stages: str

    def work_through(self) -> tuple[tuple[Check, ...], dict[str, float | None]]:
        motion, factors, rated = self.motion, self.factors, self.rated
        n1m = derive(lambda i: motion.n2m_rpm * i, rated.i)
        n1max = derive(lambda i: motion.n2max_rpm * i, rated.i)
        k = derive(thermal_factor, rated.ath, factors.ath_el.figure, factors.fb_temperature.figure, n1m)
        checks = (
            self._equivalent_torque(),
            self._acceleration_torque(),
            self._speed("input_speed", "n2m* · i ≤ n1maxDB / fBT", motion.n2m_rpm, n1m, rated.n1max_db),
            self._speed("peak_input_speed", "n2max* · i ≤ n1maxZB / fBT", motion.n2max_rpm, n1max, rated.n1max_zb),
            *self._emergency_torque(),
            *([self._thermal(n1m, k)] if motion.ed_pct > THERMAL_ABOVE_PCT else self._motor()),
        )
        figures = {
            "M2acc*": motion.m2acc, "i": rated.i, "n1m*": n1m, "n1max*": n1max, "M2N": rated.m2n, "S": rated.s,
            "fBop": factors.fb_op, "fBt": factors.fb_t, "fBT": factors.fb_temperature.figure,
            "athEL": factors.ath_el.figure, "Kmot,th": k,
        }  # fmt: skip
        workings = {
            "n2m*": motion.n2m_rpm, "n2max*": motion.n2max_rpm, "M2eff*": motion.m2eff_nm, "M2eq*": motion.m2eq_nm,
            "ED": motion.ed_pct, "M2NOT*": next((c.required for c in checks if c.id == "emergency_torque"), None),
        }  # fmt: skip
        return checks, workings | {symbol: figure.value for symbol, figure in figures.items()}

    def _equivalent_torque(self) -> Check:
        factors, rated, m2eq = self.factors, self.rated, Figure(self.motion.m2eq_nm)
        if self.duty.service_factor:
            symbols, numbers = "fB", str(factors.service.figure)
        else:
            symbols, numbers = "(fBop · fBt)", f"({factors.fb_op} · {factors.fb_t})"
        allowed = derive(truediv, rated.capacity, factors.service.figure)
        calculation = f"{m2eq} ≤ {rated.m2n} · {rated.s} / {numbers}"
        check = at_most("torque", m2eq, allowed, "Nm", f"M2eq* ≤ M2N · S / {symbols}", calculation)
        return _or_beyond(check, m2eq, derive(truediv, rated.capacity, factors.service.least))

    def _acceleration_torque(self) -> Check:
        required, allowed, least = self.motion.m2acc, self.rated.m2acc, self.motion.least_m2acc_nm
        calculation = f"{required} ≤ {allowed}"
        return at_most("acceleration_torque", required, allowed, "Nm", "M2acc* ≤ M2acc", calculation, at_least=least)

    def _speed(self, check_id: str, formula: str, n2_rpm: float, n1: Figure, limit: Figure) -> Check:
        fb = self.factors.fb_temperature
        calculation = f"{quantity(n2_rpm)} · {self.rated.i} ≤ {limit} / {fb.figure}"
        check = at_most(check_id, n1, derive(truediv, limit, fb.figure), "rpm", formula, calculation)
        return _or_beyond(check, n1, derive(truediv, limit, fb.least))

    def _emergency_torque(self) -> Iterator[Check]:
        """The stated torque, or what the motor's brake can put on the output if that is more."""
        stated, brake, i = self.duty.emergency_torque_nm or 0.0, self.duty.brake_torque_nm, self.rated.i
        if brake:
            eta = efficiency(self.catalog, self.stages)
            required = derive(lambda i, eta: max(stated, brake * i / eta), i, eta)
            symbols, numbers = "MB · i / η", f"{quantity(brake)} · {i} / {eta}"
            if stated:
                symbols, numbers = f"max(M2NOT*; {symbols})", f"max({quantity(stated)}; {numbers})"
        elif stated:
            required, symbols, numbers = Figure(stated), "M2NOT*", quantity(stated)
        else:
            return
        allowed, least = self.rated.m2not, max(stated, (brake or 0) * (i.value or 0))
        yield at_most(
            "emergency_torque", required, allowed, "Nm", f"{symbols} ≤ M2NOT", f"{numbers} ≤ {allowed}", least
        )

    def _thermal(self, n1m: Figure, k: Figure) -> Check:
        rated, ath_el, fb = self.rated, self.factors.ath_el, self.factors.fb_temperature
        m2eff, mop = Figure(self.motion.m2eff_nm), Figure(self.duty.motor_torque_nm)
        if mop.value is None:
            mop = unknown(phrase("the motor's torque Mop is read from its characteristic curve: state motor_torque_nm"))

        def limit(k: Figure) -> Figure:
            # At Kmot,th ≤ 0 the unit overheats without any load, whatever the motor.
            if k.value is not None and k.value <= 0:
                return Figure(0.0, k.sources)
            return derive(lambda mop, i, k: mop * i * k, mop, rated.i, k)

        formula = "M2eff* ≤ Mop · i · (0.95 − ath / 1000 · athEL · fBT · (n1m* / 1000)³)"
        losses = f"{rated.ath} / 1000 · {ath_el.figure} · {fb.figure} · ({n1m} / 1000)³"
        check = at_most("thermal", m2eff, limit(k), "Nm", formula, f"{m2eff} ≤ {mop} · {rated.i} · (0.95 − {losses})")
        best_k = derive(thermal_factor, rated.ath, ath_el.least, fb.least, n1m)
        return _or_beyond(check, m2eff, limit(Figure(0.95) if best_k.value is None else best_k))

    def _motor(self) -> Iterator[Check]:
        """Where the thermal limit does not apply, a motor that is too weak for the effective torque still fails."""
        if mop_nm := self.duty.motor_torque_nm:
            m2eff, i, eta = Figure(self.motion.m2eff_nm), self.rated.i, efficiency(self.catalog, self.stages)
            if not self.duty.cycle:
                m2eff = Figure(self.motion.m2eff_nm * (self.motion.ed_pct / 100) ** 0.5)
            allowed = derive(lambda i, eta: mop_nm * i * eta, i, eta)
            calculation = f"{m2eff} ≤ {quantity(mop_nm)} · {i} · {eta}"
            yield at_most("motor_power", m2eff, allowed, "Nm", "M2eff* ≤ Mop · i · η", calculation)


def _or_beyond(check: Check, required: Figure, ceiling: Figure) -> Check:
    """Fails an unverified check whose load exceeds the most that any value of the unknown factor would allow."""
    if check.verdict is Verdict.UNVERIFIED and ceiling.value is not None:
        bounded = at_most(check.id, required, ceiling, check.unit, check.formula, check.calculation)
        if bounded.verdict is Verdict.FAIL:
            return replace(bounded, reason=phrase("{comparison}, under any factor", comparison=bounded.reason))
    return check
