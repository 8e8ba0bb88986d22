"""Holds the build that would be ordered against the one that the duty asks for."""

from collections.abc import Iterator

from gearcat.schemas.builds import Build
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import CHOICES
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Check
from gearcat.selection.checks import refused
from gearcat.selection.facts import Facts

POSITIONS = ("layout", "shaft", "fixing", "motor_connection", "mounting")


def matching(asked: Build, built: Build) -> set[str]:
    """The positions that need no further check. A backstop and ATEX do, since the vendor has rules for them."""
    names = {name for name in POSITIONS if getattr(built, name) and getattr(asked, name) == getattr(built, name)}
    return names | ({"cooling"} if built.cooling else set())


def refusals(facts: Facts, asked: Build, built: Build) -> Iterator[Check]:
    """`asked` has its mounting in the vendor's code."""
    for name in POSITIONS:
        wanted, spelt = getattr(asked, name), getattr(built, name)
        if wanted and spelt and wanted != spelt:
            yield differing(name, wanted, spelt)
    if not is_allowed(built.cooling, facts.duty):
        reason = phrase("the duty does not allow the cooling that the designation names")
        yield refused("cooling", reason).using("cooling")
    if (asked.backstop or built.backstop) and facts.turns_both_ways:
        yield refused("backstop", phrase("a drive that turns both ways cannot have a backstop")).using("backstop")
    elif asked.backstop and built.backstop in ("", "cw", "ccw") and built.backstop != asked.backstop:
        yield differing("backstop", asked.backstop, built.backstop or False)
    if asked.atex and built.atex == "":
        yield differing("atex", True, False)
    if facts.duty.output_drive == "shaft_mounted" and built.shaft == "solid":
        yield refused("shaft", phrase("a shaft-mounted unit needs a hollow shaft")).using("shaft")


def is_allowed(cooling: str | None, duty: Duty) -> bool:
    return not duty.cooling or cooling in (None, "natural", *duty.cooling) or _is_exchanger(cooling, duty.cooling)


def _is_exchanger(cooling: str | None, allowed: tuple[str, ...]) -> bool:
    """Vendors and customers call an oil cooler by either name."""
    if cooling == "heat_exchanger":
        return "oil_water_unit" in allowed
    return cooling in ("oil_air_unit", "oil_water_unit") and "heat_exchanger" in allowed


def differing(name: str, wanted: str | bool, spelt: str | bool) -> Check:
    words = {"wanted": CHOICES.get(wanted, str(wanted)), "spelt": CHOICES.get(spelt, str(spelt))}
    return refused(name, phrase("the duty asks for “{wanted}”, and this unit is “{spelt}”", **words)).using(name)
