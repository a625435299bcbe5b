"""Limits on numbers and matrices. docs/limits.md explains each."""

DIGITS = 20_000
"""Decimal digits in the numerator or the denominator of a number."""

EXPONENT = 100_000
"""The largest exponent of a power, and the largest degree of a root."""

VERTICES = 1_000_000
"""Rows, or columns, of a matrix."""

DENSE_ENTRIES = 16_000_000
"""Entries of a matrix that is written out with its zeros."""

FILE_BYTES = 100_000_000
"""The size of a file that holds a matrix."""

BY_DEFINITION = 9
"""The largest size at which a definition that ranges over all permutations or cycles is evaluated literally."""
