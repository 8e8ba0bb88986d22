"""Runs the worked examples that a catalog's profile keeps."""

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.readiness import ExampleResult
from gearcat.schemas.rules import WorkedExample, rules_in
from gearcat.selection.codes import compact
from gearcat.selection.ranking import select_units


def run_examples(catalog: Catalog) -> list[ExampleResult]:
    return [_run(catalog, example) for example in rules_in(catalog.profile).examples]


def _run(catalog: Catalog, example: WorkedExample) -> ExampleResult:
    expected = f"{example.designation} ({example.verdict})"
    for first in select_units([catalog], Duty.parse(example.duty)).candidates[:1]:
        holds = compact(first.designation).startswith(compact(example.designation)) and first.verdict == example.verdict
        return ExampleResult(example.title, expected, f"{first.designation} ({first.verdict})", holds)
    return ExampleResult(example.title, expected, "no unit", False)
