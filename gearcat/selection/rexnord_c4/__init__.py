"""Rexnord-Stephan C4 bevel helical gear units."""

from gearcat.selection.procedure import Procedure
from gearcat.selection.rexnord_c4 import applications, code, conditions, papers, questionnaire, steps

PROCEDURE = Procedure(
    catalog=code.CATALOG,
    title="Rexnord-Stephan C4",
    rulebook=code.BOOK,
    select=steps.select,
    read_code=code.read_code,
    build_code=code.build_code,
    verify=steps.verify,
    rate=steps.rate,
    describe=papers.describe,
    order_text=papers.order_text,
    waivers=conditions.waivers,
    applications=applications.names,
    unit_fields=("size", "family", "ratio"),
    questionnaire=questionnaire.steps,
)
