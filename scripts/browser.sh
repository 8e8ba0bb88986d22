#!/bin/sh
# Makes sure that there is a Chromium for the workbench's tests. Usage: browser.sh PYTHON
for name in chromium chromium-browser google-chrome; do command -v "$name" >/dev/null && exit 0; done
grep -qs '^ID=debian' /etc/os-release && sh "$(dirname "$0")/apt-install.sh" chromium && exit 0
"$1" -m playwright install chromium
