"""Redex SR epicyclic differentials and reducers."""

from gearcat.selection.procedure import Procedure
from gearcat.selection.redex_sr import code, conditions, papers, steps
from gearcat.selection.redex_sr.rules import BOOK, CATALOG

PROCEDURE = Procedure(
    catalog=CATALOG,
    title="Redex SR",
    rulebook=BOOK,
    select=steps.select,
    read_code=code.read_code,
    build_code=code.build_code,
    verify=steps.verify,
    rate=steps.rate,
    describe=papers.describe,
    order_text=papers.order_text,
    waivers=conditions.waivers,
    unit_fields=("family", "size", "variant", "ratio", "combination"),
)
