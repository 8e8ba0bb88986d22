"""Times selection across the five samples, against importing pandera in the same run.

Usage: python -m benchmarks.selecting
"""

import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import gearcat
from gearcat.cli.printing import say_table
from gearcat.jobs.samples import SAMPLES

ROUNDS = 7
DUTIES = 1000


def duties(count: int) -> list[dict[str, object]]:
    """Seeded, from 30 Nm to 100 kNm; a third with shaft loads, a fifth with a cycle."""
    draw, made = random.Random(1), []
    for _ in range(count):
        torque_nm, speed_rpm = round(10 ** draw.uniform(1.5, 5)), round(10 ** draw.uniform(1, 2.3))
        duty: dict[str, object] = {
            "output_torque_nm": torque_nm,
            "output_speed_rpm": speed_rpm,
            "application": draw.choice(["belt conveyor", "screw conveyor", "bucket elevator"]),
            "load": draw.choice(["uniform", "moderate", "heavy"]),
            "hours_per_day": draw.choice([8, 16, 24]),
            "ambient_c": draw.choice([20, 30, 40]),
        }
        if draw.random() < 1 / 3:
            duty["radial_load_n"] = round(100 * torque_nm**0.5)
        if draw.random() < 1 / 5:
            steps = ((5, 1), (40, 0.6), (15, 0.3))
            duty["cycle"] = [
                {"duration_s": seconds, "output_speed_rpm": speed_rpm, "output_torque_nm": share * torque_nm}
                for seconds, share in steps
            ]
        made.append(duty)
    return made


def _seconds(*arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        db = str(Path(folder) / "samples.db")
        gearcat.load_samples(db=db)
        one_duty = ("-m", "gearcat", "select", str(SAMPLES / "conveyor.toml"), "--db", db)
        rounds = [(_seconds("-c", "import pandera.pandas"), _seconds(*one_duty)) for _ in range(ROUNDS)]
        peer, one = map(statistics.median, zip(*rounds, strict=True))
        many = _seconds("-m", "benchmarks.selecting", db)
    rows = [
        ("import pandera.pandas", f"{peer:.2f}", "1", ""),
        ("gearcat select, one duty", f"{one:.2f}", f"{one / peer:.2f}", "below 1"),
        (f"gearcat.select, {DUTIES} duties", f"{many:.2f}", f"{many / peer:.1f}", "at most 12"),
    ]
    say_table(("process, start included", "seconds", "ratio", "target"), rows, right=("seconds", "ratio"))


if __name__ == "__main__":
    if sys.argv[1:]:
        for stated in duties(DUTIES):
            gearcat.select(stated, db=sys.argv[1])
    else:
        main()
