"""Redex SR epicyclic differentials and reducers."""

from gearcat.selection.procedure import Procedure
from gearcat.selection.redex_sr import code, papers, steps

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
    has_differentials=True,
)
