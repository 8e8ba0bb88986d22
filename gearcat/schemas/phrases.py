"""Text that reads as English with SI units, and keeps its parts so that a paper can say it in another language."""

from collections.abc import Iterable, Mapping
from functools import cache, lru_cache


class Amount(str):
    """A number with its unit, from `quantity`."""

    value: float | None
    unit: str
    is_stated = False  # by the customer, so that it keeps its digits


class Phrase(str):
    """Words of gearcat's own, from `phrase`. Any other string is a code, or a vendor's or customer's text."""

    template: str
    values: Mapping[str, str]


class Listing(str):
    """Several texts in a row, from `joined`."""

    parts: tuple[str, ...]
    separator: str


@lru_cache(maxsize=8192)
def quantity(value: float | None, unit: str = "") -> Amount:
    """A computed figure, rounded for reading; never more digits than a catalog could vouch for.

    >>> quantity(30639.58, "Nm"), quantity(115.789, "kW"), quantity(1.4), quantity(0.6696), quantity(None)
    ('30 640 Nm', '115.8 kW', '1.4', '0.6696', '?')
    """
    if value is None:
        amount = Amount("?")
    else:
        rounded = float(f"{value:.4g}")
        text = f"{value:,.0f}".replace(",", " ") if abs(rounded) >= 1000 else f"{rounded:.6f}".rstrip("0").rstrip(".")
        amount = Amount(f"{text} {unit}" if unit else text)
    amount.value, amount.unit = value, unit
    return amount


def stated_quantity(value: float, unit: str = "") -> Amount:
    """Seven digits keep any figure that was typed, and cut one that was converted."""
    amount = Amount(f"{value:.7g} {unit}".strip())
    amount.value, amount.unit, amount.is_stated = float(f"{value:.7g}"), unit, True
    return amount


def phrase(template: str, /, **values: str | float) -> Phrase:
    """The template must be a literal: it is the key of its translations.

    >>> phrase("size {size} gives {torque}", size="K", torque=quantity(31500, "Nm"))
    'size K gives 31 500 Nm'
    """
    return _with_values(template, values) if values else translatable(template)


def filled(text: str, /, **values: str) -> str:
    """A profile's wording with these placeholders filled. Any other brace in a user's text stays as it is.

    >>> filled("size {code} {0}", code="K")
    'size K {0}'
    """
    if isinstance(text, Phrase):
        return _with_values(text.template, values) if "{" in text else text
    for name, value in values.items():
        text = text.replace(f"{{{name}}}", value)
    return text


def _with_values(template: str, values: Mapping[str, str | float]) -> Phrase:
    texts = {name: value if isinstance(value, str) else quantity(value) for name, value in values.items()}
    said = Phrase(template.format_map(texts))
    said.template, said.values = template, texts
    return said


@cache
def translatable(template: str) -> Phrase:
    """For the wording of a bundled profile, which `make translations` collects too."""
    said = Phrase(template)
    said.template, said.values = template, {}
    return said


def joined(parts: Iterable[str], separator: str = "; ") -> str:
    """`separator.join` that keeps phrases translatable, and drops empty and repeated parts.

    >>> joined(["too hot", "", joined(["too fast", "too hot"])])
    'too hot; too fast'
    """
    flat = (
        member
        for part in parts
        for member in (part.parts if isinstance(part, Listing) and part.separator == separator else (part,))
    )
    distinct = tuple(dict.fromkeys(filter(None, flat)))
    if len(distinct) < 2:
        return "".join(distinct) and distinct[0]
    listing = Listing(separator.join(distinct))
    listing.parts, listing.separator = distinct, separator
    return listing
