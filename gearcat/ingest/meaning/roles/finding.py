"""Which pages and which printed tables have a role."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

from gearcat.ingest.meaning.inferred.proposing import Proposal
from gearcat.ingest.meaning.roles.arranging import QUANTITY, Arranged, arranged
from gearcat.ingest.meaning.roles.figures import Found, holds_figures, terms_of
from gearcat.ingest.meaning.roles.standalone import Meanings, figures_of, meanings_of
from gearcat.ingest.read.pdf.survey import count_figures
from gearcat.ingest.tables.captions import Caption
from gearcat.ingest.vocabulary import terms_in
from gearcat.schemas.cells import plain
from gearcat.schemas.roles import Role

MAX_PAGES = 60  # of a file, besides those of its ratings: each costs time and memory
_LEAST_FIGURES = 9
_TABLE_SHARE = 0.3  # of a page's words that are figures, where it is no prose
_GOES_ON_SHARE = 0.7
_RADIAL_SYMBOL = re.compile(r"\bF ?[rRqQ] ?[12a]?\b")
_NEAR_TITLES, _HEADLINE_LINES = 4, 5
_SUBJECTS = {"service", "thermal", "force", "mass", "amount", "dimensions"}


def pages_with_roles(texts: Sequence[str], known: Collection[int]) -> list[int]:
    """Other pages whose text suggests such a table, with the ones that a selection needs most first."""
    ranks: dict[int, int] = {}
    for number, text in enumerate(texts, start=1):
        if number in known or (figures := count_figures(text)) < _LEAST_FIGURES:
            continue
        terms, share = terms_in(text), figures / len(text.split())
        is_table = share >= _TABLE_SHARE
        is_of_units = (
            is_table and "size" in terms and ("gear_unit" in terms or not terms & {"other_part", "input_part"})
        )
        if terms & {"hours", "starts"} and terms & {"factor", "service"}:
            ranks[number] = 0
        elif is_table and (terms & {"thermal", "force"} or _RADIAL_SYMBOL.search(text)):
            ranks[number] = 1
        elif is_of_units and terms & {"mass", "oil", "dimensions"}:
            ranks[number] = 2 if terms & {"mass", "oil"} else 3
        elif number - 1 in ranks and (is_of_units or (share >= _GOES_ON_SHARE and not terms)):
            ranks[number] = ranks[number - 1]
    return sorted(ranks, key=ranks.__getitem__)


def find_roles(proposals: Sequence[Proposal]) -> dict[Proposal, Found]:
    """Of the tables without ratings. A taught role stands; another needs evidence that the table is of gear units."""
    rated = {_squeezed(r["size"].text) for proposal in proposals for r in proposal.records if "size" in r}
    has_ratings = any(proposal.series for proposal in proposals)
    found: dict[Proposal, Found] = {}
    before: tuple[Arranged, Meanings] | None = None
    for proposal in proposals:
        taught = next((role for role in Role if role == proposal.role), None)
        if proposal.series or (proposal.role and not taught):
            before = None
            continue
        stated = {k: c.value if k == "size" else plain(c.number) for k, c in proposal.stated.items() if c}
        whole = Found()
        for table in (_with_rated_sizes(table, rated) for table in arranged(proposal.grid)):
            meanings = meanings_of(table, taught, before)
            part = figures_of(table, meanings, stated)
            is_of_units = bool(part.role) and _is_of_gear_units(table, part, rated, has_ratings)
            is_meant = taught or (is_of_units and not _may_be_ratings(proposal, table, meanings))
            before = (table, meanings) if is_meant else None
            if before:
                whole.figures += [figure for figure in part.figures if taught in (None, figure.role)]
                whole.doubts += part.doubts
        if taught and not (whole.figures or whole.doubts):
            whole.doubts.append((taught, "the table has no column of such figures"))
        if whole.figures or whole.doubts:
            found[proposal] = whole.told_apart()
            proposal.questions, proposal.problems = [], []  # they were about ratings
    return found


def _with_rated_sizes(table: Arranged, rated: Collection[str]) -> Arranged:
    """Bare numbers over the columns are sizes if the ratings have them all, and the rows are of no duty."""
    is_open = table.labels.keys() <= {"ratio", "n1_rpm", "n2_rpm", "ambient_c", "cooling", QUANTITY}
    heads = {column: head for column, head in table.heads.items() if head.digits and "size" not in column.captions}
    are_sizes = all(any(_is_same_size(head.plain, size) for size in rated) for head in heads.values())
    if not (is_open and are_sizes and len(heads) == len(table.columns) > 1):
        return table
    sized = {replace(c, captions=c.captions | {"size": Caption("size", h.plain, h)}): h for c, h in heads.items()}
    return replace(table, columns=list(sized), heads=sized)


def _may_be_ratings(proposal: Proposal, table: Arranged, meanings: Meanings) -> bool:
    """Then its questions stand, unless every column is known to be something else."""
    units = {unit.quantity for column in table.columns if column not in meanings for unit in column.says.units}
    is_explained = all(
        column in meanings and meanings[column].role is not Role.DIMENSIONS
        for column in filter(holds_figures, table.columns)
    )
    return "torque" in units or (bool(proposal.questions or proposal.problems) and not is_explained)


def _is_of_gear_units(table: Arranged, found: Found, rated: Collection[str], has_ratings: bool) -> bool:
    """Motors, couplings and pulleys have sizes, masses and service factors too."""
    page = table.grid.page
    top = page.lines[:_HEADLINE_LINES]
    headline = max(top, key=lambda line: line.font_size)
    titles = [word for word in table.grid.titles[:_NEAR_TITLES] if terms_of([word]) & {"mass", "dimensions"}]
    if _is_of_other_part(terms_in(headline.text)):
        return False
    near = [terms_in(line.text) for line in (page.lines if page.number else top)] + [*map(terms_of, table.grid.above)]
    names_units = any(map(_names_gear_units, near))
    if found.role == Role.SERVICE_FACTORS:
        return has_ratings or names_units
    if table.names_other_part or _is_of_other_part(terms_of(titles)):
        return False
    sizes = {_squeezed(figure.keys["size"]) for figure in found.figures}
    is_rated = 2 * sum(any(_is_same_size(size, other) for other in rated) for size in sizes) > len(sizes)
    is_lost = has_ratings and not sizes and any(role is not Role.DIMENSIONS for role, _ in found.doubts)
    return is_rated or is_lost or (bool(sizes) and names_units)


def _names_gear_units(terms: frozenset[str]) -> bool:
    """As "Dimensions for gear units" does, and "Seals for gear units" does not."""
    return "gear_unit" in terms and ("for_gear_units" not in terms or bool(terms & _SUBJECTS))


def _is_of_other_part(terms: frozenset[str]) -> bool:
    return "other_part" in terms and ("gear_unit" not in terms or "for_gear_units" in terms)


def _squeezed(size: str) -> str:
    return re.sub(r"[\s._-]", "", size).upper()


def _is_same_size(size: str, rated: str) -> bool:
    """One of them may lack the letters of the series or of the build."""
    names = (re.sub(r"(?<=\d)[A-Z]+$", "", name) for name in rated.split("/"))
    bare = re.sub(r"(?<=\d)[A-Z]+$", "", size.partition("/")[0])
    return any(bare in (name, name.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")) for name in names)
