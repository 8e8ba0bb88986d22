"""Rossi G series helical and bevel helical gear reducers."""

from gearcat.selection.procedure import Procedure
from gearcat.selection.rossi_g import applications, code, designs, order, papers, questionnaire, steps

PROCEDURE = Procedure(
    catalog=designs.CATALOG,
    title="Rossi G",
    rulebook=designs.BOOK,
    select=steps.select,
    read_code=code.read_code,
    build_code=code.build_code,
    verify=steps.verify,
    rate=steps.rate,
    as_ordered=papers.as_ordered,
    describe=papers.describe,
    order_text=order.order_text,
    applications=applications.names,
    read_mounting=designs.read_mounting,
    unit_fields=("family", "size", "shaft_position", "ratio"),
    questionnaire=questionnaire.steps,
)
