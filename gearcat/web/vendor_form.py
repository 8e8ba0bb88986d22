"""The rules, the order code and an example of a profile as the boxes of a form, and back."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, get_args

from gearcat.schemas.duty import Cooling
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.templates import positions_in

COOLINGS = {kind: CHOICES[kind] for kind in get_args(Cooling)}
LAYOUTS = {word: CHOICES[word] for word in ("inline", "parallel", "right_angle")}
_BUILDS = {
    "fixing": ("foot", "flange", "torque_arm"),
    "shaft": ("solid", "hollow", "shrink_disc"),
    "motor_connection": ("shaft", "adapter"),
    "cooling": tuple(COOLINGS),
}
TRAITS = {
    f"{name}={word}": f"{FIELDS[name].title}: {CHOICES[word]}" for name, words in _BUILDS.items() for word in words
}
EXAMPLE_FIELDS = (
    "output_power_kw", "output_torque_nm", "output_speed_rpm", "input_speed_rpm", "load", "hours_per_day",
    "starts_per_hour", "service_factor", "radial_load_n", "ambient_c", "fixing",
)  # fmt: skip
_SPARE_CODES = 3
_Changes = dict[tuple[str, ...], Any]


@dataclass(frozen=True)
class VendorForm:
    texts: Mapping[str, str]

    @classmethod
    def of(cls, written: Mapping[str, Any]) -> "VendorForm":
        rules = written.get("selection", {})
        texts = {name: rules.get(name) for name in ("confirmed", "layout", "input_unit", "torque_at_any_input_speed")}
        texts |= {f"not_rated.{name}": reason for name, reason in rules.get("not_rated", {}).items()}
        texts |= {f"cooling.{label}": kind for label, kind in rules.get("coolings", {}).items()}
        texts["sizes_parted_by"] = written.get("sizes_parted_by")
        texts |= _code_texts(written.get("code", {}))
        return cls({name: "yes" if text is True else text for name, text in texts.items() if text})

    def get(self, name: str) -> str:
        return self.texts.get(name, "").strip()

    def positions(self) -> dict[str, range]:
        """Those of the template, each with its rows of codes."""
        try:
            names = positions_in(self.get("template"))
        except ValueError:
            return {}
        used = {name: len(self._codes(name, with_gaps=True)) for name in names}
        return {name: range(n + _SPARE_CODES if n or not self.get(f"{name}.source") else 0) for name, n in used.items()}

    def _codes(self, position: str, with_gaps: bool = False) -> list[str]:
        """The names of the filled rows."""
        rows = [
            name.removesuffix(".code")
            for name in self.texts
            if name.startswith(f"{position}.") and name.endswith(".code")
        ]
        filled = [row for row in rows if self.get(f"{row}.code")]
        return rows[: rows.index(filled[-1]) + 1] if filled and with_gaps else filled

    def code(self) -> dict[str, Any]:
        positions = {}
        for name in self.positions():
            codes = {}
            for row in self._codes(name):
                trait, _, word = self.get(f"{row}.trait").partition("=")
                codes[self.get(f"{row}.code")] = {"meaning": self.get(f"{row}.meaning")} | (
                    {trait: word} if word else {}
                )
            position = {
                "title": self.get(f"{name}.title") or name.replace("_", " ").capitalize(),
                "source": self.get(f"{name}.source"),
                "default": next(iter(codes), ""),
                "codes": codes,
            }
            positions[name] = {key: value for key, value in position.items() if value}
        return {"forms": [{"template": self.get("template")}], "positions": positions} if self.get("template") else {}

    def changes(self, written: Mapping[str, Any], cooling_labels: tuple[str, ...]) -> _Changes:
        coolings = {label: kind for label in cooling_labels if (kind := self.get(f"cooling.{label}"))}
        changes: _Changes = {
            ("sizes_parted_by",): self.get("sizes_parted_by") or None,
            ("selection", "confirmed"): bool(self.get("confirmed")),
            ("selection", "torque_at_any_input_speed"): bool(self.get("torque_at_any_input_speed")) or None,
            ("selection", "layout"): self.get("layout") or None,
            ("selection", "input_unit"): self.get("input_unit") or None,
            ("selection", "not_rated", "thermal"): self.get("not_rated.thermal") or None,
            ("selection", "not_rated", "start"): self.get("not_rated.start") or None,
        }
        changes |= {("selection", "coolings"): coolings or None} if cooling_labels else {}
        changes |= {("code",): self.code() or None} if fits_the_form(written) else {}
        examples = [it for n, it in enumerate(written.get("examples", ())) if not self.get(f"forget.{n}")]
        duty = {name: _value(text) for name in EXAMPLE_FIELDS if (text := self.get(f"example.{name}"))}
        if bool(duty) != bool(designation := self.get("example.designation")):
            raise BadInputError("An example needs its duty, and the unit that the catalog arrives at")
        examples += [{"designation": designation, "duty": duty}] if duty else []
        return changes | ({("examples",): examples or None} if examples != written.get("examples", []) else {})


def fits_the_form(written: Mapping[str, Any]) -> bool:
    """Whether the boxes can hold all that the profile says about the code."""
    code = written.get("code", {})
    return bool(VendorForm(_code_texts(code)).code() == code)


def _code_texts(code: Mapping[str, Any]) -> dict[str, str]:
    texts = {"template": code["forms"][0]["template"]} if code else {}
    for name, position in code.get("positions", {}).items():
        texts |= {f"{name}.{key}": position.get(key, "") for key in ("title", "source")}
        for number, (text, means) in enumerate(position.get("codes", {}).items()):
            means = means if isinstance(means, dict) else {"meaning": means}
            trait = next((f"{key}={word}" for key, word in means.items() if f"{key}={word}" in TRAITS), "")
            row = {"code": text, "meaning": means.get("meaning", ""), "trait": trait}
            texts |= {f"{name}.{number}.{key}": value for key, value in row.items()}
    return texts


def _value(text: str) -> Any:
    """A plain number as one; 1.450 stays a text, so that the duty can ask what it means."""
    is_plain = text.replace(".", "", 1).isdecimal() and text.isascii() and len(text.partition(".")[2]) != 3
    try:
        return tomllib.loads(f"value = {text}")["value"] if is_plain else text
    except tomllib.TOMLDecodeError:
        return text
