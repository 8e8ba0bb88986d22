"""The corrected torque T = T1 · Ka · Ki · Ks · Kd ("Selection"). It depends on the duty alone."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from gearcat.schemas.bands import parse_band
from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import phrase
from gearcat.selection.lookup import Figure, Lookup, derive, unknown


def corrected_torque_nm(t1_nm: float, *factors: float) -> float:
    """T = T1 · Ka · Ki · Ks · Kd

    >>> round(corrected_torque_nm(300, 1.17, 1.2, 1.0, 1.01), 1)
    425.4
    """
    return t1_nm * math.prod(factors)


@dataclass(frozen=True)
class Demand:
    torque_nm: Figure
    at_least_nm: float  # with the mildest value that each unknown factor can have
    formula: str
    calculation: str
    terms: Mapping[str, Figure]

    @classmethod
    def of(cls, catalog: Catalog, duty: Duty) -> "Demand":
        if duty.service_factor:
            factors = {"SF": (Figure(duty.service_factor),) * 2}
        else:
            factors = {
                "Ka": _service_factor(catalog, duty),
                "Ki": _life_factor(catalog, duty),
                "Ks": _time_factor(catalog, duty),
                "Kd": _dynamic_factor(catalog, duty),
            }
        terms = {"T1": Figure(duty.torque_nm)} | {symbol: factor for symbol, (factor, _) in factors.items()}
        torque = derive(corrected_torque_nm, *terms.values())
        mildest = derive(corrected_torque_nm, terms["T1"], *(least for _, least in factors.values()))
        torque = replace(torque, sources=torque.sources + mildest.sources) if torque.value is None else torque
        return cls(torque, mildest.value or 0.0, " · ".join(terms), " · ".join(map(str, terms.values())), terms)


_Factor = tuple[Figure, Figure]  # the factor, and the least that it can be


def _service_factor(catalog: Catalog, duty: Duty) -> _Factor:
    if duty.load is None:
        reason = phrase("the vendor lists no applications: state load as uniform, moderate or heavy")
        return unknown(reason), Figure(1.0)
    factors = Lookup(catalog, "load_factor", "factor", phrase("service factor Ka"))
    return _with_least(factors.at(load=duty.load), factors, ())


def _life_factor(catalog: Catalog, duty: Duty) -> _Factor:
    return _rising(Lookup(catalog, "life_factor", "factor", phrase("service life factor Ki")), "life_h", duty.life_h)


def _time_factor(catalog: Catalog, duty: Duty) -> _Factor:
    if duty.load is None:
        return _service_factor(catalog, duty)
    factors = Lookup(catalog, "time_factor", "factor", phrase("working time factor Ks"))
    return _rising(factors, "hours_per_day", duty.hours_per_day, load=duty.load)


def _dynamic_factor(catalog: Catalog, duty: Duty) -> _Factor:
    factors = Lookup(catalog, "dynamic_factor", "factor", phrase("dynamic factor Kd"))
    rows = catalog.table("dynamic_factor").rows
    hours = _column(rows, "hours_per_day", duty.hours_per_day)
    milder = (
        row
        for row in rows
        if float(row.key["hours_per_day"]) <= hours
        and (band := parse_band(plain(row.key["starts_per_hour"])))
        and band.high <= duty.starts_per_hour
    )
    return _with_least(factors.in_band("starts_per_hour", duty.starts_per_hour, hours_per_day=hours), factors, milder)


def _rising(factors: Lookup, axis: str, value: float, **key: Value) -> _Factor:
    rows = factors.catalog.table(factors.table).where(**key)
    factor = factors.between(axis, _column(rows, axis, value), max, **key)
    return _with_least(factor, factors, (row for row in rows if float(row.key[axis]) <= value))


def _column(rows: Iterable[Row], axis: str, value: float) -> float:
    """A column holds up to its heading: 12 h a day take that of 16 h. Beyond the last, the value itself."""
    return min((point for row in rows if (point := float(row.key[axis])) >= value), default=value)


def _with_least(factor: Figure, factors: Lookup, milder: Iterable[Row]) -> _Factor:
    """An unknown factor is at least that of any milder duty, and at least 1."""
    if factor.value is not None:
        return factor, factor
    return factor, max((Figure(1.0), *map(factors.of, milder)), key=lambda figure: figure.value or 0.0)
