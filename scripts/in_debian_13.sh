#!/bin/bash
# Run make targets (by default `test`) on QGIS 3.40 LTR with NumPy 2, in a Debian 13 root of its own.
# The root is kept in build/debian-13; delete it to try a fresh machine again. Needs root or sudo.
set -euo pipefail
cd "$(dirname "$0")/.."
[ "$(id -u)" = 0 ] || exec sudo --preserve-env bash scripts/in_debian_13.sh "$@"
root=$PWD/build/debian-13

if [ ! -e "$root/ready" ]; then
    bash scripts/setup.sh debootstrap debian-archive-keyring
    mkdir -p "$root"
    debootstrap --variant=minbase --include=make trixie "$root"
    cp /etc/hosts "$root/etc/"
    touch "$root/ready"
fi
# Fetched out here, where pip is set up for this network.
if ! cat requirements-dev.txt pyproject.toml | cmp -s - "$root/wheels/wanted"; then
    .venv/bin/python -m pip download --quiet --dest "$root/wheels" --python-version 3.13 \
        --only-binary :all: -r requirements-dev.txt setuptools '.[cluster]'
    cat requirements-dev.txt pyproject.toml >"$root/wheels/wanted"
fi

mkdir -p "$root/src/terrafit" "$root/src/shared/data"
find "$root/src/terrafit" -mindepth 1 -maxdepth 1 ! -name .venv -exec rm -r {} +
git ls-files -z --cached --others --exclude-standard |
    tar --create --null --ignore-failed-read --files-from - | tar --extract -C "$root/src/terrafit"
data=${TERRAFIT_DATA:-../shared/data}
[ ! -d "$data" ] || cp -ru "$data/." "$root/src/shared/data"

# The mounts live in a namespace that ends with the run.
unshare --mount --pid --fork --mount-proc="$root/proc" \
    chroot "$root" env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin \
    http_proxy="${http_proxy:-}" PYTEST_ADDOPTS="${PYTEST_ADDOPTS:-}" \
    PIP_NO_INDEX=1 PIP_FIND_LINKS=/wheels make -C /src/terrafit "${@:-test}"
