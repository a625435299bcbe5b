#!/usr/bin/env bash
# Install three libraries in a temporary environment, and gate each of them.
# It succeeds if the gate finds the faults that docs/gating.md describes, and passes python-graphblas.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
environment=$(mktemp -d)
trap 'rm -rf "$environment"' EXIT

"${PYTHON:-python3}" -m venv "$environment"
"$environment/bin/python" -m pip install --quiet --editable "$here/../.." --requirement "$here/requirements.txt"

# Usage: expect LIBRARY EXIT_STATUS WORDS...
expect() {
    local library=$1 due=$2 status=0 start=$SECONDS words
    "$environment/bin/maxcheck" gate "$here/${library}_adapter.py" | tee "$environment/output" || status=$?
    for words in "${@:3}"; do
        if [ "$status" != "$due" ] || ! grep -qF "$words" "$environment/output"; then
            echo "$library: expected exit status $due and the words '$words', and the status was $status" >&2
            exit 1
        fi
    done
    printf '%s: as documented, in %s s\n\n' "$library" $((SECONDS - start))
}

expect mplusa 1 "power gives a wrong answer" "came: [[2.0]]" "3 passed, 1 failed"
expect tropical_gemm 1 "product gives a wrong answer (transposed)" "product raises an exception (strided)"
expect graphblas 0 "3 passed, 0 failed"
