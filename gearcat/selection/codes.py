"""What every grammar of order codes needs: typing habits, and refusals that name the nearest choice."""

import re
from collections.abc import Collection, Iterable, Mapping
from difflib import get_close_matches

from gearcat.schemas.errors import BadInputError


def compact(text: str) -> str:
    """Upper case, without blanks, with one kind of dash.

    >>> compact(" sr 30.4 . k−6")
    'SR30.4.K-6'
    """
    return re.sub(r"[–—−‑]", "-", "".join(text.upper().split()))


def check_fields(catalog: str, given: Collection[str], known: Collection[str], needed: Iterable[str] = ()) -> None:
    if unknown := sorted(set(given) - set(known)):
        raise BadInputError(f"A {catalog} designation has no field '{unknown[0]}'", f"It has: {', '.join(known)}.")
    if missing := [name for name in needed if name not in given]:
        raise BadInputError(f"A {catalog} designation needs {' and '.join(missing)}")


def check_choice(title: str, code: str, meanings: Mapping[str, str]) -> None:
    if code not in meanings:
        choices = ", ".join(f"{code} ({meaning})" if meaning else code for code, meaning in meanings.items() if code)
        near = get_close_matches(code, meanings, 1)
        hint = f"The nearest is {near[0]}. " if near and len(code) > 1 else ""
        raise BadInputError(f"{title} '{code[:40]}' cannot be ordered", f"{hint}Choose from {choices}.")


def read_ratio(text: str) -> float:
    """
    >>> read_ratio("22,4")
    22.4
    """
    if not re.fullmatch(r"[0-9]{1,6}(?:[.,][0-9]{1,4})?", text) or not float(text.replace(",", ".")):
        raise BadInputError(f"'{text[:40]}' is no ratio")
    return float(text.replace(",", "."))


def nearest(value: float, offered: Iterable[float]) -> float:
    return min(sorted(offered), key=lambda option: abs(option - value))
