"""Two sizes that head one column, where a coloured line says which rows are whose."""

from dataclasses import replace

from gearcat.ingest.meaning.inferred.proposing import Proposal
from gearcat.ingest.meaning.inferred.stating import size_word

_NO_LINE = "two sizes share its column, and no single coloured line parts them"
_SAME_LINE_PT = 3.0


def part_sizes(proposal: Proposal) -> None:
    """Without that line the torque is held back, since the unit could not be named."""
    for series in proposal.series:
        rules = proposal.grid.page.coloured_rules
        first_y, last_y = series.torque.cells[0].y, series.torque.cells[-1].y
        ys = [y for left, y, right, _ in rules if left <= series.torque.x <= right and first_y < y < last_y]
        is_parted = bool(ys) and max(ys) - min(ys) <= _SAME_LINE_PT
        for record in series.records:
            size, torque = record.get("size"), record.get("torque_nm")
            if not (size and torque and size.text in series.joint_sizes):
                continue
            if is_parted and len(names := size.text.split("/")) == 2:
                record["size"] = size_word(names[torque.y > ys[0]], size)
            else:
                record["torque_nm"] = replace(torque, doubt=_NO_LINE)
