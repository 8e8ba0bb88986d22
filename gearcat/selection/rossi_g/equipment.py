"""How a unit is mounted and equipped: as a designation spells it, or as a duty asks for it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from gearcat.schemas.builds import Build
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.labels import FIELDS
from gearcat.schemas.phrases import phrase
from gearcat.selection.facts import Facts
from gearcat.selection.rossi_g import atex, designs, supplements


@dataclass(frozen=True)
class Equipment:
    mounting: str
    shaft: str
    cooling: str
    cooling_unit: float | None
    backstop: str
    atex: str
    options: tuple[str, ...]

    @classmethod
    def spelt(cls, fields: Mapping[str, Value]) -> "Equipment":
        """What a designation does not name, the unit does not have."""
        return cls(
            mounting=str(fields.get("mounting", "B3")),
            shaft=str(fields.get("shaft", "hollow")),
            cooling=str(fields.get("cooling", "natural")),
            cooling_unit=float(fields["cooling_unit"]) if "cooling_unit" in fields else None,
            backstop=str(fields.get("backstop", "")),
            atex=str(fields.get("atex", "")),
            options=supplements.options_of(fields),
        )

    @classmethod
    def ordered(cls, fields: Mapping[str, Value], facts: Facts) -> "Equipment":
        """With what the order text adds: the duty's accessories, and a plain shaft where the code names none."""
        fitted = cls.spelt(fields).with_options(_asked_options(facts))
        is_hollow = facts.wanted("shaft") != "solid" or (
            not facts.build.shaft and designs.FOR_HOLLOW_SHAFTS.intersection(fitted.options)
        )
        return fitted if "shaft" in fields or is_hollow else replace(fitted, shaft="solid")

    def with_options(self, options: Iterable[str]) -> "Equipment":
        return replace(self, options=_in_order({*self.options, *options}))

    def build(self, family: str) -> Build:
        codes = {name: getattr(self, name) for name in ("mounting", "shaft", "cooling", "backstop", "atex")}
        return replace(
            designs.BOOK.build({"family": family, **codes}),
            fixing="torque_arm" if "reaction_bolt" in self.options else None,
            motor_connection="adapter" if "bell_housing" in self.options else "shaft",
        )

    @property
    def open_positions(self) -> dict[str, str]:
        """The title of each, by the check that it leaves unverified."""
        positions: dict[str, str] = {"backstop": FIELDS["backstop"].title} if self.backstop == "yes" else {}
        has_unit = self.cooling in designs.COOLING_UNITS or "cooling_unit" in self.options
        return positions | (
            {"cooling": phrase("Size of the cooling unit")} if has_unit and not self.cooling_unit else {}
        )


def asked_for(facts: Facts) -> dict[str, Value]:
    """The supplements that a duty calls for whatever the unit. What is standard is left out."""
    asked = facts.build
    mounting = designs.read_mounting(facts.wanted("mounting"))
    fields = {
        "mounting": mounting != "B3" and mounting,
        "shaft": asked.shaft != "hollow" and asked.shaft,
        "backstop": asked.backstop,
        "options": ",".join(option for option in _asked_options(facts) if option != "cooling_unit"),
        "atex": asked.atex and atex.read_marking(asked.atex).category,
    }
    return {name: value for name, value in fields.items() if value}


def unknown_options(duty: Duty) -> list[str]:
    return [option for option in duty.options if designs.squeezed(option) not in designs.ACCESSORY_NAMES]


def _asked_options(facts: Facts) -> tuple[str, ...]:
    options = {designs.ACCESSORY_NAMES.get(designs.squeezed(option), "") for option in facts.duty.options}
    options |= {"reaction_bolt"} if facts.build.fixing == "torque_arm" else set()
    return _in_order(options | ({"bell_housing"} if facts.build.motor_connection == "adapter" else set()))


def _in_order(options: set[str]) -> tuple[str, ...]:
    return tuple(option for option in designs.ACCESSORIES if option in options)
