#!/bin/sh
# Installs the lowest declared version of each library into a new environment, and runs the demo and some tests there.
# Usage: check-floors.sh PYTHON. Old versions have no wheels for a new Python, so give the oldest that gearcat supports.
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"$1" scripts/floors.py >"$work/floors.txt"
"$1" -m venv "$work/venv"
python="$work/venv/bin/python"
"$python" -m pip install --quiet --no-compile --only-binary :all: --constraint "$work/floors.txt" \
    '.[ocr,cluster]' hypothesis playwright pytest
unset PYTHONDONTWRITEBYTECODE  # only what is used gets compiled
"$python" -m gearcat demo --out "$work/demo" >"$work/output.txt"
grep '"2325" -> 232.5' "$work/output.txt"
"$python" -m pytest -q -m floors
echo "The demo and the tests run on the lowest versions."
