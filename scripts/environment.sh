# Sourced by the other scripts. `prepare FOLDER [EXTRAS]` creates a virtual environment with
# this checkout installed, and installs again whenever pyproject.toml has changed.
root=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)

prepare() {
    venv="$root/$1"
    cmp -s "$root/pyproject.toml" "$venv/installed.toml" && [ -x "$venv/bin/python" ] && return
    python=${PYTHON:-python3}
    if ! "$python" -c 'import sys; sys.exit(sys.version_info < (3, 10))'; then
        echo "flintsub needs Python 3.10 or later; set PYTHON to one." >&2
        exit 2
    fi
    echo "Installing flintsub into $1 ..." >&2
    "$python" -m venv "$venv" >&2
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check \
        --editable "$root[$2]" >&2
    "$venv/bin/python" -m compileall -q "$root/flintsub" >&2 || true # only saves start-up time
    cp "$root/pyproject.toml" "$venv/installed.toml"
}
