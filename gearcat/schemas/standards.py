"""Figures that standards fix, for laws and procedures."""

import math
from bisect import bisect_left

# DIN 6885-1, high form, in mm: shaft diameter up to, key width, key height, depth in the shaft, depth in the hub.
_PARALLEL_KEYS = (
    (8, 2, 2, 1.2, 1.0), (10, 3, 3, 1.8, 1.4), (12, 4, 4, 2.5, 1.8), (17, 5, 5, 3.0, 2.3), (22, 6, 6, 3.5, 2.8),
    (30, 8, 7, 4.0, 3.3), (38, 10, 8, 5.0, 3.3), (44, 12, 8, 5.0, 3.3), (50, 14, 9, 5.5, 3.8), (58, 16, 10, 6.0, 4.3),
    (65, 18, 11, 7.0, 4.4), (75, 20, 12, 7.5, 4.9), (85, 22, 14, 9.0, 5.4), (95, 25, 14, 9.0, 5.4),
    (110, 28, 16, 10.0, 6.4), (130, 32, 18, 11.0, 7.4), (150, 36, 20, 12.0, 8.4), (170, 40, 22, 13.0, 9.4),
    (200, 45, 25, 15.0, 10.4), (230, 50, 28, 17.0, 11.4), (260, 56, 32, 20.0, 12.4), (290, 63, 32, 20.0, 12.4),
    (330, 70, 36, 22.0, 14.4), (380, 80, 40, 25.0, 15.4), (440, 90, 45, 28.0, 17.4), (500, 100, 50, 31.0, 19.5),
)  # fmt: skip

# ISO 3, series R40.
_R40 = (
    100, 106, 112, 118, 125, 132, 140, 150, 160, 170, 180, 190, 200, 212, 224, 236, 250, 265, 280, 300,
    315, 335, 355, 375, 400, 425, 450, 475, 500, 530, 560, 600, 630, 670, 710, 750, 800, 850, 900, 950,
)  # fmt: skip

FOUR_POLE_SPEEDS_RPM = (1500.0, 1450.0, 1440.0, 1400.0)  # at 50 Hz, as catalogs round them

IEC_MOTOR_POWERS_KW = (
    0.06, 0.09, 0.12, 0.18, 0.25, 0.37, 0.55, 0.75, 1.1, 1.5, 2.2, 3.0, 4.0, 5.5, 7.5, 11.0, 15.0, 18.5, 22.0, 30.0,
    37.0, 45.0, 55.0, 75.0, 90.0, 110.0, 132.0, 160.0, 200.0, 250.0, 315.0, 355.0, 400.0, 450.0, 500.0, 560.0, 630.0,
    710.0, 800.0, 900.0, 1000.0,
)  # fmt: skip

# EN 50347, and the makers' usual frames beyond it: frame, then the highest power in kW with 2, 4, 6 and 8 poles.
_IEC_FRAMES = (
    (132, 7.5, 7.5, 5.5, 3), (160, 18.5, 15, 11, 7.5), (180, 22, 22, 15, 11), (200, 37, 30, 22, 15),
    (225, 45, 45, 30, 22), (250, 55, 55, 37, 30), (280, 90, 90, 55, 45), (315, 200, 200, 132, 110),
    (355, 315, 315, 250, 200),
)  # fmt: skip


def is_preferred_number(value: float) -> bool:
    """Whether a value belongs to the series R40.

    >>> is_preferred_number(35.5), is_preferred_number(0.8), is_preferred_number(35)
    (True, True, False)
    """
    return value > 0 and round(value / 10 ** (math.floor(math.log10(value) + 1e-9) - 2), 6) in _R40


def _parallel_key(diameter_mm: float) -> tuple[float, ...]:
    index = bisect_left(_PARALLEL_KEYS, diameter_mm, key=lambda row: row[0])
    return _PARALLEL_KEYS[index][1:] if index < len(_PARALLEL_KEYS) else (math.inf, math.inf, 0, math.inf)


def key_width(diameter_mm: float) -> float:
    """Width of the parallel key for a shaft, in mm (DIN 6885-1).

    >>> key_width(150)
    36
    """
    return _parallel_key(diameter_mm)[0]


def over_key(diameter_mm: float) -> float:
    """Shaft diameter plus the part of the key that stands out, d + h − t1, in mm (DIN 6885-1).

    >>> over_key(150)
    158.0
    """
    _, height, shaft_depth, _ = _parallel_key(diameter_mm)
    return diameter_mm + height - shaft_depth


def over_keyway(diameter_mm: float) -> float:
    """Bore plus the depth of the keyway in the hub, d + t2, in mm (DIN 6885-1).

    >>> over_keyway(150)
    158.4
    """
    return diameter_mm + _parallel_key(diameter_mm)[3]


def next_iec_motor_kw(power_kw: float) -> float | None:
    """The smallest standard motor that gives this power; None above the series.

    >>> next_iec_motor_kw(115.8)
    132.0
    """
    return next((size for size in IEC_MOTOR_POWERS_KW if size >= power_kw - 1e-9), None)


def iec_frame(power_kw: float, speed_rpm: float) -> int | None:
    """The usual frame of an induction motor, from 132 to 355; None above.

    >>> iec_frame(45, 1480), iec_frame(45, 985)
    (225, 280)
    """
    column = 1 + sum(speed_rpm <= highest_rpm for highest_rpm in (1800, 1200, 750))
    return next((int(row[0]) for row in _IEC_FRAMES if power_kw <= row[column]), None)
