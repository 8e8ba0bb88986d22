"""The parts that questionnaires are built from. What the customer did not state stays blank."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from gearcat.schemas.answers import ANSWER_CHOICES, LEVELS
from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.forms import ANSWER, STEP_FIELDS, field_values, label_of_field, words_of_field
from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.papers import Question, Step
from gearcat.schemas.phrases import joined, phrase
from gearcat.schemas.results import Candidate, Citation

_WORDS = {"true": CHOICES[True], "false": CHOICES[False], "any": CHOICES[None], "none": phrase("none")}
_FURTHER_WORDS = {"cooling": ("any",), "backstop": ("none",)}


class Questions:
    def __init__(self, duty: Duty | None) -> None:
        self.values = field_values(duty) if duty else {}
        self._steps = len(duty.cycle) if duty else 0

    def ask(self, name: str, label: str = "", *, width: int = 1, options: Mapping[str, str] | None = None) -> Question:
        """A box or a choice, as the field's type has it. `options` replace the duty's own words."""
        title, unit = label_of_field(name)
        value, words = self.values.get(name), (*_FURTHER_WORDS.get(name, ()), *words_of_field(name))
        known = {word: _WORDS.get(word) or CHOICES[word] for word in words}
        offered = dict(options or known or ANSWER_CHOICES.get(name.removeprefix(ANSWER), {}))
        ticked = value if isinstance(value, tuple) else () if value is None else (value,)
        offered |= {word: known[word] for word in ticked if word in known and word not in offered}
        if not offered or any(word not in offered for word in ticked):  # free text that no option covers
            return Question(label or title, value, unit, name=name, width=width)
        return Question(label or title, ticked, options=offered, name=name, multiple=name == "cooling", width=width)

    def each(self, names: str) -> tuple[Question, ...]:
        return tuple(map(self.ask, names.split()))

    def ranges(self, title: str, names: str, entries: Iterable[Question], note: str = "") -> Step:
        """A table of minimum, nominal and maximum. The highest torque is the duty's peak."""
        rows = []
        for name in names.split():
            low, high = (f"{ANSWER}{name.removeprefix(ANSWER)}_{level}" for level in ("min", "max"))
            high = "peak_torque_nm" if name == "output_torque_nm" else high
            rows.append((label_of_field(name).title, self.each(f"{low} {name} {high}")))
        return Step(title, tuple(entries), note, tuple(LEVELS.values()), tuple(rows))

    def machine(self) -> Step:
        names = "belt_speed_m_s belt_pull_n drum_diameter_mm hoist_speed_m_min hoist_load_kg reeving"
        note = phrase("In place of the speed and the load. Both need the drum's diameter.")
        return Step(phrase("Conveyor or hoist"), self.each(names), note)

    def cycle(self, blank_rows: int) -> Step:
        rows = tuple(
            (phrase("Step {number}", number=str(row)), tuple(self.ask(f"cycle_{row}_{name}") for name in STEP_FIELDS))
            for row in range(1, max(blank_rows, self._steps) + 1)
        )
        note = phrase("If the load varies. A minus sign marks the other direction; a pause has the speed 0.")
        return Step(FIELDS["cycle"].title, (), note, tuple(label.title for label in STEP_FIELDS.values()), rows)

    def completed(self, *steps: Step) -> tuple[Step, ...]:
        """The steps, and after them every answer that they have no box for."""
        if self._steps and not any(entry.name.startswith("cycle_") for step in steps for entry in step.all_entries):
            steps = (*steps, self.cycle(0))
        asked = {entry.name for step in steps for entry in step.all_entries}
        further = tuple(self.ask(name) for name in self.values if name not in asked)
        return (*steps, Step(FIELDS["answers"].title, further)) if further else steps


def worked(
    label: str, candidate: Candidate | None, value: Value | None, unit: str = "", sources: Iterable[Citation] = ()
) -> Question:
    """A figure of gearcat's own. With a unit to work through, one that is missing is in doubt."""
    return Question(label, value, unit, sources=tuple(sources), is_open=candidate is not None and value is None)


def with_result(steps: tuple[Step, ...], candidate: Candidate | None) -> tuple[Step, ...]:
    """The steps, and after them the unit that the answers lead to, if there is one."""
    if not candidate:
        return steps
    entries = [replace(worked(phrase("Gear unit"), candidate, candidate.designation), width=3)]
    check = next((made for made in candidate.checks if made.id == "torque"), candidate.limiting_check)
    if check.required is not None or check.allowed is not None:
        entries[0] = replace(entries[0], width=1)
        for side, value in ((phrase("required"), check.required), (phrase("allowed"), check.allowed)):
            entries.append(worked(joined((check.title, side), ", "), candidate, value, check.unit, check.sources))
    return (*steps, Step(phrase("Result"), tuple(entries)))
