"""Step 10: where a duty's options and the questionnaire's ticks go, into the code or into the order text."""

from collections.abc import Iterator, Mapping

from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import joined, phrase
from gearcat.schemas.results import Check, Verdict
from gearcat.selection.applications import normal_name
from gearcat.selection.checks import consult, refused
from gearcat.selection.rexnord_c4.code import BOOK
from gearcat.selection.rulebook import options_of

_TICKED = {"mounting_surface": "surface", "shaft_arrangement": "shaft_position"}
_IN_CODE = {
    option: (name, code)
    for name in BOOK.positions
    for code, it in BOOK.listed(name).items()
    for option in options_of(it)
}
_PAINTS = ("a01", "a04", "a05")


def asked_codes(duty: Duty) -> list[tuple[str, str]]:
    """Each field of the designation that an option or a tick settles, with its code."""
    ticked = [(name, str(duty.answers[key]).upper()) for key, name in _TICKED.items() if key in duty.answers]
    return ticked + [_IN_CODE[name] for name in map(normal_name, duty.options) if name in _IN_CODE]


def ordered_codes(duty: Duty) -> dict[str, str]:
    """Those of them that can be spelt. `checks` refuses the others."""
    asked = asked_codes(duty)
    cooling = "/".join(sorted({code for name, code in asked if name == "cooling"}))
    return {name: code for name, code in (*asked, ("cooling", cooling)) if code in BOOK.listed(name)}


def has_heater(duty: Duty) -> bool:
    return "heater" in map(normal_name, duty.options)


def paint(duty: Duty) -> str:
    """Chapter 3.14: the standard one is for a light load indoors."""
    is_outdoors = "outdoors" in (duty.site, duty.answers.get("location"))
    needed = "a05" if duty.environment == "humid" else "a04" if is_outdoors else "a01"
    return max((name for name in map(normal_name, duty.options) if name in _PAINTS), default=needed).upper()


def checks(duty: Duty, codes: Mapping[str, Value]) -> Iterator[Check]:
    faults = [
        phrase("the duty asks for “{wanted}”, and this unit is “{spelt}”", wanted=code[:40], spelt=str(codes[name]))
        for name, code in asked_codes(duty)
        if code not in str(codes[name]).split("/")
    ]
    if has_heater(duty) and "W" in str(codes["cooling"]):
        faults.append(phrase("the heater takes the place of the cooling coil"))
    known = options_of(BOOK.selection).union(_IN_CODE, ["backstop"] if duty.backstop else [])
    if faults:
        yield refused("options", joined(faults)).using("options")
    elif unlisted := [option for option in duty.options if normal_name(option) not in known]:
        reason = phrase("the vendor must confirm these options: {names}", names=joined(unlisted, ", "))
        yield consult("options", reason).using("options")
    elif duty.options:
        yield Check("options", Verdict.PASS, reason=phrase("offered for every size")).using("options")
