"""Which checks the tables of a catalog allow, and what would supply the others."""

from collections.abc import Iterator

from gearcat.schemas.readiness import Need
from gearcat.selection.standard import heat
from gearcat.selection.standard.vendor import Vendor

# Title, table, column, and what follows while it is missing.
_FURTHER = (
    ("Peak torque", "limits", "peak_factor", "Peaks and starts are held to the rated torque."),
    ("Input speed", "limits", "input_speed_max_rpm", "Only the printed input speeds can pass."),
    ("Lowest ambient", "limits", "ambient_min_c", "Below −10 °C a duty is unverified."),
    ("Highest ambient", "limits", "ambient_max_c", "Above 40 °C a duty is unverified."),
    ("Altitude", "limits", "altitude_max_m", "Above 1000 m a duty is unverified."),
    ("Efficiency", "efficiencies", "efficiency", "It is taken from the rated torque and power."),
    ("Radial load", "radial_loads", "radial_load_n", "A duty that states one is unverified."),
    ("Axial load", "axial_loads", "axial_load_n", "A duty that states one is unverified."),
    ("Mass", "masses", "mass_kg", "The papers leave it open."),
    ("Drawing", "drawings", "drawing", "The datasheet has none."),
    ("Oil quantity", "oil_quantities", "oil_l", "The datasheet has none."),
)


def needs_of(vendor: Vendor) -> Iterator[Need]:
    rules, catalog = vendor.rules.selection, vendor.catalog

    def has(role: str, column: str) -> bool:
        names = (*vendor.tables.named(role), *(["ratings"] if column in ("radial_load_n", "mass_kg") else ()))
        return any(it == column and cell.value is not None for n in names for _, it, cell in catalog.table(n).cells())

    def need(title: str, role: str, column: str, lack: str, blocks_pass: bool = False) -> Need:
        if has(role, column):
            return Need(title, "ready", f"From the table {role.replace('_', ' ')}.", role, column)
        return Need(title, "missing", lack, role, column, blocks_pass)

    yield need("Torque", "ratings", "torque_nm", "Nothing can be selected.", blocks_pass=True)
    yield need("Service factor", "service_factors", "factor", "Only a duty that states its service factor can pass.")
    if has("service_factors", "frequent_factor"):
        yield need("Frequent starts", "limits", "frequent_starts_per_hour", "No service factor can be chosen.")
    if "thermal" in rules.not_rated:
        yield Need("Heat", "declared", f"Not rated: {rules.not_rated['thermal']}.")
    elif has(heat.ROLE, "thermal_kw") and not heat.coolings(vendor):
        labels = ", ".join(vendor.tables.labels(heat.ROLE, "cooling"))
        yield Need("Heat", "missing", f"Say which kind of cooling each of {labels} is.", blocks_pass=True)
    else:
        lack = "Point to the thermal ratings, or declare that the vendor rates no heat."
        yield need("Heat", heat.ROLE, "thermal_kw", lack, blocks_pass=True)
        knows_ambient = vendor.tables.labels(heat.ROLE, "ambient_c") or has("ambient_factors", "factor")
        if has(heat.ROLE, "thermal_kw") and not knows_ambient:
            yield need("Ambient of the thermal ratings", "limits", "thermal_ambient_c", "Heat is unverified.", True)
        yield need("Heat at other ambients", "ambient_factors", "factor", "Heat is verified up to the printed ambient.")
    if "start" in rules.not_rated:
        yield Need("Starting torque", "declared", f"Not rated: {rules.not_rated['start']}.")
    yield from (need(*further) for further in _FURTHER)
    if vendor.coding:
        yield Need("Order code", "ready", vendor.coding.rules.forms[0].template)
    else:
        yield Need("Order code", "missing", "Units get a name of gearcat's, which cannot be ordered.")
    if rules.confirmed:
        yield Need("Confirmation", "ready", "A person has held the profile against the catalog.")
    else:
        yield Need("Confirmation", "missing", "Hold the tables against the catalog, then confirm.", blocks_pass=True)
