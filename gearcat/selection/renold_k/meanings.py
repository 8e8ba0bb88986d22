"""What the columns of a designation mean, as far as the catalog says."""

from collections.abc import Iterator, Mapping

from gearcat.schemas.builds import Build
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.papers import Position
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.selection.renold_k import columns

MOTORISED_TYPES = ("M", "D", "N", "H", "E")
REDUCER_TYPES = ("R", "S", "W", "X", "Y", "Z")
NEMA_TYPES = ("N", "E", "A")  # the catalog does not say in which unit their power is written
_BACKSTOPS = {"R": "", "S": "", "W": "ccw", "X": "cw", "Y": "cw", "Z": "ccw"}
_WITH_FAN = ("S", "Y", "Z")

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
TITLES = {
    **{name: phrase("Column {number}", number=name[7:]) for name in columns.WIDTHS if name.startswith("column_")},
    **{name: title for name, (title, _) in CODES.items()},
    "size": phrase("Size"), "ratio": phrase("Nominal ratio"), "motor_power_kw": FIELDS["motor_power_kw"].title,
}  # fmt: skip


def build_of(codes: Mapping[str, str]) -> Build:
    unit_type = codes["unit_type"]
    return Build(
        "right_angle",
        fixing=columns.FIXINGS.get(codes["version"]),
        motor_connection="shaft" if unit_type in REDUCER_TYPES else "adapter",
        cooling="fan" if unit_type in _WITH_FAN else "natural",
        backstop=_BACKSTOPS.get(unit_type),
    )


def open_positions(codes: Mapping[str, str]) -> tuple[str, ...]:
    return tuple(TITLES[name] for name in columns.WIDTHS if columns.OPEN in codes[name])


def positions(codes: Mapping[str, str]) -> Iterator[Position]:
    for name in columns.WIDTHS:
        code = codes[name]
        meaning: str = _OPEN if columns.OPEN in code else _UNEXPLAINED
        if name in CODES:
            meaning = CODES[name][1][code]
        elif name == "size":
            meaning = phrase("size {size}", size=code)
        elif name == "ratio" and (ratio := columns.number_in(code)):
            meaning = phrase("{ratio} : 1", ratio=ratio)
        elif name == "motor_power_kw" and code == columns.NO_MOTOR:
            meaning = phrase("no motor")
        elif name == "motor_power_kw" and codes["unit_type"] not in NEMA_TYPES and columns.power_in(code):
            meaning = quantity(columns.power_in(code), "kW")
        elif name == "column_18" and code == columns.FOUR_POLE:
            meaning = phrase("as in the tables of four-pole motors")
        yield Position(TITLES[name], code, meaning)
