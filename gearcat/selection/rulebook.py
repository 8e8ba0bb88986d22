"""A profile's rules, as every procedure asks them: the positions of the order code, mountings and applications."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from functools import cached_property, lru_cache

from gearcat.schemas.builds import Build
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Position
from gearcat.schemas.phrases import filled, phrase
from gearcat.schemas.results import Check
from gearcat.schemas.rules import CodeForm, Meaning, Refusal, Rules, Traits
from gearcat.selection.applications import normal_name
from gearcat.selection.checks import consult, refused
from gearcat.selection.codes import check_choice, compact
from gearcat.selection.spelling import OPEN, spell

Codes = Mapping[str, Value]  # by position; any other field of a designation is passed over
TRAITS = tuple(trait.name for trait in fields(Build) if trait.name in Traits.model_fields)
STILL_OPEN = phrase("still open")


@lru_cache(maxsize=1024)
def _normal(options: tuple[str, ...]) -> frozenset[str]:
    return frozenset(map(normal_name, options))


def options_of(*traits: Traits) -> frozenset[str]:
    """The normal names by which a duty asks for them."""
    return frozenset().union(*(_normal(it.option) for it in traits))


class Rulebook:
    def __init__(self, rules: Rules) -> None:
        self.rules, self.selection = rules, rules.selection
        self.positions = rules.code.positions if rules.code else {}
        self.defaults = {name: it.default[0] for name, it in self.positions.items() if it.default}
        # Every candidate of every duty asks these.
        self._build, self._refusal = lru_cache(4096)(self._spelt_build), lru_cache(4096)(self._first_refusal)
        self.meaning = lru_cache(4096)(self._meaning)

    def _meaning(self, name: str, code: Value) -> Meaning:
        return self.positions[name].meaning_of(plain(code))

    def wording(self, name: str, code: Value) -> str:
        meaning = self.meaning(name, code)
        return filled(meaning.meaning, code=plain(code), stages=str(meaning.stages or code))

    def listed(self, name: str) -> dict[str, Meaning]:
        return self.positions[name].listed

    def wordings(self, name: str) -> dict[str, str]:
        return {code: self.wording(name, code) for code in self.listed(name)}

    def possible(self, name: str, codes: Codes) -> list[str]:
        """The codes of this position that no refusal forbids beside the others."""
        return [code for code in self.listed(name) if code and not self.refusal({**codes, name: code})]

    def code_for(self, name: str, word: str) -> str | None:
        """The first code that a duty's word, or an option, stands for."""
        return self._words[name].get(normal_name(word))

    @cached_property
    def _words(self) -> dict[str, dict[str, str]]:
        return {
            name: {
                normal_name(word): code
                for code, meaning in reversed(position.listed.items())
                for word in filter(None, (*meaning.option, *(getattr(meaning, trait) for trait in TRAITS)))
            }
            for name, position in self.positions.items()
        }

    def traits(self, codes: Codes, form: CodeForm | None = None) -> list[Traits]:
        meanings = (self.meaning(name, code) for name, code in codes.items() if name in self.positions)
        return [self.selection, *filter(None, [form]), *meanings]

    def build(self, codes: Codes, form: CodeForm | None = None) -> Build:
        return self._build(tuple(codes.items()), form)

    def _spelt_build(self, codes: tuple[tuple[str, Value], ...], form: CodeForm | None) -> Build:
        traits, mounting = self.traits(dict(codes), form), dict(codes).get("mounting", OPEN)
        stated = {name: value for it in traits for name in TRAITS if (value := getattr(it, name)) is not None}
        return Build(**stated, mounting=None if mounting == OPEN else plain(mounting) or self.mounting_code("standard"))

    def refusal(self, codes: Codes) -> Refusal | None:
        return self._refusal(tuple(codes.items()))

    def _first_refusal(self, codes: tuple[tuple[str, Value], ...]) -> Refusal | None:
        settled = {name: plain(code) for name, code in codes if code != OPEN}
        return next((it for it in (self.rules.code.refusals if self.rules.code else ()) if it.applies(settled)), None)

    def check_choices(self, codes: Codes, *names: str) -> None:
        """Refuses a code that its position does not list."""
        for name in names or codes:
            if name in self.positions and self.listed(name) and "*" not in self.positions[name].codes:
                check_choice(self.positions[name].title, plain(codes[name]), self.wordings(name))

    def check_combination(self, codes: Codes) -> None:
        """Refuses what a refusal names, with the codes that could stand in its position instead."""
        if refusal := self.refusal(codes):
            name = refusal.position
            others = self.possible(name, codes)
            cause = f"{self.positions[name].title} '{plain(codes[name])}' cannot be ordered: {refusal.because}"
            raise BadInputError(cause, f"Choose from {', '.join(others)}." if others else "")

    def checks(self, codes: Codes) -> Iterator[Check]:
        """Each code on which the vendor wants to be asked, and a combination that it does not build."""
        for name, code in codes.items():
            if name in self.positions and (reason := self.meaning(name, code).consult):
                yield consult(name, filled(reason, code=plain(code)))
        if refusal := self.refusal(codes):
            yield refused(refusal.position, refusal.because)

    def spell(self, codes: Mapping[str, str]) -> str:
        """In the first form."""
        return spell(self.rules.code.forms[0].template, codes) if self.rules.code else ""

    def explain(self, codes: Mapping[str, str], **meanings: str) -> tuple[Position, ...]:
        """`meanings` are those that only the procedure knows."""
        return tuple(
            Position(position.title, code or "-", meanings.get(name) or self._explained(name, code))
            for name, position in self.positions.items()
            if (code := codes.get(name)) is not None
        )

    def _explained(self, name: str, code: str) -> str:
        return STILL_OPEN if OPEN in code else self.wording(name, code)

    def titles(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(self.positions[name].title for name in names)

    def order_notes(self, codes: Codes, form: CodeForm | None = None) -> list[str]:
        """Those of the codes, then the vendor's general ones."""
        general, *particular = self.traits(codes, form)
        return [note for traits in (*particular, general) for note in traits.note]

    @cached_property
    def mountings(self) -> dict[str, str]:
        """Each name of a mounting position, with the vendor's code for it."""
        listed = self.listed("mounting") if "mounting" in self.positions else {}
        names = {name: code for code, it in listed.items() for name in (it.meaning, code) if name and code}
        names |= {"standard": code} if (code := self.defaults.get("mounting")) else {}
        names |= {name: code for code, others in self.selection.mountings.items() for name in (code, *others)}
        return {compact(name).replace("-", ""): code for name, code in names.items()}

    def mounting_code(self, name: str) -> str | None:
        typed = compact(name).replace("-", "")
        return self.mountings.get(typed) or self.mountings.get(typed.removeprefix("IM"))

    @cached_property
    def synonyms(self) -> dict[str, tuple[str, ...]]:
        """Each other name of a machine, with the listed ones that it may mean."""
        meant: dict[str, tuple[str, ...]] = {}
        for listed, names in self.selection.applications.items():
            for name in map(normal_name, names):
                meant[name] = (*meant.get(name, ()), listed)
        return meant
