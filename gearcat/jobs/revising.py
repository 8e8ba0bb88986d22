"""What a quote changes against the one that it revises."""

from collections.abc import Iterator, Sequence

from gearcat.schemas.duty import Duty
from gearcat.schemas.listings import QuoteRecord
from gearcat.schemas.phrases import joined, phrase
from gearcat.schemas.quotes import QuotePosition, labels_of
from gearcat.schemas.stated import stated_in_words

Offer = tuple[Duty, str, str]  # with the designation and the verdict
_VERDICTS = {"pass": phrase("pass"), "unverified": phrase("unverified"), "fail": phrase("fail")}


def recorded_offers(records: Sequence[QuoteRecord]) -> dict[str, Offer]:
    labelled = zip(labels_of([record.position for record in records]), records, strict=True)
    return {label: (Duty.parse(record.stated), record.designation, record.verdict) for label, record in labelled}


def new_offers(positions: Sequence[QuotePosition]) -> dict[str, Offer]:
    return {it.label: (it.duty, it.choice.designation, it.choice.verdict.value) for it in positions}


def changes_between(old: dict[str, Offer], new: dict[str, Offer]) -> tuple[str, ...]:
    changes = []
    for label in {**old, **new}:
        if label not in old:
            changes.append(phrase("Position {position} is new: {unit}", position=label, unit=new[label][1]))
        elif label not in new:
            changes.append(phrase("Position {position} is withdrawn: {unit}", position=label, unit=old[label][1]))
        elif differences := joined(_differences(old[label], new[label])):
            changes.append(phrase("Position {position}: {changes}", position=label, changes=differences))
    return tuple(changes)


def _differences(old: Offer, new: Offer) -> Iterator[str]:
    before, after = (
        {"unit": (phrase("Designation"), code), "verdict": (phrase("Verdict"), _VERDICTS[verdict])}
        | stated_in_words(duty)
        | {"quantity": (phrase("Quantity"), str(duty.quantity))}
        for duty, code, verdict in (old, new)
    )
    absent = "", phrase("not stated")
    for name, (title, _) in (before | after).items():
        was, now = before.get(name, absent)[1], after.get(name, absent)[1]
        if was != now and name != "position":
            yield phrase("{title} {now}, was {was}", title=title, now=now, was=was)
