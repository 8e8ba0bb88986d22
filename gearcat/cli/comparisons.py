"""Candidates and replacements side by side, in a terminal."""

from collections.abc import Sequence

from gearcat.cli.printing import say, say_table
from gearcat.cli.reports import outcome_of, say_checks
from gearcat.schemas.phrases import quantity
from gearcat.schemas.replacements import Difference, Replacements, Trait
from gearcat.schemas.results import Candidate, Selection, Verdict

_PER_CATALOG = 4
_IN_DETAIL = 4


def say_selection(selection: Selection, include_rejected: bool) -> None:
    duty = selection.duty
    say(f"Duty: {quantity(duty.power_kw)} kW, {quantity(duty.torque_nm)} Nm at {quantity(duty.speed_rpm)} rpm\n")
    listed = selection.candidates + selection.rejected if include_rejected else selection.shortlist(_PER_CATALOG)
    if listed:
        header = ("designation", "catalog", "rpm", "utilisation", "limiting check", "cooling", "kg", "verdict")
        say_table(header, [_line(candidate) for candidate in listed], right=("rpm", "utilisation", "kg"))
        say("Utilisation is that of the mechanical rating, by each vendor's own factors.")
        if (more := len(selection.candidates) - len(listed)) > 0:
            say(f"--all adds {more} more that fit, and those that fail.")
        say()
    for first in (*selection.candidates, *selection.rejected)[:1]:
        say_checks(first)
    unverified: dict[tuple[str, str], dict[str, None]] = {}
    for candidate in (other for other in listed[1:] if other.verdict is Verdict.UNVERIFIED):
        for check in (made for made in candidate.checks if made.verdict is Verdict.UNVERIFIED):
            unverified.setdefault((candidate.catalog, check.reason), {})[check.id] = None
    _say_list("Unverified", [f"{catalog}, {', '.join(ids)}: {reason}" for (catalog, reason), ids in unverified.items()])
    offered = {candidate.catalog for candidate in listed}
    misses = {miss.catalog: miss for miss in reversed(selection.rejected) if miss.catalog not in offered}
    _say_list(
        "Nearest misses", [f"{miss.catalog}: {miss.designation} fails {miss.failures()}" for miss in misses.values()]
    )
    said: set[str] = set()
    for best in selection.shortlist(1) or selection.rejected[:1]:
        new = [text for text in map(str, best.assumptions) if text not in said]
        _say_list(f"Further assumptions for {best.catalog}" if said else "Assumptions", new)
        said.update(new)
    _say_list("Notes", selection.notes)


def _say_list(title: str, lines: Sequence[str]) -> None:
    if lines:
        say(f"\n{title}:\n" + "\n".join(f"  {line}" for line in lines))


def _line(candidate: Candidate) -> tuple[str, ...]:
    limiting = candidate.limiting_check
    return (
        candidate.designation,
        candidate.catalog,
        quantity(candidate.output_speed_rpm) if candidate.ratio else "?",
        _percent(candidate.utilisation),
        f"{limiting.id} {_percent(limiting.utilisation) if limiting.utilisation else ''}",
        candidate.cooling,
        quantity(candidate.mass_kg),
        outcome_of(candidate),
    )


def _percent(share: float | None) -> str:
    return "?" if not share else f"{100 * share:.0f} %" if share >= 0.01 else "< 1 %"


def say_replacements(found: Replacements) -> None:
    say(f"Installed: {found.designation} ({found.catalog})\n")
    if found.replacements:
        header = ("designation", "catalog", "rated Nm", "ratio", "rpm", "kg", "build", "dimensions", "verdict")
        rows = [
            (
                found.designation,
                "installed",
                *(_shown(rating.installed) for rating in found.replacements[0].ratings),
                "",
                "",
                "",
            )
        ]
        rows += [
            (
                offer.designation,
                offer.catalog,
                *map(_with_change, offer.ratings),
                f"other {', '.join(_name(difference) for difference in offer.build)}" if offer.build else "same",
                _count(offer.dimensions),
                outcome_of(offer.checked) if offer.checked else "",
            )
            for offer in found.replacements
        ]
        width = len(header) if found.replacements[0].checked else -1
        say_table(header[:width], [row[:width] for row in rows], right=header[2:6])
    for replacement in found.replacements[:_IN_DETAIL]:
        say(f"\n{replacement.designation}")
        for difference in replacement.build:
            old, new = (str(side.value or "not known") for side in (difference.installed, difference.replacement))
            say(f"Differs in {_name(difference)}: {new}, where the installed unit has {old}".replace("_", " "))
        if unlike := [
            dimension for dimension in replacement.dimensions if dimension.is_known and not dimension.is_same
        ]:
            lines = [
                (
                    _name(dimension),
                    _shown(dimension.installed),
                    _shown(dimension.replacement),
                    _change(dimension),
                )
                for dimension in unlike
            ]
            titles = ("dimension, mm", "installed", "replacement", "change")
            say_table(titles, lines, right=titles[1:])
        if unknown := [_name(dimension) for dimension in replacement.dimensions if not dimension.is_known]:
            say(f"Not known for both: {'; '.join(unknown)}")
        elif not unlike:
            say("Every stored dimension is the same.")
    if found.replacements[_IN_DETAIL:]:
        say("\n--json gives the dimensions of all.")
    for note in found.notes:
        say(f"\n{note}")


def _name(difference: Difference) -> str:
    return difference.name.replace("_", " ")


def _shown(trait: Trait) -> str:
    return f"{trait.value if isinstance(trait.value, str) else quantity(trait.value)} {trait.tolerance}"


def _with_change(difference: Difference) -> str:
    old = difference.installed.value
    if not difference.change or not isinstance(old, float | int) or not old:
        return _shown(difference.replacement)
    if old * (old + difference.change) < 0:
        return f"{_shown(difference.replacement)} (other way)"
    return f"{_shown(difference.replacement)} ({100 * difference.change / old:+.0f} %)"


def _change(difference: Difference) -> str:
    return f"{difference.change:+g}" if difference.change else ""


def _count(dimensions: tuple[Difference, ...]) -> str:
    same, unknown = (
        sum(dimension.is_same for dimension in dimensions),
        sum(not dimension.is_known for dimension in dimensions),
    )
    counts = {"same": same, "differ": len(dimensions) - same - unknown, "unknown": unknown}
    return ", ".join(f"{count} {word}" for word, count in counts.items() if count)
