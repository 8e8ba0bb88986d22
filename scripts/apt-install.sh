#!/bin/sh
# Installs Debian packages if that needs no password; otherwise prints the command and fails.
if [ "$(id -u)" = 0 ]; then sudo=""; else sudo="sudo -n"; fi
if command -v apt-get >/dev/null && $sudo true 2>/dev/null; then
    echo "Installing $*"
    $sudo apt-get update -qq
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null && exit 0
fi
echo "System packages are missing, and make may not install them. Run this, then make again:" >&2
echo "    sudo apt-get install $*" >&2
exit 1
