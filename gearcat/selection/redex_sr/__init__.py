"""Redex SR epicyclic differentials and reducers."""

from gearcat.selection.procedure import Procedure
from gearcat.selection.redex_sr import code, conditions, papers, steps

PROCEDURE = Procedure(
    catalog=code.CATALOG,
    title="Redex SR",
    select=steps.select,
    read_code=code.read_code,
    build_code=code.build_code,
    verify=steps.verify,
    rate=steps.rate,
    describe=papers.describe,
    order_text=papers.order_text,
    waivers=conditions.waivers,
    mounting_code=code.mounting_code,
    unit_fields=("family", "size", "variant", "ratio", "combination"),
)
