"""Reads the ratings of a catalog by the columns that a profile lists, and proposes the meaning of the others."""

from collections.abc import Sequence
from typing import NamedTuple

from gearcat.ingest.meaning.inferred.gathering import gather
from gearcat.ingest.meaning.inferred.gear_units import with_gear_units
from gearcat.ingest.meaning.inferred.parting import part_sizes
from gearcat.ingest.meaning.inferred.proposing import Proposal, propose
from gearcat.ingest.meaning.inferred.saving import check_lessons, corrections, meanings_of, profile_text
from gearcat.ingest.meaning.ratings import TABLE, checked_ratings
from gearcat.ingest.meaning.roles.finding import MAX_PAGES, find_roles, pages_with_roles
from gearcat.ingest.meaning.roles.tables import role_tables
from gearcat.ingest.profile import Profile
from gearcat.ingest.read.page import Page
from gearcat.ingest.read.pdf.survey import count_figures
from gearcat.ingest.tables.completing import is_untitled
from gearcat.ingest.tables.finding import views_with_grids
from gearcat.ingest.vocabulary import may_hold_ratings
from gearcat.schemas.catalog import Finding, Table
from gearcat.schemas.lessons import Act

_LEAST_FIGURES = 6  # on a page that names a torque
_LISTED_SHARE = 0.5  # of the words of a header that the profile knows
_CONTINUATION_SHARE = 0.7  # of a page's words that are figures
_PAGE_NUMBER = "0123456789 "


class Inferred(NamedTuple):
    tables: dict[str, Table]  # those that have rows, the ratings first
    findings: list[Finding]
    profile: str  # the TOML that reads the next edition in the same way


def pages_to_read(texts: Sequence[str], profile: Profile) -> list[int]:
    rated = _pages_of_ratings(texts, profile)
    return sorted([*rated, *pages_with_roles(texts, rated)[:MAX_PAGES]])


def pages_passed_over(texts: Sequence[str], profile: Profile) -> list[int]:
    """Those of a long catalog that seem to hold other tables than ratings, and are not read."""
    if len(texts) <= MAX_PAGES:
        return []
    return sorted(pages_with_roles(texts, _pages_of_ratings(texts, profile))[MAX_PAGES:])


def _pages_of_ratings(texts: Sequence[str], profile: Profile) -> list[int]:
    """Pages that name a torque, and those after them that are mostly figures, as a continuation is."""
    listed = [column.header.split() for column in profile.tables[TABLE].columns or () if column.meaning == "torque_nm"]
    taught = ((*lesson.layout, lesson.anchor) for lesson in profile.lessons if not lesson.is_open)
    listed += [" ".join(text for text in texts if not is_untitled(text)).split() for texts in taught]
    numbers: list[int] = []
    for number, text in enumerate(texts, start=1):
        figures = count_figures(text)
        goes_on = number - 1 in numbers[-1:] and _is_mostly_figures(text, texts[number - 2])
        is_listed = any(sum(word in text for word in words) > _LISTED_SHARE * len(words) for words in listed)
        is_listed |= not all(listed)  # a table without headers may be on any page
        if goes_on or (figures >= _LEAST_FIGURES and (is_listed or may_hold_ratings(text))):
            numbers.append(number)
    return numbers


def _is_mostly_figures(text: str, before: str) -> bool:
    """Without its running head and foot, which outweigh the last few rows of a table."""
    running = {line.strip(_PAGE_NUMBER) for line in before.splitlines() if count_figures(line) < 2} - {""}
    body = " ".join(line for line in text.splitlines() if line.strip(_PAGE_NUMBER) not in running)
    return count_figures(body) >= max(2, _CONTINUATION_SHARE * len(body.split()))


def proposals_for(pages: Sequence[Page], profile: Profile) -> list[Proposal]:
    check_lessons(profile)
    meanings, lessons = meanings_of(profile), [lesson for lesson in profile.lessons if not lesson.is_open]
    marks = [lesson for lesson in lessons if lesson.action is Act.MARK]
    views = [views_with_grids(page, marks) for page in pages if page.lines]
    proposals = propose(views, {}, lessons)
    if (corrected := corrections(meanings, proposals)) and lessons:
        # What was listed before a question was answered does not stand against the answer.
        untaught = propose(views, {}, [])
        seen = {column.title for proposal in untaught for column in proposal.grid.columns}
        stale = seen - corrections(corrected, untaught).keys()
        corrected = {header: meaning for header, meaning in corrected.items() if header not in stale}
    return propose(views, corrected, lessons) if corrected else proposals


def infer_ratings(proposals: Sequence[Proposal], profile: Profile) -> Inferred:
    for proposal in proposals if profile.sizes_parted_by else ():
        part_sizes(proposal)
    roles = find_roles(proposals)
    tables = gather(proposals)
    checked = checked_ratings(tables)
    others = role_tables(proposals, roles, checked.table, {it.role or name for name, it in profile.described.items()})
    applied = {lesson for proposal in proposals for lesson in proposal.lessons}
    idle = [
        Finding(TABLE, f"lesson {number} of the profile ({lesson.action}) fits no table of this edition")
        for number, lesson in enumerate(profile.lessons, start=1)
        if not lesson.is_open and lesson not in applied
    ]
    lost = [
        Finding(name, "the profile has this table, and the source does not")
        for name, spec in profile.tables.items()
        if spec.role and not spec.is_described and name not in others.tables
    ]
    return Inferred(
        ({TABLE: with_gear_units(checked.table, proposals)} if checked.table.rows else {}) | others.tables,
        checked.findings + idle + others.findings + lost,
        profile_text(profile, proposals, tables, checked, others.specs),
    )


def what_was_seen(proposals: Sequence[Proposal]) -> str:
    """Why nothing was read, where no finding says it."""
    if not proposals:
        return "no page has a table of figures that names a torque"
    named = {name for proposal in proposals for column in proposal.grid.columns for name in column.says.quantities}
    seen = ", ".join(name for name in ("ratio", "torque", "power", "speed") if name in named)
    return (
        f"tables of figures: {len(proposals)}; their headers name {seen or 'none of its quantities'}, "
        "but none has both a ratio and a rated output torque"
    )
