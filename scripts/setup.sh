#!/bin/bash
# Install what is missing on Debian or Ubuntu: QGIS from apt, then .venv over QGIS's Python.
# Further arguments name more apt packages.
set -euo pipefail
cd "$(dirname "$0")/.."

missing=()
for package in qgis python3-qgis qgis-providers python3-gdal python3-scipy python3-matplotlib \
    python3-pyproj python3-venv libopenblas0-pthread gdal-bin proj-bin ca-certificates git "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
        missing+=("$package")
done
if [ ${#missing[@]} -gt 0 ]; then
    as_root=()
    [ "$(id -u)" = 0 ] || as_root=(sudo)
    "${as_root[@]}" apt-get update
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y --no-install-recommends "${missing[@]}"
fi

if ! cmp -s requirements-dev.txt .venv/requirements-dev.txt; then
    /usr/bin/python3 -m venv --system-site-packages .venv
    # QGIS and GDAL are built against the system's NumPy, so pip must not bring another.
    numpy=$(/usr/bin/python3 -c 'import numpy; print(numpy.__version__)')
    .venv/bin/python -m pip install --quiet -r requirements-dev.txt "numpy==$numpy"
    cp requirements-dev.txt .venv/
fi

# A clone can have any name; through this link it imports as terrafit.
mkdir -p .venv/link
ln -sfn ../.. .venv/link/terrafit
