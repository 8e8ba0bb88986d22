"""Seeded ratings that obey the laws. Printing a figure records it, so page and truth cannot drift apart."""

import math
import random
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

UNITS = {
    "Nm": 1, "kNm": 1000, "daNm": 10, "kgfm": 9.80665, "kgfcm": 0.0980665, "lbin": 0.112985, "klbin": 112.985,
    "lbft": 1.355818, "kW": 1, "W": 0.001, "hp": 0.7457, "N": 1, "kN": 1000, "daN": 10, "kgf": 9.80665,
    "lbf": 4.448222, "kg": 1, "lb": 0.453592, "": 1,
}  # fmt: skip
R20 = (1, 1.12, 1.25, 1.4, 1.6, 1.8, 2, 2.24, 2.5, 2.8, 3.15, 3.55, 4, 4.5, 5, 5.6, 6.3, 7.1, 8, 9)
WORM_RATIOS = (7.5, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100)


def rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def steps(first: float, last: float, every: int = 1) -> list[float]:
    """The preferred numbers that nominal ratios follow."""
    series = [rounded(step * 10**power, 3) for power in range(4) for step in R20]
    return [ratio for ratio in series if first <= ratio <= last][::every]


@dataclass(frozen=True)
class Figure:
    value: float  # in the unit of the ratings sheet
    text: str = ""  # as printed
    tolerance: float = 1e-6


@dataclass
class Rating:
    """A gear unit at one ratio and speed. The short methods give a figure's text and enter it into `printed`."""

    book: "Book"
    size: str
    nominal: float
    exact: float
    n1_rpm: float
    torque_nm: float
    efficiency: float
    radial_load_n: float
    service_factor: float = 1
    printed: dict[str, list[Figure]] = field(default_factory=dict)
    misprint: str = ""
    is_capped: bool = False  # its printed power is the input shaft's limit, and less than the torque implies

    @property
    def n2_rpm(self) -> float:
        return self.n1_rpm / self.exact

    @property
    def output_kw(self) -> float:
        return self.torque_nm * self.n2_rpm / 9550

    @property
    def input_kw(self) -> float:
        return self.output_kw / self.efficiency

    def put(self, column: str, value: float, unit: str = "", digits: int = 3, places: int | None = None) -> str:
        converted = value / UNITS[unit]
        converted = rounded(converted, digits) if places is None else round(converted, places)
        text = self.book.number(converted, 9, places)
        figure = Figure(converted * UNITS[unit], text, 1e-6 if UNITS[unit] == 1 else 0.006)
        self.printed.setdefault(column, []).append(figure)
        return text

    def n2_coarse(self) -> str:
        """Whole from 10 rpm up, and two digits below."""
        return self.n2(places=sum(self.n2_rpm < limit for limit in (9.95, 0.995)))

    def i(self, places: int | None = None) -> str:
        return self.put("ratio", self.exact, "", 6, places)

    def i_n(self) -> str:
        return self.put("ratio", self.nominal, "", 6)

    def n1(self) -> str:
        return self.put("n1_rpm", self.n1_rpm, "", 4)

    def n2(self, nominal: bool = False, places: int | None = None) -> str:
        speed = self.n1_rpm / (self.nominal if nominal else self.exact)
        return self.put("n2_rpm", speed, places=int(speed < 20) if places is None else places)

    def m2(self, unit: str = "Nm", digits: int = 3, places: int | None = None) -> str:
        return self.put("torque_nm", self.torque_nm, unit, digits, places)

    def m2_misprinted(self, factor: float, unit: str = "Nm") -> str:
        self.misprint = self.book.number(self.torque_nm * factor / UNITS[unit])
        self.printed.setdefault("torque_nm", [Figure(self.torque_nm, "", 0.02)])  # a sound repair is not wrong
        return self.misprint

    def p1(self, unit: str = "kW", digits: int = 3, places: int | None = None) -> str:
        return self.put("power_kw", self.input_kw, unit, digits, places)

    def p1_capped(self, limit_kw: float) -> str:
        self.is_capped = True
        return self.put("power_kw", limit_kw, places=2)

    def p2(self, unit: str = "kW", digits: int = 3, places: int | None = None) -> str:
        return self.put("power_kw", self.output_kw, unit, digits, places)

    def fs(self, places: int = 1) -> str:
        return self.put("service_factor", self.service_factor, places=places)

    def fr(self, unit: str = "N") -> str:
        return self.put("radial_load_n", self.radial_load_n, unit)

    def mass(self, kg: float, unit: str = "kg") -> str:
        return self.put("mass_kg", kg, unit)

    def twin(self, size: str) -> "Rating":
        """Another unit that the same printed row serves."""
        return self.book.enter(replace(self, size=size, printed={name: [*f] for name, f in self.printed.items()}))

    def at(self, n1_rpm: float, gain: float = 0) -> "Rating":
        """The same unit at another speed; with a `gain` it carries more when slower."""
        torque = rounded(self.torque_nm * (self.n1_rpm / n1_rpm) ** gain, 3)
        return self.book.enter(replace(self, n1_rpm=n1_rpm, torque_nm=torque, printed={}))


