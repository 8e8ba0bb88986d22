#!/bin/sh
# Builds the wheel, installs it into a new environment and runs the demo there. Usage: check-wheel.sh PYTHON
set -eu
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"$1" -m build --outdir "$work/dist" . >/dev/null
"$1" -m venv "$work/venv"
cd "$work"
venv/bin/python -m pip install --quiet dist/*.whl
venv/bin/gearcat demo --out demo >output.txt
grep '"2325" -> 232.5' output.txt
for paper in datasheet order questionnaire comparison quote; do
    test "$(head -c 5 "demo/$paper.pdf")" = "%PDF-"
done
echo "The demo runs from the wheel."
