"""The profile that describes what was inferred: writing it, listing its columns, and changing one."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

from gearcat.ingest.meaning.inferred.lessons import is_layout
from gearcat.ingest.meaning.inferred.naming import MEANINGS, QUANTITY_OF, Meanings, checked_meaning
from gearcat.ingest.meaning.inferred.proposing import Proposal
from gearcat.ingest.meaning.laws import Fit, Form
from gearcat.ingest.meaning.ratings import FIELDS, MAX_TORQUE_STEP, TABLE, CheckedRatings
from gearcat.ingest.profile import NO_MEANING, Profile, parse_profile
from gearcat.ingest.read.page import Notation, Word
from gearcat.ingest.records import Records
from gearcat.ingest.table_spec import ColumnSpec, TableSpec
from gearcat.ingest.vocabulary import says
from gearcat.schemas.cells import Place
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.lessons import NOT_PRINTED, Act, Lesson
from gearcat.schemas.numbers import numbers_in
from gearcat.schemas.roles import Role
from gearcat.schemas.units import UNITS, unit_named

_INTRODUCTION = """\
# How gearcat read this catalog. Give this file with --profile to read the next edition in the same way.
# To correct a column, change its meaning or unit below. Fields and laws are fitted anew at each reading.
"""
_COLUMNS = f"""\
# Each distinct column, by its header. A column that is not listed is inferred.
# meaning: {", ".join(MEANINGS[:6])},
#   {", ".join(MEANINGS[6:])}
# unit, as printed: {", ".join(name for name in UNITS if name != "%" and not name.startswith("1000"))}
"""
_SAME_FIT = 0.04  # between the ends of two fits that are written as one law
_LESSONS = """\
# What was taught, in order. A lesson holds for every table with the headers of its layout.
# To answer a question, fill in what is empty: a value ("none" if the catalog prints none), or a header and a unit.
"""
_ROLES = """\
# The other tables. Each is found by its role; a lesson with action = "role" gives a layout another, or "none".
"""
ROLES = (TABLE, *(role.value for role in Role), NO_MEANING)
STATED_FIELDS = ("size", "n1_rpm", "power_kw", "ratio")
_MAX_QUESTIONS = 40
_SPECK_CHARS = 3
_LESSON_BLOCK = re.compile(r"\s*\[\[ *lessons *\]\]")
_BLOCK = re.compile(r"(?m)^(?=[ \t]*\[)")


def blank_profile(catalog_id: str) -> Profile:
    """One that lists no column, so that all are inferred."""
    return Profile(
        format=2, id=catalog_id, title=catalog_id, recognise=(), tables={TABLE: TableSpec(columns=(), fields={})}
    )


def profile_columns(profile: str) -> list[ColumnSpec]:
    """The columns that a profile lists, each with its header, meaning, unit and evidence."""
    table = parse_profile(profile, "given").tables.get(TABLE)
    return list(table.columns or ()) if table else []


def with_meaning(profile: str, header: str, meaning: str, unit: str | None = None) -> str:
    """The profile with one column changed. Without a unit, the column keeps its own if that suits the meaning."""
    columns = profile_columns(profile)
    if not (old := next((column for column in columns if column.header == header), None)):
        raise BadInputError(f"The profile has no column headed '{header[:80]}'")
    if unit is None:
        known = unit_named(old.unit)
        unit = old.unit if meaning == NO_MEANING or (known and known.quantity == QUANTITY_OF.get(meaning)) else ""
    checked_meaning(meaning, unit, header)
    blocks = _BLOCK.split(profile)
    listed = [
        index for index, block in enumerate(blocks) if re.match(rf"\s*\[\[ *tables\.{TABLE}\.columns *\]\]", block)
    ]
    if len(listed) != len(columns):
        raise BadInputError("The profile's columns are not written as [[tables.ratings.columns]]", "Edit it by hand.")
    new = ColumnSpec(header=header, meaning=meaning, unit=unit, evidence="set in the profile")
    blocks[listed[columns.index(old)]] = _column_text(new) + "\n"
    return "".join(blocks).rstrip("\n") + "\n"


def with_lessons(profile: str, lessons: Sequence[Lesson]) -> str:
    """The profile with these lessons in place of its own."""
    blocks = [block for block in _BLOCK.split(profile) if not _LESSON_BLOCK.match(block)]
    text = "\n".join(["".join(blocks).replace(_LESSONS, "").rstrip() + "\n", *_lesson_blocks(lessons)])
    text = re.sub(r"(?m)^format *= *1\b", "format = 2", text, count=1)
    check_lessons(parse_profile(text, "given"))
    return text


def check_lessons(profile: Profile) -> None:
    for number, lesson in enumerate(profile.lessons, start=1):
        if problem := "" if lesson.is_open else _fault_of(lesson):
            raise BadInputError(f"Profile {profile.id}, lesson {number}: {problem}")


def _fault_of(lesson: Lesson) -> str:
    if lesson.action is Act.MARK:
        return "" if lesson.anchor and lesson.box else "a mark needs an anchor and a box"
    if lesson.action in (Act.SPLIT, Act.JOIN, Act.MEAN) and not lesson.header and lesson.column < 1:
        return "it names no column"
    if lesson.action is Act.MEAN:
        checked_meaning(lesson.meaning, lesson.unit, lesson.header or str(lesson.column))
    if lesson.action is Act.ROLE and lesson.meaning not in ROLES:
        return f"'{lesson.meaning[:40]}' is no role; use one of {', '.join(ROLES)}"
    if lesson.action is not Act.STATE:
        return ""
    if lesson.meaning not in STATED_FIELDS:
        return f"'{lesson.meaning[:40]}' cannot be stated; use one of {', '.join(STATED_FIELDS)}"
    if not (lesson.value or lesson.like).strip() or (lesson.like and lesson.value not in lesson.like):
        return "it needs a value, or a text of the page that holds one"
    if lesson.meaning == "power_kw" and lesson.unit:
        checked_meaning(lesson.meaning, lesson.unit, lesson.meaning)
    if lesson.meaning == "ratio" and Word(lesson.value, Place("")).listed:
        return ""
    is_number = (
        lesson.meaning == "size" or lesson.value in ("", NOT_PRINTED) or any(n.value for n in numbers_in(lesson.value))
    )
    wanted = "number or rising list" if lesson.meaning == "ratio" else "number"
    return "" if is_number else f"'{lesson.value[:40]}' is no {wanted}"


def _lessons_text(base: Profile, proposals: Sequence[Proposal]) -> list[str]:
    """What was taught, and then each open question once for its layout."""
    questions: list[Lesson] = []
    for question in (question for proposal in proposals for question in proposal.questions):
        if not any(
            question.question == asked.question and is_layout(asked.layout, question.layout) for asked in questions
        ):
            questions.append(question)
    return _lesson_blocks([*(lesson for lesson in base.lessons if not lesson.is_open), *questions[:_MAX_QUESTIONS]])


def _lesson_blocks(lessons: Sequence[Lesson]) -> list[str]:
    blocks = []
    for lesson in lessons:
        blanks = (("value",) if lesson.action is Act.STATE else ("header", "unit")) if lesson.is_open else ()
        pairs = (f"{key} = {_toml(value)}\n" for key, value in asdict(lesson).items() if value or key in blanks)
        blocks.append(f"[[lessons]]\n{''.join(pairs)}")
    return [_LESSONS, *blocks] if blocks else []


def meanings_of(profile: Profile) -> Meanings:
    columns = profile.tables[TABLE].columns or ()
    if twice := [header for header, count in Counter(column.header for column in columns).items() if count > 1]:
        raise BadInputError(f"Profile {profile.id} lists the column '{twice[0][:80]}' twice", "Delete one.")
    binding = (column for column in columns if not (column.proposed and column.meaning == NO_MEANING))
    return {column.header: checked_meaning(column.meaning, column.unit, column.header) for column in binding}


def corrections(meanings: Meanings, proposals: Sequence[Proposal]) -> Meanings:
    """Those that say something other than what was proposed. The others need not bypass the tests of the laws."""
    proposed = {column.header: (column.meaning, column.unit) for column in _columns(proposals, every=True)}
    respelt = {
        header: meanings[listed]
        for listed in meanings.keys() - proposed.keys()
        for header in proposed.keys() - meanings.keys()
        if _differ_by_noise(listed, header)
    }
    return {
        header: (meaning, unit)
        for header, (meaning, unit) in {**respelt, **meanings}.items()
        if header in proposed
        and (meaning or NO_MEANING, unit.name if meaning else proposed[header][1]) != proposed[header]
    }


def _differ_by_noise(one: str, other: str) -> bool:
    """A header may begin with specks of a logo in one reading and not in the next."""
    short, long = sorted((one, other), key=len)
    noise = long.removesuffix(f" {short}")
    are_specks = all(sum(map(str.isalnum, piece)) <= _SPECK_CHARS for piece in noise.split())
    return noise != long and are_specks and says(one) == says(other)


def profile_text(
    base: Profile,
    proposals: Sequence[Proposal],
    tables: Sequence[Records],
    result: CheckedRatings,
    others: Mapping[str, Mapping[str, Any]],
) -> str:
    written = re.sub(r"\n{3,}", "\n\n", base.written_part().replace(_INTRODUCTION, "")).strip()
    lines = [f"{_INTRODUCTION}format = {max(base.format, 2)}", f"id = {_toml(base.id)}", f"title = {_toml(base.title)}"]
    lines += [f"recognise = {_toml([mark.pattern for mark in base.recognise])}"]
    lines += [f"sizes_parted_by = {_toml(base.sizes_parted_by)}"] if base.sizes_parted_by else []
    lines += [*(["", written] if written else []), "", f"[tables.{TABLE}]"]
    lines += ["# What the vendor's own figures keep. Review checks decisions against these.", "laws = ["]
    lines += [f"    {_toml(law)}," for law in _laws(result)]
    columns = _columns(proposals)
    headers = {column.header for column in columns}
    columns += [column for column in (base.tables[TABLE].columns or ()) if column.header not in headers]
    lines += ["]", *([] if columns else ["columns = []"]), "", f"[tables.{TABLE}.fields]"]
    for name in result.table.units:
        notations = Counter(record[name].notation for table in tables for record in table.rows() if name in record)
        usual = notations.most_common(1)[0][0] if notations else Notation()
        field = FIELDS[name] | ({"key": True} if name in result.table.keys else {"optional": name != "torque_nm"})
        field |= {"scale": usual.scale} if usual.scale not in (None, 1) else {}
        field |= {"decimal": usual.decimal} if usual.decimal else {}
        lines.append(f"{name} = {_toml(field)}")
    lines += ["", _ROLES, *(_role_text(name, spec) for name, spec in others.items())] if others else [""]
    return "\n".join([*lines, _COLUMNS, *map(_column_text, columns), *_lessons_text(base, proposals)])


def _role_text(name: str, spec: Mapping[str, Any]) -> str:
    pairs = (f"{key} = {_toml(value)}\n" for key, value in spec.items() if value and key != "fields")
    fields = (f"{key if key.isascii() else _toml(key)} = {_toml(field)}\n" for key, field in spec["fields"].items())
    return f"[tables.{name}]\n{''.join(pairs)}\n[tables.{name}.fields]\n{''.join(fields)}"


def _columns(proposals: Sequence[Proposal], every: bool = False) -> list[ColumnSpec]:
    """Of tables with ratings or a problem. Where a header is used in one table and not in another, the use counts."""
    found: dict[str, ColumnSpec] = {}
    for proposal in sorted(proposals, key=lambda proposal: not proposal.series):
        names_torque = any("torque" in column.says.quantities for column in proposal.grid.columns)
        for column in proposal.grid.columns if every or proposal.series or proposal.problems or names_torque else ():
            if column.title not in found or (column.meaning and found[column.title].meaning == NO_MEANING):
                unit = column.unit.name if column.meaning else column.printed_unit
                found[column.title] = ColumnSpec(
                    header=column.title,
                    meaning=column.meaning or NO_MEANING,
                    unit=unit,
                    evidence=column.evidence,
                    proposed=not column.meaning and not column.is_set,
                )
    return list(found.values())


def _column_text(column: ColumnSpec) -> str:
    pairs = (f"{key} = {_toml(value)}\n" for key, value in column.model_dump().items() if value is not False)
    return f"[[tables.{TABLE}.columns]]\n{''.join(pairs)}"


def _laws(result: CheckedRatings) -> Iterator[dict[str, Any]]:
    """For each size the widest fit of its tables; sizes that agree share a law."""
    by_size: dict[tuple[Form, str], Fit] = {}
    for fit in result.fits:
        for size in fit.sizes:
            of_size = Fit(fit.form, fit.low, fit.high, (size,))
            by_size[fit.form, size] = by_size.get((fit.form, size), of_size).joined(of_size)
    shared: dict[object, Fit] = {}
    for fit in by_size.values():
        key = fit.form, round(fit.low / _SAME_FIT), round(fit.high / _SAME_FIT)
        shared[key] = shared.get(key, fit).joined(fit)
    sizes = {size for _, size in by_size}
    for fit in shared.values():
        yield Fit(fit.form, fit.low, fit.high, () if set(fit.sizes) == sizes else fit.sizes).law()
    if result.table.rows and "service_factor" not in result.table.units:
        yield {"steady": ["torque_nm"], "along": result.table.keys[1], "max_step": MAX_TORQUE_STEP}


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {_toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, str) and "\\" in value and "'" not in value and value.isprintable():
        return f"'{value}'"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
