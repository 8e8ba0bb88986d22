#!/bin/sh
# Makes sure that WeasyPrint finds Pango and HarfBuzz. Usage: system-libraries.sh PYTHON
python=$1
can_render() { "$python" -c 'import weasyprint' >/dev/null 2>&1; }
can_subset() { "$python" -c 'import ctypes.util, sys; sys.exit(not ctypes.util.find_library("harfbuzz-subset"))'; }

can_subset && can_render && exit 0
if command -v apt-get >/dev/null; then
    sh "$(dirname "$0")/apt-install.sh" libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
elif can_render; then
    exit 0
elif command -v brew >/dev/null; then
    brew install pango
else
    echo "WeasyPrint needs Pango. Install it, then run make again:" >&2
    echo "    Fedora: sudo dnf install pango    Arch: sudo pacman -S pango    Alpine: apk add pango harfbuzz-subset" >&2
fi
# Without harfbuzz-subset WeasyPrint is only slower.
can_render
