"""Whether the motor, the input and the options that an order code names serve the duty."""

from collections.abc import Iterator

from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Check, Verdict
from gearcat.selection.applications import normal_name
from gearcat.selection.building import differing
from gearcat.selection.checks import at_most, consult, refused
from gearcat.selection.codes import compact
from gearcat.selection.lookup import Figure, worse_of
from gearcat.selection.motor import Motor
from gearcat.selection.rulebook import options_of
from gearcat.selection.spelling import OPEN
from gearcat.selection.standard.coding import Offer, Order, mains_hz
from gearcat.selection.standard.fitting import missing
from gearcat.selection.standard.units import Unit
from gearcat.selection.standard.vendor import Vendor

_SAME_MOTOR = 0.05  # by which a power in hp, or a rounded speed, misses that in the duty


def fitted_motor_kw(vendor: Vendor, unit: Unit, order: Order | None) -> Figure | None:
    motors = (
        (name for name in order.codes if order.rules.positions[name].is_motor and order.codes[name] != OPEN)
        if order
        else ()
    )
    return next((offer.power_kw for name in motors for offer in _offers(vendor, unit, order, name) or ()), None)


def checks(vendor: Vendor, unit: Unit, order: Order | None, motor: Motor) -> Iterator[Check]:
    duty = motor.facts.duty
    if fitted := motor.fitted_kw:
        if duty.motor_power_kw and fitted.value and abs(fitted.value / duty.motor_power_kw - 1) > _SAME_MOTOR:
            powers = {"wanted": quantity(duty.motor_power_kw, "kW"), "spelt": quantity(fitted.value, "kW")}
            reason = phrase("the duty asks for “{wanted}”, and this unit is “{spelt}”", **powers)
            yield refused("motor_power", reason).using("motor_power_kw")
        else:
            needed = motor.input_kw
            check = at_most("motor_power", needed, fitted, "kW", "P2 / η ≤ Pmot", f"{needed} ≤ {fitted}")
            yield check.using("motor_power_kw")
    else:
        yield from motor.checks()
    if unit.has_motor and duty.is_stated("input_speed_rpm") and unit.ratio:
        motor_rpm = unit.number("n1_rpm") or unit.ratio * (unit.output_speed_rpm(0) or 0)
        yield _motor_speed(abs(motor_rpm / duty.input_speed_rpm - 1) <= _SAME_MOTOR)
    for name in order.codes if order else ():
        yield from _part(vendor, unit, order, name, motor) if order else ()
    yield from vendor.book.checks(order.codes if order else {})
    if duty.options:
        yield _options(vendor, order, duty.options).using("options")


def _offers(vendor: Vendor, unit: Unit, order: Order | None, name: str) -> list[Offer] | None:
    """Those of the code that is written; all, while it is open."""
    offers = vendor.coding.offers(name, unit, order.codes) if vendor.coding and order else None
    return offers and [offer for offer in offers if order and order.codes[name] in (OPEN, offer.code)]


def _part(vendor: Vendor, unit: Unit, order: Order, name: str, motor: Motor) -> Iterator[Check]:
    position, duty = order.rules.positions[name], motor.facts.duty
    tables = (position.table, *position.needs)
    if (hertz := position.meaning_of(order.codes[name]).frequency_hz) and hertz != mains_hz(duty.input_speed_rpm):
        yield _motor_speed(False)
    if position.table == "ratings" or not any(
        "power_kw" in vendor.rules.tables[it].fields for it in tables if it in vendor.rules.tables
    ):
        return
    if (offers := _offers(vendor, unit, order, name)) is None:
        is_pair = vendor.rules.selection.input_unit in unit.labels
        absent = next(
            (table for table in tables if table not in vendor.catalog.tables), None if is_pair else tables[-1]
        )
        for_pair = phrase("the catalog does not say which input a pair of gear units takes: ask the vendor")
        yield consult("input", missing(position.title, absent).reason if absent else for_pair)
        return
    if not (powers := [offer.power_kw for offer in offers if offer.power_kw]):
        yield refused("input", phrase("{part}: the catalog lists none for this size and ratio", part=position.title))
        return
    if not any(offer.turns_at(duty.input_speed_rpm) for offer in offers):
        yield _motor_speed(False)
    installed, largest = motor.power_kw, worse_of(max, powers)
    if not position.is_motor or order.codes[name] == OPEN:
        yield at_most("input", installed, largest, "kW", "Pmot ≤ Pmax", f"{installed} ≤ {largest}")
    elif duty.motor and compact(duty.motor) == compact(order.codes[name]):
        yield Check("motor", Verdict.PASS, reason=order.codes[name]).using("motor")
    elif duty.motor:
        yield differing("motor", duty.motor, order.codes[name])


def _motor_speed(fits: bool) -> Check:
    if fits:
        return Check("input_speed", Verdict.PASS, reason=phrase("that of the unit's motor")).using("input_speed_rpm")
    return consult("input_speed", phrase("the unit's motor does not turn at the stated speed")).using("input_speed_rpm")


def _options(vendor: Vendor, order: Order | None, asked: tuple[str, ...]) -> Check:
    spelt = options_of(*vendor.traits(order))
    if not (lacking := [option for option in asked if normal_name(option) not in spelt]):
        return Check("options", Verdict.PASS, reason=phrase("the designation has them"))
    code = vendor.rules.code
    possible = (
        [*code.forms, *(it for position in code.positions.values() for it in position.codes.values())] if code else []
    )
    known = options_of(*possible)
    if coded := [option for option in lacking if normal_name(option) in known]:
        return refused("options", phrase("this unit does not have {options}", options=joined(coded, ", ")))
    return consult(
        "options", phrase("the catalog has no code for {options}: ask the vendor", options=joined(lacking, ", "))
    )
