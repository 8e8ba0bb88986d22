"""What the columns of a designation mean, as far as the catalog says."""

from collections.abc import Iterator, Mapping

from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.papers import Position
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.selection.renold_k import columns

MOTORISED_TYPES = ("M", "D", "N", "H", "E")
REDUCER_TYPES = ("R", "S", "W", "X", "Y", "Z")
NEMA_TYPES = ("N", "E", "A")  # the catalog does not say in which unit their power is written

_OPEN = phrase("to be filled in when ordering")
_UNEXPLAINED = phrase("not explained in the catalog; kept as given")
_REDUCER = phrase("reducer")
_CW, _CCW = phrase("backstop for clockwise rotation"), phrase("backstop for anticlockwise rotation")
UNIT_TYPES = {
    "M": phrase("with standard IEC motor"),
    "D": phrase("with compact motor"),
    "N": phrase("with standard NEMA motor"),
    "H": phrase("with high-efficiency motor (IE3)"),
    "E": phrase("with high-efficiency NEMA motor (Premium)"),
    "G": phrase("for fitting an IEC motor"),
    "A": phrase("for fitting a NEMA motor"),
    "R": _REDUCER,
    "S": joined((_REDUCER, CHOICES["fan"]), ", "),
    "W": joined((_REDUCER, _CCW), ", "),
    "X": joined((_REDUCER, _CW), ", "),
    "Y": joined((_REDUCER, CHOICES["fan"], _CW), ", "),
    "Z": joined((_REDUCER, CHOICES["fan"], _CCW), ", "),
}
_VERSIONS = {code: CHOICES[fixing] for code, fixing in columns.FIXINGS.items()}
# Field: its title, and what its codes mean.
CODES: dict[str, tuple[str, Mapping[str, str]]] = {
    "family": (phrase("Series"), {"K": phrase("bevel helical")}),
    "stages": (phrase("Stages"), {stages: phrase("{stages} stages", stages=stages) for stages in "35"}),
    "version": (phrase("Version"), _VERSIONS | {"F": phrase("by flange, on the left"), columns.OPEN: _OPEN}),
    "unit_type": (phrase("Unit type"), UNIT_TYPES),
}


def positions(codes: Mapping[str, str]) -> tuple[Position, ...]:
    return tuple(_positions(codes))


def _positions(codes: Mapping[str, str]) -> Iterator[Position]:
    for name in columns.WIDTHS:
        code = codes[name]
        as_given = _OPEN if columns.OPEN in code else _UNEXPLAINED
        if name in CODES:
            title, choices = CODES[name]
            yield Position(title, code, choices[code])
        elif name == "size":
            yield Position(phrase("Size"), code, phrase("size {size}", size=code))
        elif name == "ratio":
            ratio = columns.number_in(code)
            yield Position(phrase("Nominal ratio"), code, phrase("{ratio} : 1", ratio=ratio) if ratio else as_given)
        elif name == "motor_power_kw":
            power_kw = None if codes["unit_type"] in NEMA_TYPES else columns.power_in(code)
            in_words = phrase("no motor") if code == columns.NO_MOTOR else as_given
            yield Position(FIELDS[name].title, code, quantity(power_kw, "kW") if power_kw else in_words)
        else:
            has_four_poles = name == "column_18" and code == columns.FOUR_POLE
            meaning = phrase("as in the tables of four-pole motors") if has_four_poles else as_given
            yield Position(phrase("Column {number}", number=name.removeprefix("column_")), code, meaning)
