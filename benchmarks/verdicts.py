"""Records what the five procedures say of seeded duties, so that a change can be compared with what came before.

Usage: python -m benchmarks.verdicts record|compare FILE STORE

STORE holds the samples. `compare` fails if an offer, a verdict or a figure differs, and lists other wording.
"""

import json
import random
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gearcat.catalog_db import editions
from gearcat.catalog_db.connection import open_store
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.results import Candidate
from gearcat.selection.ranking import offers_of, verify_unit
from gearcat.selection.registry import description_of, procedure_for, unit_in

DUTIES_A_CATALOG = 800
SHOWN_DUTIES = 10
# The torque in Nm, the output speeds and the input speed that each catalog's units are near.
NEAR = {
    "rexnord-c4": (15000, (12, 30, 48, 60), 1500),
    "rossi-g": (45000, (10, 29, 60, 110), 1500),
    "renold-k": (2300, (29, 36, 45), 1500),
    "redex-sr": (300, (20, 100, 167), 1000),
    "stober-c": (80, (37, 85, 106, 160), 1500),
}
VARIED: dict[str, list[Any]] = {
    "application": ["screw conveyor", "auger", "stone crusher", "ball mill", "pump", "kiln", "hoist", "overhead crane"],
    "load": ["moderate", "heavy", None], "service_factor": [1.1, 2], "hours_per_day": [3, 8, 16],
    "starts_per_hour": [4, 60], "peaks_per_hour": [5], "start_factor": [1.5], "ambient_c": [-15, 35, 45],
    "altitude_m": [1500], "site": ["small_room", "outdoors"], "air_speed_m_s": [2], "duty_percent": [40],
    "life_h": [8000, 40000], "reversing": [True], "reliability": ["high"], "environment": ["dusty", "humid"],
    "prime_mover": ["combustion", "hydraulic"], "start_method": ["direct", "fluid_coupling"], "direction": ["same"],
    "layout": ["inline", "parallel", "right_angle"], "shaft": ["solid", "hollow", "shrink_disc"],
    "fixing": ["foot", "flange", "torque_arm"], "motor_connection": ["adapter"], "backstop": ["cw"],
    "mounting": ["horizontal", "vertical", "M2", "m3", "B6", "IM V1", "V5", "B8", "EL5", "VB", "sideways"],
    "atex": [True, "II 3G", "zone 0"], "cooling": [["natural"], ["fan"], ["coil", "fan_coil"], ["oil_water_unit"]],
    "options": [
        ["heater"], ["ProCool"], ["fan", "coil"], ["torque arm"], ["F2", "W04"], ["S5"], ["brake"], ["gold plating"],
        ["square flange"], ["oil level switch"], ["motor lantern"], ["torque limiter"], ["a04"], ["oil expansion tank"],
    ],
    "radial_load_n": [1500, 30000], "radial_load_position_mm": [20], "radial_load_side": ["wheel"],
    "axial_load_n": [300], "axial_load_offset_mm": [10], "input_radial_load_n": [500], "input_drive": ["v_belt"],
    "output_drive": ["chain", "shaft_mounted"], "brake_torque_nm": [5, 200], "load_inertia_kgm2": [2, 900],
    "motor_inertia_kgm2": [0.5], "motor_cooling": ["forced"], "stationary_casing": [True], "back_driving": [True],
}  # fmt: skip


def duties(catalog_id: str) -> Iterator[dict[str, Any]]:
    draw, (torque_nm, speeds_rpm, input_rpm) = random.Random(catalog_id), NEAR[catalog_id]
    for _ in range(DUTIES_A_CATALOG):
        load = {
            "output_torque_nm": round(torque_nm * draw.uniform(0.4, 1.3)),
            "output_speed_rpm": draw.choice(speeds_rpm),
        }
        duty = load | {"input_speed_rpm": input_rpm, "application": "belt conveyor", "load": "uniform"}
        duty |= {"start_method": "star_delta", "hours_per_day": 8} | ({"motor_torque_nm": 4} if torque_nm < 100 else {})
        duty |= {name: draw.choice(VARIED[name]) for name in draw.sample(sorted(VARIED), draw.randint(0, 4))}
        rest = {"duration_s": 20, "output_speed_rpm": 0, "output_torque_nm": 0}
        yield duty | ({"cycle": [{"duration_s": 40, **load}, rest]} if draw.random() < 0.1 else {})


def verdict_of(unit: Candidate) -> str:
    checks = sorted((check.id, check.verdict.value, str(check.required), str(check.allowed)) for check in unit.checks)
    return json.dumps([unit.designation, unit.verdict, unit.oversized, unit.open_positions, str(unit.build), checks])


def wording_of(catalog: Catalog, unit: Candidate, duty: Duty) -> Iterator[str]:
    yield from (f"{check.id}: {check.reason}" for check in unit.checks)
    yield from (assumption.text for assumption in unit.assumptions)
    try:
        code = unit_in(catalog, unit.designation)
    except BadInputError as error:
        yield str(error)
        return
    yield verdict_of(verify_unit(catalog, code, duty))
    order, sheet = procedure_for(catalog).order_text(code, duty, unit), description_of(catalog, code, duty)
    yield from map(str, (code.fields, *code.positions, *code.notes, *order.supplements, *order.open_points))
    yield from (sheet.summary, *sheet.notes, sheet.outline.shaft)
    yield from (f"{name} {it and it.cell.raw}" for name, it in (*sheet.headline, *sheet.outline.measures.items()))
    for table in (*sheet.ratings, *sheet.dimensions):
        rows = [(label, [it and it.cell.raw for it in figures]) for label, figures in table.rows]
        yield str((table.title, table.columns, rows, table.note))


def outcomes(store: Path) -> dict[str, tuple[list[str], list[str]]]:
    found = {}
    with open_store(store) as connection:
        for catalog in (editions.load(connection, catalog_id, None) for catalog_id in NEAR):
            for fields in duties(catalog.id):
                try:
                    duty = Duty.parse(fields)
                except BadInputError:
                    continue
                offers = offers_of(catalog, duty)
                best = sorted(offers, key=lambda unit: unit.verdict.rank)[:1]
                wording = [text for unit in best for text in wording_of(catalog, unit, duty)]
                found[f"{catalog.id} {fields}"] = list(map(verdict_of, offers)), wording
    return found


def main(action: str, file: str, store: str) -> None:
    now = outcomes(Path(store))
    if action == "record":
        Path(file).write_text(json.dumps(now), "utf-8")
    before = json.loads(Path(file).read_text("utf-8"))
    changed = [duty for duty in now if now[duty][0] != before[duty][0]]
    reworded: Counter[str] = Counter()
    for duty, (_, wording) in now.items():
        reworded.update(f"{duty.split()[0]} - {text}" for text in set(before[duty][1]) - set(wording))
        reworded.update(f"{duty.split()[0]} + {text}" for text in set(wording) - set(before[duty][1]))
    print(*(f"{count:5} {text[:200]}" for text, count in reworded.most_common()), sep="\n")
    for duty in changed[:SHOWN_DUTIES]:
        pairs = zip([*before[duty][0], ""], [*now[duty][0], ""], strict=False)
        print(duty, *next(pair for pair in pairs if pair[0] != pair[1]), sep="\n    ")
    verdicts = Counter(json.loads(offer)[1] for offers, _ in now.values() for offer in offers)
    print(f"{len(now)} duties with these offers: {dict(verdicts)}")
    sys.exit(f"{len(changed)} duties differ" if changed else 0)


if __name__ == "__main__":
    main(*sys.argv[1:])
