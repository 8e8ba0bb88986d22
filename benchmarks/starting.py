"""Times `gearcat init --samples` against a peer in the same run: another checkout, or else importing pandera.

Usage: python -m benchmarks.starting [--peer CHECKOUT] [--runs N]
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
INIT = ("-m", "gearcat", "init", "--samples")


def seconds_of(arguments: tuple[str, ...], checkout: Path) -> tuple[float, float]:
    """Wall and processor seconds, in an empty folder with an empty store and cache."""
    with tempfile.TemporaryDirectory() as folder:
        paths = {"PYTHONPATH": str(checkout), "GEARCAT_DB": f"{folder}/gearcat.db", "XDG_CACHE_HOME": folder}
        before, begun = os.times(), time.perf_counter()
        subprocess.run(
            [sys.executable, *arguments], cwd=folder, env=os.environ | paths, check=True, capture_output=True
        )
        wall, after = time.perf_counter() - begun, os.times()
    return wall, after.children_user + after.children_system - before.children_user - before.children_system


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--peer", type=Path, help="a checkout of another release")
    parser.add_argument("--runs", type=int, default=2)
    options = parser.parse_args()
    peer = (INIT, options.peer.resolve()) if options.peer else (("-c", "import pandera.pandas"), CHECKOUT)
    runs = [(seconds_of(INIT, CHECKOUT), seconds_of(*peer)) for _ in range(options.runs)]
    ours, theirs = (min(side) for side in zip(*runs, strict=True))
    for clock, seconds, peer_seconds in zip(("wall", "processor"), ours, theirs, strict=True):
        print(f"{clock}: {seconds:.1f} s, peer {peer_seconds:.1f} s, ratio {seconds / peer_seconds:.2f}")


if __name__ == "__main__":
    main()
