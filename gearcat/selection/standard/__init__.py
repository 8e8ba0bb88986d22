"""For a catalog that has no Python of its own: the standard procedure, with what its profile says."""

from gearcat.schemas.catalog import Catalog
from gearcat.selection.procedure import Procedure
from gearcat.selection.standard import names, papers, steps
from gearcat.selection.standard.vendor import Vendor


def vendor_of(catalog: Catalog) -> Vendor:
    if Vendor not in catalog.remembered:
        catalog.remembered[Vendor] = Vendor(catalog)
    vendor: Vendor = catalog.remembered[Vendor]
    return vendor


def standard_procedure(catalog: Catalog) -> Procedure:
    """It serves this edition alone, whose tables are part of the code's grammar."""
    vendor = vendor_of(catalog)
    return Procedure(
        catalog=catalog.id,
        title=catalog.title,
        rulebook=vendor.book,
        select=lambda _, facts: steps.select(vendor, facts),
        read_code=vendor.read_code,
        build_code=lambda fields, _: vendor.build_code(fields),
        verify=lambda _, designation, facts: steps.verify(vendor, designation, facts),
        rate=lambda _, designation, speed_rpm: steps.rate(vendor, designation, speed_rpm),
        describe=lambda _, designation: papers.describe(vendor, designation),
        order_text=lambda designation, duty, candidate: papers.order_text(vendor, designation, duty, candidate),
        waivers=lambda _, facts: steps.waivers(vendor, facts),
        applications=lambda _: (*vendor.tables.labels("service_factors", "application"), *vendor.book.synonyms),
        unit_fields=(*names.FIELDS, *(vendor.coding.of_unit if vendor.coding else ())),
    )