class Book:
    """One vendor's figures and way of writing numbers."""

    def __init__(self, seed: str, decimal: str = ".", thousands: str = "") -> None:
        self.random = random.Random(seed)
        self._signs = {ord("."): decimal, ord(","): thousands}
        self._ratings: list[Rating] = []

    @property
    def truth(self) -> list[Rating]:
        return [rating for rating in self._ratings if "torque_nm" in rating.printed]

    @property
    def powers_only(self) -> list[Rating]:
        """Further speeds, for which the page gives a power and no torque."""
        return [r for r in self._ratings if "torque_nm" not in r.printed and {"ratio", "power_kw"} <= r.printed.keys()]

    def enter(self, rating: Rating) -> Rating:
        self._ratings.append(rating)
        return rating

    def heading_n1(self, n1_rpm: float) -> str:
        """An input speed that a heading gives for all ratings at it so far."""
        for rating in self._ratings:
            if rating.n1_rpm == n1_rpm:
                rating.n1()
        return self.number(n1_rpm, 4)

    def number(self, value: float, digits: int = 3, places: int | None = None) -> str:
        text = f"{rounded(value, digits):,.5f}".rstrip("0").rstrip(".") if places is None else f"{value:,.{places}f}"
        return text.translate(self._signs)

    def about(self, value: float, digits: int = 3, places: int | None = None) -> str:
        """A figure that is no rating."""
        return self.number(value * self.random.uniform(0.93, 1.07), digits, places)

    def gears(
        self,
        size: str,
        torque_nm: float,
        ratios: Iterable[float],
        n1_rpm: float = 1400,
        *,
        spread: float = 0.035,
        loss: float = 0.02,
        flat: bool = False,
    ) -> list[Rating]:
        """Exact ratios lie within `spread` of the nominal ones, and each stage loses `loss`."""
        ratings = []
        for nominal in ratios:
            exact = round(nominal * (1 + self.random.uniform(-spread, spread)), 3 if nominal < 100 else 1)
            share = 1 if flat else min(1, 0.62 + 0.12 * math.log(nominal)) * self.random.uniform(0.9, 1.04)
            stages = 1 + sum(nominal > limit for limit in (6, 30, 180))
            radial_n = 150 * torque_nm**0.55 * min(nominal, 60) ** 0.22
            torque = rounded(torque_nm * share, 2 if torque_nm < 100 else 3)
            ratings.append(Rating(self, size, nominal, exact, n1_rpm, torque, (1 - loss) ** stages, radial_n))
        return [self.enter(rating) for rating in ratings]

    def worms(
        self, size: str, torque_nm: float, ratios: Iterable[float] = WORM_RATIOS, n1_rpm: float = 1400
    ) -> list[Rating]:
        ratings = self.gears(size, torque_nm, ratios, n1_rpm, spread=0)
        for rating in ratings:
            rating.efficiency = round(1 / (1.06 + rating.exact * 0.02 * torque_nm**-0.17), 2)
            rating.torque_nm = round(torque_nm * (1.05 - 0.2 * abs(math.log(rating.exact / 30))))
        return ratings

    def motored(self, units: Iterable[Rating], motor_kw: float, n1_rpm: float) -> list[Rating]:
        """The units that suit a motor, slowest first, with the torque that the motor gives them."""
        ratings = []
        for unit in units:
            torque = motor_kw * unit.efficiency * 9550 * unit.exact / n1_rpm
            if 0.8 <= (factor := unit.torque_nm / torque) <= 3:
                motored = replace(unit, n1_rpm=n1_rpm, torque_nm=torque, service_factor=factor, printed={})
                ratings.append(self.enter(motored))
        return sorted(ratings, key=lambda rating: rating.n2_rpm)
