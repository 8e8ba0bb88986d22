"""The highest input speed (chapter 23.1), and the forced lubrication that a speed or a position needs (30 (19))."""

from dataclasses import dataclass, replace

from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Check, Citation, Verdict
from gearcat.selection.checks import at_most
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure, Lookup
from gearcat.selection.rossi_g import designs
from gearcat.selection.rossi_g.equipment import Equipment
from gearcat.selection.rossi_g.figures import has_gaps, printed
from gearcat.selection.rossi_g.units import Unit, speed_of

FORCED_MARK = "▲"
PUMPS = frozenset(("pump", "motor_pump"))


def input_speed_check(facts: Facts, unit: Unit) -> Check:
    """n1 ≤ n1max. That limit holds without forced lubrication; a rating marked ▲ holds with it."""
    n1_rpm = facts.top_input_speed_rpm
    n1 = Figure(n1_rpm).using("top_input_speed_rpm" if facts.overspeed > 1 else "input_speed_rpm")
    limit = unit.by_ratio("speed_limits", "n1_max_rpm", phrase("highest input speed"))
    check = at_most("input_speed", n1, limit, "rpm", "n1 ≤ n1max", f"{n1} ≤ {limit}")
    if check.verdict is not Verdict.FAIL:
        return check
    if rows := unit.around(n1_rpm):
        power = Lookup(unit.catalog, "ratings", "power_kw", phrase("rated power")).of(rows[-1])
        if power.value is None or power.sources[0].cell.mark == FORCED_MARK:
            rated = replace(power, value=power.value and speed_of(rows[-1]))
            return at_most("input_speed", n1, rated, "rpm", "n1 ≤ n1▲", f"{n1} ≤ {rated}")
    peak = unit.by_ratio("speed_limits", "n1_peak_rpm", phrase("highest input speed"))
    if facts.duty_percent < 100 and (peak.value is None or n1_rpm < peak.value):
        reason = phrase("the vendor must be consulted on intermittent duty above {n1}", n1=quantity(limit.value, "rpm"))
        return replace(check, verdict=Verdict.UNVERIFIED, reason=reason, sources=check.sources + peak.sources)
    return check


@dataclass(frozen=True)
class Lubrication:
    forced: Citation | None  # the rating that is marked ▲
    pump: Citation | None  # the sign that the bearings need a pump in this mounting position
    doubt: str

    @classmethod
    def of(cls, unit: Unit, mounting: str, n1_rpm: float) -> "Lubrication":
        doubts, forced, pump = [], None, None
        if rows := unit.around(n1_rpm):
            powers = Lookup(unit.catalog, "ratings", "power_kw", phrase("rated power"))
            power = powers.of(rows[-1])
            if power.value is not None:
                forced = power.sources[0] if power.sources[0].cell.mark == FORCED_MARK else None
            else:
                # The mark may have gone with the figure, unless a higher speed does without it.
                faster = (powers.of(row) for row in unit.rows if speed_of(row) > n1_rpm)
                if not any(power.value and power.sources[0].cell.mark != FORCED_MARK for power in faster):
                    doubts.append(power.reason)
        pumps = unit.common("bearing_pump", "pump")
        group = designs.design_group(unit.design) if unit.family == "C2I" else "all"
        printed = pumps.catalog.table(pumps.table).where(family=unit.family, designs=group)
        if any(row.key["mounting"] == mounting for row in printed):
            cited = pumps.cite(family=unit.family, designs=group, mounting=mounting)
            is_known = cited is not None and cited.cell.value is not None
            pump = cited if cited and cited.cell.value == "needed" else None
        else:  # a dash gives no row
            is_known = (bool(printed) and not has_gaps(pumps)) or (mounting, unit.design) == ("B3", "A")
        if not is_known:
            doubts.append(phrase("the catalog does not tell whether the bearings need a pump"))
        return cls(forced, pump, joined(doubts))

    @property
    def needed(self) -> tuple[str, ...]:
        return ("motor_pump",) if self.forced else ("pump",) if self.pump else ()

    def checks(self, unit: Unit, equipment: Equipment) -> list[Check]:
        sources = tuple(cited for cited in (self.forced, self.pump) if cited)
        if self.needed and not {*self.needed, "motor_pump"}.intersection(equipment.options):
            wording = designs.ACCESSORIES[self.needed[0]]
            reason = phrase("the unit needs this, and the designation does not name it: {accessory}", accessory=wording)
            return [Check("lubrication", Verdict.FAIL, reason=reason, sources=sources)]
        is_pumped = PUMPS.intersection(equipment.options)
        if doubt := self.doubt or (printed(unit.catalog, "cold_start_c").reason if is_pumped else ""):
            return [Check("lubrication", Verdict.UNVERIFIED, reason=doubt, sources=sources)]
        if self.forced:
            reason = phrase("forced lubrication with motor pump is part of the order")
        else:
            reason = phrase("a bearing lubrication pump is part of the order")
        return [Check("lubrication", Verdict.PASS, reason=reason, sources=sources)] if sources else []


def prescribed(equipment: Equipment, coldest_c: float, cold_start_c: float | None) -> set[str]:
    """The accessories that the vendor demands beside those named."""
    options = set()
    if PUMPS.intersection(equipment.options):
        options |= {"heater"} if cold_start_c is None or coldest_c <= cold_start_c else set()
        options |= {"bearing_probe"} if equipment.atex == "2GD" else set()
    return options | ({"oil_probe"} if "heater" in (*options, *equipment.options) else set())  # which controls it
