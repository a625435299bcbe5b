#!/usr/bin/env bash
# Install three libraries in a temporary environment, and gate each of them.
# It succeeds if the gate finds the faults that docs/gating.md describes, and passes python-graphblas.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
environment=$(mktemp -d)
trap 'rm -rf "$environment"' EXIT

"${PYTHON:-python3}" -m venv "$environment"
"$environment/bin/python" -m pip install --quiet --editable "$here/../.." --requirement "$here/requirements.txt"

# Usage: expect LIBRARY EXIT_STATUS LINE
expect() {
    local status=0 start=$SECONDS
    "$environment/bin/maxcheck" gate "$here/$1_adapter.py" | tee "$environment/output" || status=$?
    if [ "$status" != "$2" ] || ! grep -qF "$3" "$environment/output"; then
        echo "$1: expected exit status $2 and the words '$3', and the status was $status" >&2
        exit 1
    fi
    printf '%s: as documented, in %s s\n\n' "$1" $((SECONDS - start))
}

expect mplusa 1 "power gives a wrong answer"
expect tropical_gemm 1 "product gives a wrong answer (transposed"
expect graphblas 0 "3 passed, 0 failed"
