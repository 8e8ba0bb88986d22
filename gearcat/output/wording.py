"""Says phrases, figures and units in a paper's language and system of units."""

import math
import re
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cache, lru_cache
from pathlib import Path

from babel.dates import format_date
from babel.messages.pofile import read_po
from babel.numbers import format_decimal

from gearcat.output.customer_words import FOR_A_CUSTOMER
from gearcat.schemas.cells import plain
from gearcat.schemas.phrases import Amount, Listing, Phrase, quantity
from gearcat.schemas.units import US_UNITS, in_us_unit

LOCALES = Path(__file__).resolve().parent.parent / "templates" / "locale"
_UNIT_NAMES = {"rpm": {"de": "min⁻¹", "fr": "tr/min", "it": "giri/min"}}
_NUMBER = re.compile(r"(?<![\w.])(?:\d{1,3}(?: \d{3})+(?!\d)|\d+\.\d+)")  # a constant such as 9550 stays


@dataclass(frozen=True)
class Wording:
    language: str = "en"
    units: str = "si"
    for_customer: bool = False

    def say(self, text: str) -> str:
        """A phrase, an amount or a listing of them in this language. Other text stays as it is.

        English has a .po file too, for the phrases whose remedy is meant for gearcat's user and not for a customer.
        """
        if isinstance(text, Amount) and text.is_stated and text.value is not None:
            return f"{self.exact(text.value, text.unit)}\xa0{self.unit(text.unit)}".strip()
        if isinstance(text, Amount):
            return self.amount(text.value, text.unit)
        if isinstance(text, Listing):
            space = "\xa0" if self.language == "fr" and text.separator.startswith((":", ";")) else ""
            return (space + text.separator).join(map(self.say, text.parts))
        if isinstance(text, Phrase):
            template = FOR_A_CUSTOMER.get(text.template, text.template) if self.for_customer else text.template
            template = translations(self.language).get(template, template)
            return template.format_map({name: self.say(value) for name, value in text.values.items()})
        return text

    def amount(self, value: float | None, unit: str = "") -> str:
        """A computed figure with its unit.

        >>> Wording("de").amount(30639.58, "Nm").split(), Wording("en", "us").amount(110, "kW").split()
        (['30.640', 'Nm'], ['147.5', 'hp'])
        """
        return "?" if value is None else f"{self.rounded(value, unit)}\xa0{self.unit(unit)}".strip()

    def rounded(self, value: float, unit: str = "") -> str:
        if self.converts(unit):
            value = self.converted(value, unit)
            value = float(f"{value:.4g}")  # further digits would only come from the conversion
        return self.digits(quantity(value).replace(" ", ""))

    def exact(self, value: float, unit: str = "") -> str:
        """A catalog's figure or a customer's answer, with all its digits; converted, with five."""
        return self.digits(plain(float(f"{self.converted(value, unit):.5g}") if self.converts(unit) else value))

    def digits(self, number: str) -> str:
        return _localised(number, self.language)

    def formula(self, text: str) -> str:
        """A calculation, in the units that it was made in.

        >>> Wording("de").formula("21 885 · 1.4 ≤ F3 · 9550")
        '21.885 · 1,4 ≤ F3 · 9550'
        """
        return _NUMBER.sub(lambda found: self.digits(found[0].replace(" ", "")), self.say(text))

    def converts(self, unit: str) -> bool:
        return self.units == "us" and unit in US_UNITS

    def converted(self, value: float, unit: str) -> float:
        return in_us_unit(value, unit) if self.converts(unit) else value

    def unit(self, unit: str) -> str:
        return US_UNITS[unit] if self.converts(unit) else _UNIT_NAMES.get(unit, {}).get(self.language, unit)

    def percent(self, share: float) -> str:
        # Rounding must not make 100 % of a check that fails.
        percent = math.ceil(100 * share) if 1 + 1e-9 < share < 1.01 else round(100 * share)
        return f"{self.digits(str(percent)) if percent or not share else '< 1'}\xa0%"

    def day(self, day: date) -> str:
        return format_date(day, "long", "en_GB" if (self.language, self.units) == ("en", "si") else self.language)


@cache
def translations(language: str) -> dict[str, str]:
    if not (path := LOCALES / f"{language}.po").exists():
        return {}
    with path.open("rb") as file:
        return {str(message.id): str(message.string) for message in read_po(file) if message.id and message.string}


@lru_cache(maxsize=4096)
def _localised(number: str, language: str) -> str:
    return format_decimal(Decimal(number), locale=language, decimal_quantization=False)
