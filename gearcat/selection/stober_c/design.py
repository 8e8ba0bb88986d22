"""What the duty asks of the design, against what catalog chapters 7.5 and 7.6.4 offer."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Self

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES
from gearcat.schemas.phrases import joined, phrase
from gearcat.schemas.results import Check, Verdict, worst
from gearcat.selection.checks import consult, refused
from gearcat.selection.codes import compact
from gearcat.selection.limits import limit
from gearcat.selection.lookup import Figure
from gearcat.selection.spelling import OPEN
from gearcat.selection.stober_c import code
from gearcat.selection.stober_c.units import printed_housing

_ROTATION = {"2": "same", "3": "reverse"}
_PLUG = re.compile(r"PLUG(?:CONNECTORS?)?(?:POSITION)?(?:AT)?(0|90|180|270)(?:DEG(?:REES)?)?")
_TANK = re.compile(r"(?:OIL)?(?:EXPANSION)?TANK")
_PLAIN_SHAFT = re.compile(r"(?:SOLID)?(?:SHAFT)?(?:WITHOUT|NO)(?:FEATHER)?KEY|(?:PLAIN|SMOOTH|KEYLESS)SHAFT")
_MOTOR_OPTIONS = {"BRAKE": phrase("brake"), "IP66": "IP66"}


@dataclass(frozen=True)
class Wishes:
    """The duty's fixing, motor and options, in the vendor's terms."""

    housing: str | None  # None if any will do
    motor: str | None
    plug_deg: int | None
    tank: bool
    plain_shaft: bool
    motor_options: tuple[str, ...]
    others: tuple[str, ...]  # not understood, or at odds with an earlier option

    @classmethod
    def of(cls, duty: Duty) -> Self:
        housing, plug_deg, tank, plain_shaft, motor_options, others = None, None, False, False, [], []
        for option in duty.options:
            word = re.sub(r"[\W_]", "", option.upper())
            named = code.HOUSING_WORDS.get(word, word.removeprefix("HOUSING"))
            if named in code.HOUSINGS and housing in (None, named):
                housing = named
            elif (plug := _PLUG.fullmatch(word)) and plug_deg in (None, int(plug[1])):
                plug_deg = int(plug[1])
            elif _TANK.fullmatch(word):
                tank = True
            elif _PLAIN_SHAFT.fullmatch(word):
                plain_shaft = True
            elif word in _MOTOR_OPTIONS:
                motor_options.append(_MOTOR_OPTIONS[word])
            else:
                others.append(option)
        if duty.brake_torque_nm:
            motor_options.append(_MOTOR_OPTIONS["BRAKE"])
        motor = compact(duty.motor) if duty.motor else None
        return cls(housing, motor, plug_deg, tank, plain_shaft, tuple(dict.fromkeys(motor_options)), tuple(others))


def design_checks(catalog: Catalog, duty: Duty, wishes: Wishes, fields: Mapping[str, Value]) -> Iterator[Check]:
    yield from _fixing(catalog, wishes, fields)
    if wishes.motor and fields["variant"] == OPEN:
        reason = phrase("the vendor must be consulted on motor {motor}", motor=wishes.motor)
        yield consult("motor", reason).using("motor")
    elif wishes.motor:
        verdict = Verdict.PASS if fields["variant"] == wishes.motor else Verdict.FAIL
        yield Check("motor", verdict, reason=phrase("the duty asks for motor {motor}", motor=wishes.motor)).using(
            "motor"
        )
    if duty.motor_cooling == "forced" and code.BOOK.build(fields).cooling:
        yield consult("cooling", phrase("this motor has no forced ventilation"))
    if duty.direction and fields["stages"] == OPEN:
        reason = phrase("two stages keep the direction and three reverse it; the stages are open")
        yield consult("direction", reason).using("direction")
    elif duty.direction:
        rotation = _ROTATION[str(fields["stages"])]
        verdict = Verdict.PASS if rotation == duty.direction else Verdict.FAIL
        reason = phrase("rotation against the motor: {direction}", direction=CHOICES[rotation])
        yield Check("direction", verdict, reason=reason).using("direction")
    if duty.options:
        findings = list(_options(catalog, wishes, fields)) or [(Verdict.PASS, phrase("they go with the order"))]
        verdict = worst(found for found, _ in findings)
        reasons = joined(reason for found, reason in findings if found is verdict)
        yield Check("options", verdict, reason=reasons).using("options")


def _fixing(catalog: Catalog, wishes: Wishes, fields: Mapping[str, Value]) -> Iterator[Check]:
    size, housing = str(fields["size"]), str(fields["housing"])
    if wishes.housing not in (None, housing):
        yield refused("fixing", phrase("the duty asks for housing {housing}", housing=wishes.housing or ""))
    elif (printed := printed_housing(catalog, size, housing)) != "yes":
        reason = phrase("the catalog does not confirm housing {housing} for size {size}", housing=housing, size=size)
        yield refused("fixing", reason) if printed else consult("fixing", reason)


def option_rule(catalog: Catalog, column: str) -> Figure:
    return limit(catalog, column, phrase("limit for this option"))


def _options(catalog: Catalog, wishes: Wishes, fields: Mapping[str, Value]) -> Iterator[tuple[Verdict, str]]:
    if wishes.tank:
        fits = tank_fits(catalog, fields)
        listed = joined((f"{row.key['type']} {row.key['motor']}" for row in catalog.table("oil_tank").rows), ", ")
        verdict = Verdict.UNVERIFIED if fits is None else Verdict.PASS if fits else Verdict.FAIL
        yield verdict, phrase("the oil expansion tank is made for {types}", types=listed or OPEN)
    if wishes.tank and wishes.plug_deg is not None:
        if (barred := option_rule(catalog, "tank_barred_plug_deg")).value is None:
            yield Verdict.UNVERIFIED, barred.reason
        elif barred.value == wishes.plug_deg:
            yield (
                Verdict.FAIL,
                phrase("the oil expansion tank cannot be used with the plug at {deg}°", deg=barred.value),
            )
    if wishes.plain_shaft:
        if (first := option_rule(catalog, "plain_shaft_on_request_from")).value is None:
            yield Verdict.UNVERIFIED, first.reason
        elif int(str(fields["size"])[1:]) >= first.value:
            yield Verdict.UNVERIFIED, phrase("a shaft without key is made only on request in this size")
    for option in wishes.others:
        yield Verdict.UNVERIFIED, phrase("the vendor must be consulted on the option '{option}'", option=option)


def tank_rows(catalog: Catalog, fields: Mapping[str, Value]) -> list[Row]:
    """The tanks of chapter 7.3.5 that fit this unit, or may fit it while its stages or motor are open."""
    unit_type, motor = code.type_of(fields).rstrip(OPEN), str(fields["variant"]).rstrip(OPEN)[:3]
    rows = catalog.table("oil_tank").rows
    return [
        row for row in rows if str(row.key["type"]).startswith(unit_type) and str(row.key["motor"]).startswith(motor)
    ]


def tank_fits(catalog: Catalog, fields: Mapping[str, Value]) -> bool | None:
    if not catalog.table("oil_tank").rows:
        return None
    if not tank_rows(catalog, fields):
        return False
    return None if OPEN in (fields["stages"], fields["variant"]) else True
