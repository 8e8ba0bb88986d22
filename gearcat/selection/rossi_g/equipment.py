"""How a unit is mounted and equipped, and whether it can be (chapters 23.1, 26, 28 and 30)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from gearcat.schemas.cells import Value
from gearcat.schemas.duty import Duty
from gearcat.schemas.phrases import joined, phrase, quantity
from gearcat.schemas.results import Check, Citation, Verdict
from gearcat.selection.checks import at_most, consult, refused
from gearcat.selection.lookup import Figure, Lookup
from gearcat.selection.rossi_g import atex, designs
from gearcat.selection.rossi_g.figures import has_gaps
from gearcat.selection.rossi_g.units import Unit, speed_of

FORCED_MARK = "▲"
_AMBIENT_C = (0.0, 40.0)  # outside it the vendor wants to be consulted
_ATEX_COLDEST_C = -20.0  # without a lubrication pump
_DIFFERS = phrase("the designation names another than the duty")


@dataclass(frozen=True)
class Equipment:
    """What a designation names, and for the rest what the duty asks."""

    mounting: str
    shaft: str
    cooling: str  # empty if it is left to the procedure
    cooling_unit: float | None
    backstop: str
    atex: str
    options: tuple[str, ...]
    unknown_options: tuple[str, ...]

    @classmethod
    def of(cls, duty: Duty, fields: Mapping[str, Value]) -> "Equipment":
        asked = {option: designs.ACCESSORY_NAMES.get(designs.squeezed(option)) for option in duty.options}
        options = {*asked.values(), *str(fields.get("options", "")).split(",")}
        options |= {"reaction_bolt"} if duty.fixing == "torque_arm" else set()
        options |= {"bell_housing"} if duty.motor_connection == "adapter" else set()
        return cls(
            mounting=str(fields.get("mounting") or designs.read_mounting(duty.mounting) or duty.mounting),
            shaft=str(fields.get("shaft", duty.shaft)),
            cooling=str(fields.get("cooling", "")),
            cooling_unit=float(fields["cooling_unit"]) if "cooling_unit" in fields else None,
            backstop=str(fields.get("backstop") or duty.backstop or ""),
            atex=str(fields.get("atex") or (atex.read_marking(str(duty.atex)).category if duty.needs_atex else "")),
            options=tuple(option for option in designs.ACCESSORIES if option in options),
            unknown_options=tuple(option for option, key in asked.items() if key is None),
        )


def input_speed_check(duty: Duty, unit: Unit, n1_rpm: float) -> Check:
    """n1 ≤ n1max. That limit holds without forced lubrication; a rating marked ▲ holds with it."""
    n1, limit = Figure(n1_rpm), unit.by_ratio("speed_limits", "n1_max_rpm", phrase("highest input speed"))
    check = at_most("input_speed", n1, limit, "rpm", "n1 ≤ n1max", f"{n1} ≤ {limit}")
    if check.verdict is not Verdict.FAIL:
        return check
    if rows := unit.around(n1_rpm):
        power = Lookup(unit.catalog, "ratings", "power_kw", phrase("rated power")).of(rows[-1])
        if power.value is None or power.sources[0].cell.mark == FORCED_MARK:
            rated = replace(power, value=power.value and speed_of(rows[-1]))
            return at_most("input_speed", n1, rated, "rpm", "n1 ≤ n1▲", f"{n1} ≤ {rated}")
    peak = unit.by_ratio("speed_limits", "n1_peak_rpm", phrase("highest input speed"))
    if duty.duty_percent < 100 and (peak.value is None or n1_rpm < peak.value):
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

    def checks(self) -> list[Check]:
        sources = tuple(cited for cited in (self.forced, self.pump) if cited)
        if self.doubt:
            return [Check("lubrication", Verdict.UNVERIFIED, reason=self.doubt, sources=sources)]
        if self.forced:
            reason = phrase("forced lubrication with motor pump is part of the order")
        else:
            reason = phrase("a bearing lubrication pump is part of the order")
        return [Check("lubrication", Verdict.PASS, reason=reason, sources=sources)] if sources else []


def backstop_checks(duty: Duty, unit: Unit, equipment: Equipment) -> list[Check]:
    if not equipment.backstop:
        return []
    speeds = [step.output_speed_rpm for step in duty.cycle]
    if duty.reversing or min(speeds, default=0) < 0 < max(speeds, default=0):
        return [refused("backstop", phrase("a drive that turns both ways cannot have a backstop"))]
    if {equipment.backstop, duty.backstop} == {"cw", "ccw"}:
        return [refused("backstop", _DIFFERS)]
    if unit.is_described and unit.design not in designs.BACKSTOP_DESIGNS:
        return [refused("backstop", phrase("this design takes no backstop"))]
    lowest, ratio = lowest_backstop_ratio(unit), Figure(unit.nominal)
    check = at_most("backstop", lowest, ratio, "", "iNmin ≤ iN", f"{lowest} ≤ {ratio}")
    if lowest.value is None:
        return [check]
    reason = phrase("a backstop is available from the nominal ratio {ratio}", ratio=quantity(lowest.value))
    return [Check("backstop", check.verdict, reason=reason, sources=check.sources)]


def lowest_backstop_ratio(unit: Unit) -> Figure:
    column = "bevel_from_ratio" if designs.is_bevel(unit.family) else "helical_from_ratio"
    return unit.common("backstop", column, phrase("lowest ratio with a backstop")).at()


def atex_checks(duty: Duty, unit: Unit, equipment: Equipment, cooling: str, n1_rpm: float, pumped: bool) -> list[Check]:
    if not equipment.atex:
        return []
    refusals: list[str] = []
    doubts: list[str] = []
    if duty.needs_atex:
        marking = atex.read_marking(str(duty.atex))
        refusals += [] if marking.is_available else [atex.UNAVAILABLE]
        refusals += [_DIFFERS] if marking.is_named and marking.category < equipment.atex else []
        if not marking.is_named and equipment.atex != marking.category:
            doubts.append(phrase("the duty names no ATEX category"))
    coldest_c = _AMBIENT_C[0] if pumped or {"pump", "motor_pump"} & set(equipment.options) else _ATEX_COLDEST_C
    if not coldest_c <= duty.ambient_c <= _AMBIENT_C[1]:
        low, high = quantity(coldest_c, "°C"), quantity(_AMBIENT_C[1], "°C")
        refusals.append(phrase("the ATEX design runs from {low} to {high} ambient", low=low, high=high))
    limit = unit.common("atex_limits", "n1_max_rpm", phrase("highest input speed under ATEX")).at()
    if limit.value is None:
        doubts.append(limit.reason)
    elif n1_rpm > limit.value:
        doubts.append(phrase("the vendor must be consulted on ATEX above {n1}", n1=quantity(limit.value, "rpm")))
    restricted = list(atex.restrictions(unit.catalog, equipment.atex, equipment.shaft, cooling, equipment.options))
    refusals += [
        phrase("ATEX excludes this: {accessory}", accessory=r.wording) for r in restricted if r.available == "no"
    ]
    doubts += [atex.to_confirm(restriction) for restriction in restricted if restriction.available is None]
    verdict = Verdict.FAIL if refusals else Verdict.UNVERIFIED if doubts else Verdict.PASS
    reason = joined(refusals or doubts) or designs.ATEX_DESIGNS[equipment.atex]
    sources = limit.sources + tuple(restriction.cited for restriction in restricted if restriction.cited)
    return [Check("atex", verdict, reason=reason, sources=sources)]


def installation_checks(duty: Duty, unit: Unit, equipment: Equipment) -> Iterator[Check]:
    mounting, shaft = equipment.mounting, designs.shaft_kind(equipment.shaft)
    wanted = designs.read_mounting(duty.mounting) or duty.mounting
    if duty.is_stated("mounting") and wanted != mounting and designs.read_mounting(wanted):
        yield refused("mounting", _DIFFERS)
    elif mounting == "B8" and unit.is_described and unit.design not in designs.B8_DESIGNS:
        yield refused("mounting", phrase("B8 exists for the designs UO2V and UO2L sin of C2I only"))
    elif odd := [position for position in (mounting, wanted) if position not in designs.MOUNTINGS]:
        known = joined(designs.MOUNTINGS, ", ")
        reason = phrase("the vendor must be consulted on '{mounting}'; it lists {known}", mounting=odd[0], known=known)
        yield consult("mounting", reason)
    if duty.is_stated("shaft") and shaft != duty.shaft:
        yield refused("shaft", _DIFFERS)
    if duty.fixing == "torque_arm" and shaft == "solid":
        yield refused("fixing", phrase("a torque arm needs a hollow shaft"))
    if not _AMBIENT_C[0] <= duty.ambient_c <= _AMBIENT_C[1]:
        low, high = (quantity(bound, "°C") for bound in _AMBIENT_C)
        yield consult("ambient", phrase("the vendor must be consulted outside {low} to {high}", low=low, high=high))
    if equipment.unknown_options:
        names = joined(equipment.unknown_options, ", ")
        yield consult("options", phrase("the catalog lists no accessory of this name: {names}", names=names))
