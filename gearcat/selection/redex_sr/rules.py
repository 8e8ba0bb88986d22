"""The profile's rules, for all modules of this vendor."""

from gearcat.schemas.rules import bundled_rules
from gearcat.selection.rulebook import Rulebook

CATALOG = "redex-sr"
BOOK = Rulebook(bundled_rules(CATALOG))
