"""The service factor of a duty, and the efficiency of a unit."""

from gearcat.schemas.cells import Value
from gearcat.schemas.duty import NM_RPM_PER_KW
from gearcat.schemas.phrases import phrase
from gearcat.selection.applications import find_application, normal_name, not_listed
from gearcat.selection.facts import Facts
from gearcat.selection.limits import limit
from gearcat.selection.lookup import Figure, derive, product, resting_on, unknown
from gearcat.selection.standard import ratings
from gearcat.selection.standard.fitting import missing
from gearcat.selection.standard.units import Unit
from gearcat.selection.standard.vendor import Vendor

_COVERED = ("application", "load", "hours_per_day", "starts_per_hour", "peaks_per_hour")
# Some catalogs print a power without the losses; no gear unit has less than these.
_BEST_EFFICIENCY = 0.98


def service_factor(vendor: Vendor, facts: Facts) -> Figure:
    """SF by load or application, hours and starts. A load peak counts as a start."""
    duty, tables, title = facts.duty, vendor.tables, phrase("service factor")
    case: dict[str, Value] = {"hours_per_day": duty.hours_per_day, "starts_per_hour": facts.peaks_per_hour}
    uses = ["application", "load", *(["hours_per_day"] if tables.labels("service_factors", "hours_per_day") else [])]
    applications, loads = (tables.labels("service_factors", key) for key in ("application", "load"))
    if duty.application and (listed := find_application(duty.application, applications, vendor.book.synonyms)):
        case["application"] = listed
    if facts.service_factor:
        stated = facts.figure("service_factor").using(*_COVERED)
        printed = tables.figure("service_factors", "factor", title, max, case) if "application" in case else stated
        is_for_vendor = printed.value is None and any(cited.cell.mark for cited in printed.sources)
        return resting_on(stated, printed.or_at_best(1.0)) if is_for_vendor else stated
    if not tables.named("service_factors"):
        reason: str = phrase("the store has no service factors: state service_factor, or supply table service_factors")
        return unknown(reason, 1.0).using(*_COVERED)
    if loads and duty.load:
        case["load"] = duty.load
    if not case.keys() & {"load", "application"} and (applications or loads):
        field = "load" if loads else "service_factor"
        reason = phrase("the catalog goes by the nature of the load: state {field}", field=field)
        reason = not_listed(duty.application, applications, field) if duty.application and applications else reason
        return unknown(reason, 1.0).using(*_COVERED)
    movers = tables.labels("service_factors", "prime_mover")
    if named := [mover for mover in movers if normal_name(duty.prime_mover) in normal_name(mover)]:
        case["prime_mover"] = named[0]
        uses.append("prime_mover")
    factor = tables.figure("service_factors", "factor", title, max, case)
    by_starts = bool(tables.labels("service_factors", "starts_per_hour"))
    if tables.expects("service_factors", "frequent_factor"):
        frequent = tables.figure("service_factors", "frequent_factor", title, max, case)
        threshold = limit(vendor.catalog, "frequent_starts_per_hour", phrase("number of starts that is frequent"))
        is_frequent = threshold.value is not None and facts.peaks_per_hour >= threshold.value
        factor, by_starts = resting_on(frequent if is_frequent else factor, threshold.or_at_best(0)), True
    if tables.expects("start_factors", "factor"):
        for_starts = tables.figure("start_factors", "factor", phrase("factor for starts"), max, case)
        factor, by_starts = product(factor.or_at_best(1.0), for_starts.or_at_best(1.0)), True
    return factor.or_at_best(1.0).using(*uses, *(("starts_per_hour", "peaks_per_hour") if by_starts else ()))


def efficiency(vendor: Vendor, unit: Unit, n1_rpm: float) -> Figure:
    """As printed, for each gear unit of a pair; or else η = Mn · n2 / (9550 · P1N)."""
    if vendor.tables.expects("efficiencies", "efficiency"):
        positions = vendor.coding.rules.positions if vendor.coding else {}
        meanings = (it.meaning_of(unit.text(it.column)) for it in positions.values() if it.table == "ratings")
        cases = [unit.case | {"stages": str(meaning.stages)} for meaning in meanings if meaning.stages] or [unit.case]
        title = phrase("efficiency")
        return product(*(vendor.tables.figure("efficiencies", "efficiency", title, min, case) for case in cases))
    rated_rpm = min(unit.by_speed, key=lambda speed: abs(speed - n1_rpm), default=n1_rpm)
    torque, power = (ratings.printed(vendor, unit, column, rated_rpm) for column in ("torque_nm", "power_kw"))
    if not (n2_rpm := unit.output_speed_rpm(rated_rpm)) or not power.value:
        return missing(phrase("efficiency"), "efficiencies")
    return derive(lambda nm, kw: min(_BEST_EFFICIENCY, nm * n2_rpm / (NM_RPM_PER_KW * kw)), torque, power)
