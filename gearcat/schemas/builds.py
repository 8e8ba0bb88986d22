"""How a unit is built, in no vendor's terms. A duty asks for a build, and a designation spells one."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Build:
    """In the words of a duty. None is not asked for, or not known; an empty text is "without"."""

    layout: str | None = None
    shaft: str | None = None
    fixing: str | None = None
    motor_connection: str | None = None
    mounting: str | None = None  # by the vendor's code
    cooling: str | None = None
    backstop: str | None = None  # "cw", "ccw", or "yes" for one whose direction is still open
    atex: str | None = None


UNKNOWN_BUILD = Build()
