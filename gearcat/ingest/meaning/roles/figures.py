"""A figure with its role and keys, and what the words around it say that it is."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from gearcat.ingest.read.page import Notation, Word
from gearcat.ingest.tables.grid import Column
from gearcat.ingest.vocabulary import Says, said, terms_in, together
from gearcat.schemas.roles import Role
from gearcat.schemas.units import Unit, unit_for

Keys = dict[str, str]
# The column that holds a role's figures, and its unit. A dimension's column is its symbol.
STORED = {
    Role.SERVICE_FACTORS: ("factor", ""),
    Role.THERMAL_RATINGS: ("thermal_kw", "kW"),
    Role.RADIAL_LOADS: ("radial_load_n", "N"),
    Role.MASSES: ("mass_kg", "kg"),
    Role.OIL_QUANTITIES: ("oil_l", "l"),
    Role.DIMENSIONS: ("", "mm"),
}
_FIGURE = re.compile(r"[Øø⌀φΦ□]? ?\d")
_SYMBOL = re.compile(r"[Øø⌀φΦ□]? ?([A-Za-z]{1,2} ?\d{0,2}|[a-z] ?[x×] ?[a-z])(?: ?[\[(](?:mm|in|inch)[\])])?")
_UNIT_IN_TEXT = re.compile(r"(?:^|[\[(/]|\b(?:in|en) )([^\W\d]+)\.?(?=$|[\])])")


class Figure(NamedTuple):
    role: Role
    name: str  # of its column
    keys: Keys
    word: Word

    @property
    def identity(self) -> tuple[object, ...]:
        return self.role, self.name, *sorted(self.keys.items())


@dataclass
class Found:
    """In one printed table."""

    figures: list[Figure] = field(default_factory=list)
    doubts: list[tuple[Role, str]] = field(default_factory=list)  # one for each figure that is left out

    @property
    def role(self) -> str:
        """That of most of its figures."""
        roles = Counter([figure.role for figure in self.figures] or [role for role, _ in self.doubts])
        return roles.most_common(1)[0][0].value if roles else ""

    def remarks(self) -> Iterator[tuple[Role, str]]:
        for (role, why), count in Counter(self.doubts).items():
            yield role, f"a figure is left out: {why}; figures left out: {count}"

    def told_apart(self) -> "Found":
        """Two figures with the same keys differ in something that was not understood."""
        texts: dict[object, set[str]] = {}
        for figure in self.figures:
            texts.setdefault(figure.identity, set()).add(figure.word.text)
        cooled = {figure.role for figure in self.figures if "cooling" in figure.keys}
        result = Found([], list(self.doubts))
        for figure in self.figures:
            if len(texts[figure.identity]) > 1 or (figure.role in cooled and "cooling" not in figure.keys):
                result.doubts.append((figure.role, "no label that is understood tells it from another"))
            else:
                result.figures.append(figure)
        return Found(list({figure.identity: figure for figure in result.figures}.values()), result.doubts)


def is_blank(cell: Word) -> bool:
    return cell.is_dash or cell.plain == "/"


def is_figure(cell: Word) -> bool:
    """Also with a tolerance, as a range, or damaged."""
    return bool(_FIGURE.match(cell.plain))


def holds_figures(column: Column) -> bool:
    cells = [cell for cell in column.cells if not is_blank(cell)]
    return 2 * sum(map(is_figure, cells)) > len(cells)


def symbol_in(word: Word | None) -> str:
    """Of a dimension in a drawing, such as d2."""
    match = _SYMBOL.fullmatch(word.plain) if word and not word.doubt else None
    return match[1].replace(" ", "") if match and match[1] not in ("kg", "lb", "kW", "Nm", "kN", "mm") else ""


def terms_of(words: Iterable[Word]) -> frozenset[str]:
    return terms_in(" ".join(word.plain for word in words))


def says_of(words: Iterable[Word]) -> Says:
    return together([said(word) for word in words])


def role_named(words: Sequence[Word]) -> Role | None:
    """By the words of one header, label or title."""
    says, terms = says_of(words), terms_of(words)
    units = {unit.quantity for unit in says.units}
    if "thermal" in says.marks:
        is_power = "power" in says.quantities and "torque" not in says.quantities and "factor" not in terms
        return Role.THERMAL_RATINGS if is_power else None
    if "force" in says.named and not says.marks & {"axial", "peak"} and "factor" not in terms:
        return Role.RADIAL_LOADS if "force" in says.nouns or "force" in units else None
    if "mass" in units and says.quantities <= {"mass", "size"} and ("mass" in terms or "oil" not in terms):
        return Role.MASSES
    if "oil" in terms and ("amount" in terms or unit_in(Role.OIL_QUANTITIES, words)):
        return Role.OIL_QUANTITIES
    return None


def unit_in(role: Role, words: Sequence[Word]) -> Unit | None:
    """The one unit of this role's quantity that the words name."""
    if role in (Role.OIL_QUANTITIES, Role.DIMENSIONS):
        names = {name for word in words for name in _UNIT_IN_TEXT.findall(word.plain)}
        names &= {"mm", "in", "inch", "inches"} if role is Role.DIMENSIONS else names
    else:
        names = {unit.name for unit in says_of(words).units}
        names -= {"W", "N"} if names & {"kW", "kN", "daN"} else set()  # a stray letter
    units = [unit for name in names if (unit := unit_for(name, STORED[role][1]))]
    return units[0] if len({unit.scale for unit in units}) == 1 else None


def noted(cell: Word, column: Column, unit: Unit, basis: str = "") -> Word:
    notation = Notation(cell.notation.decimal or column.decimal, cell.notation.scale or unit.scale)
    return replace(cell, notation=notation, basis=basis or cell.basis)
