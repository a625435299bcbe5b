"""Limits on claims and searches. docs/limits.md explains each."""

CLAIM_LENGTH = 20_000
"""Characters in a claim."""

NESTING = 50
"""Levels of brackets and operators in a claim, with its `where` names written out."""

VARIABLES = 30
"""Free variables in a claim."""

CLAIM_FILE_BYTES = 5_000_000
"""The size of a claim file."""

RESULTS_BYTES = 200_000_000
"""The size of a results file."""

SIZE = 64
"""The largest size of matrix that a search may be asked for."""

SWEEP_CASES = 2**46
"""Cases that one count evaluates, after its reductions."""

GRID_VALUES = 64
"""Values that an entry may range over in a count."""

GATES = 2_000_000
"""Steps in building one circuit."""
