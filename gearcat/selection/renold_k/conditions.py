"""What a duty states beyond the six steps: cases for the vendor's engineers, and what is assumed."""

import re
from collections.abc import Iterator

from gearcat.schemas.labels import CHOICES, FIELDS
from gearcat.schemas.phrases import joined, phrase
from gearcat.schemas.results import Assumption, Check, Verdict
from gearcat.selection.checks import consult, default_of, refused
from gearcat.selection.limits import ambient_checks
from gearcat.selection.renold_k.factors import Factors

_UNCERTIFIED_ATEX = re.compile(r"\bzone ?2?0\b|\bII ?1 ?[GD]|\bcat(?:egory|\.)? ?1\b|\bI ?M[12]\b", re.IGNORECASE)


def consultations(factors: Factors) -> Iterator[Check]:
    facts, duty, listed = factors.facts, factors.facts.duty, factors.listed
    yield from (check.using("ambient_c") for check in ambient_checks(factors.catalog, facts, ("ambient_max_c",)))
    if listed and listed.needs_consulting and (duty.load or duty.service_factor):  # else Fm is unknown, and says so
        yield Check("application", Verdict.UNVERIFIED, reason=listed.reason, sources=listed.sources)
    if duty.needs_atex and _UNCERTIFIED_ATEX.search(str(duty.atex)):
        reason = phrase("the vendor certifies for zones 1, 2, 21 and 22 of surface industries only")
        yield refused("atex", reason).using("atex")
    if duty.options:
        reason = phrase("the vendor must confirm {names}", names=joined(duty.options, ", "))
        yield consult("options", reason).using("options")


def assumptions(factors: Factors) -> Iterator[Assumption]:
    facts, duty, listed = factors.facts, factors.facts.duty, factors.listed
    # These defaults decide that no check is made, or stand in the order.
    for name in ("prime_mover", "ambient_c", "environment", "shaft", "fixing", "mounting"):
        if not duty.is_stated(name) and not getattr(facts.build, name, None):
            yield default_of(name)
    if duty.service_factor:
        return
    if listed and listed.load and not duty.load:
        text = phrase("Load class of '{listed}': {load}", listed=listed.listed_as, load=CHOICES[listed.load])
        yield Assumption(text, "load")
    if not duty.load_inertia_kgm2:
        yield Assumption(phrase("The machine's inertia does not raise the load class"), "load_inertia_kgm2")
    elif not (listed or duty.load):
        yield Assumption(phrase("The load class follows from the inertia alone"), "load")
    if duty.prime_mover == "combustion":
        yield Assumption(joined((FIELDS["prime_mover"].title, CHOICES["single_cylinder"]), ": "), "prime_mover")
