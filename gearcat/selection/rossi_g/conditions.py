"""Whether a unit can be mounted and equipped as it is ordered (chapters 26, 28 and 30)."""

from collections.abc import Iterator

from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Check, Verdict
from gearcat.selection.checks import at_most, consult, refused, unless
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure
from gearcat.selection.rossi_g import atex, designs
from gearcat.selection.rossi_g.equipment import Equipment, unknown_options
from gearcat.selection.rossi_g.figures import printed
from gearcat.selection.rossi_g.lubrication import PUMPS
from gearcat.selection.rossi_g.units import Unit


def backstop_checks(facts: Facts, unit: Unit, equipment: Equipment) -> list[Check]:
    if not equipment.backstop:
        return []
    if unit.is_described and (refusal := designs.BOOK.refusal({"design": unit.design, "backstop": equipment.backstop})):
        return [refused("backstop", refusal.because).using("backstop")]
    lowest, ratio = lowest_backstop_ratio(unit), Figure(unit.nominal).using("backstop")
    check = at_most("backstop", lowest, ratio, "", "iNmin ≤ iN", f"{lowest} ≤ {ratio}")
    if lowest.value is not None:
        reason = phrase("a backstop is available from the nominal ratio {ratio}", ratio=quantity(lowest.value))
        check = Check("backstop", check.verdict, reason=reason, sources=check.sources, uses=check.uses)
    if facts.build.backstop and equipment.backstop in ("white", "black"):
        return [unless(check, phrase("only the vendor's drawing tells which way this arrow turns"))]
    return [check]


def lowest_backstop_ratio(unit: Unit) -> Figure:
    column = "bevel_from_ratio" if designs.is_bevel(unit.family) else "helical_from_ratio"
    return unit.common("backstop", column, phrase("lowest ratio with a backstop")).at()


def atex_checks(facts: Facts, unit: Unit, equipment: Equipment) -> list[Check]:
    if not equipment.atex:
        return []
    refusals: list[str] = []
    doubts: list[str] = []
    if facts.build.atex:
        marking = atex.read_marking(facts.build.atex)
        refusals += [] if marking.is_available else [atex.UNAVAILABLE]
        if marking.is_named and marking.category < equipment.atex:
            refusals.append(phrase("the designation names another than the duty"))
        if not marking.is_named and equipment.atex != marking.category:
            doubts.append(phrase("the duty names no ATEX category"))
    low = printed(unit.catalog, "atex_pumped_min_c" if PUMPS.intersection(equipment.options) else "atex_min_c")
    high = printed(unit.catalog, "atex_max_c")
    if low.value is None or high.value is None:
        doubts += [low.reason, high.reason]
    elif facts.coldest_c < low.value or facts.duty.ambient_c > high.value:
        ends = {"low": quantity(low.value, "°C"), "high": quantity(high.value, "°C")}
        refusals.append(phrase("the ATEX design runs from {low} to {high} ambient", **ends))
    limit = unit.common("atex_limits", "n1_max_rpm", phrase("highest input speed under ATEX")).at()
    if limit.value is None:
        doubts.append(limit.reason)
    elif facts.top_input_speed_rpm > limit.value:
        doubts.append(phrase("the vendor must be consulted on ATEX above {n1}", n1=quantity(limit.value, "rpm")))
    parts = equipment.shaft, equipment.cooling, equipment.options
    restricted = list(atex.restrictions(unit.catalog, equipment.atex, *parts))
    refusals += [
        phrase("ATEX excludes this: {accessory}", accessory=r.wording) for r in restricted if r.available == "no"
    ]
    doubts += [atex.to_confirm(restriction) for restriction in restricted if restriction.available is None]
    verdict = Verdict.FAIL if refusals else Verdict.UNVERIFIED if doubts else Verdict.PASS
    reason = joined(refusals or doubts) or designs.ATEX_DESIGNS[equipment.atex]
    signs = (restriction.cited for restriction in restricted if restriction.cited)
    sources = (*low.sources, *high.sources, *limit.sources, *signs)
    return [Check("atex", verdict, reason=reason, sources=sources).using("atex")]


def installation_checks(facts: Facts, unit: Unit, equipment: Equipment) -> Iterator[Check]:
    mounting, asked = equipment.mounting, facts.wanted("mounting")
    if unit.is_described and (refusal := designs.BOOK.refusal({"design": unit.design, "mounting": mounting})):
        yield refused("mounting", refusal.because)
    elif odd := [name for name in (mounting, designs.read_mounting(asked) or asked) if name not in designs.MOUNTINGS]:
        known = joined(designs.MOUNTINGS, ", ")
        reason = phrase("the vendor must be consulted on '{mounting}'; it lists {known}", mounting=odd[0], known=known)
        yield consult("mounting", reason).using(*["mounting"] if facts.build.mounting else [])
    if "reaction_bolt" in equipment.options and designs.shaft_kind(equipment.shaft) == "solid":
        yield refused("fixing", phrase("a torque arm needs a hollow shaft"))
    if designs.lacks_shaft_end(unit.design, equipment.cooling):
        yield refused("cooling", designs.TWO_FANS)
    for check_id, title in equipment.open_positions.items():
        yield consult(check_id, phrase("the designation leaves this open: {position}", position=title))


def accessory_checks(facts: Facts, equipment: Equipment, prescribed: set[str]) -> list[Check]:
    """What the vendor prescribes needs no approval."""
    options, mounting, shaft = set(equipment.options), equipment.mounting, designs.shaft_kind(equipment.shaft)
    is_possible = dict.fromkeys(designs.FOR_HOLLOW_SHAFTS, shaft != "solid") | {
        "housing_hole": mounting in ("B3", "B8"),
        "thermostatic_valve": "coil" in equipment.cooling or equipment.cooling == "heat_exchanger",
    }
    needs_approval = dict.fromkeys(designs.ON_APPROVAL, True) | {
        "thermostatic_valve": equipment.cooling == "heat_exchanger",
        "output_labyrinth": shaft == "shrink_disc",
        "heater": mounting != "B3",
    }

    def named(keys: set[str]) -> str:
        return joined(designs.ACCESSORIES[key] for key in equipment.options if key in keys)

    if names := named({key for key in options if not is_possible.get(key, True)}):
        reason = phrase("this mounting position, shaft or cooling cannot have this: {accessory}", accessory=names)
        check = refused("options", reason)
    elif unknown := unknown_options(facts.duty):
        reason = phrase("the catalog lists no accessory of this name: {names}", names=joined(unknown, ", "))
        check = consult("options", reason)
    elif names := named({key for key in options - prescribed if needs_approval.get(key)}):
        check = consult("options", phrase("the vendor must approve this: {accessory}", accessory=names))
    elif facts.duty.options:
        check = Check("options", Verdict.PASS, reason=named(options))
    else:
        return []
    return [check.using("options")]
