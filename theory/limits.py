"""Limits on numbers and matrices. docs/limits.md explains each."""

DIGITS = 20_000
"""Decimal digits in the numerator or the denominator of a number."""

EXPONENT = 100_000
"""The largest exponent of a power, and the largest degree of a root."""

VERTICES = 1_000_000
"""Rows, or columns, of a matrix."""

DENSE_ENTRIES = 4_000_000
"""Entries of a matrix that is read or written with its zeros, and entries that a sparse file stores."""

LONG_DIGITS = 10_000_000
"""Digits of all the numbers of a matrix that have more than 400, which no float has."""

ROOT_BITS = 20_000_000
"""Bits of the powers through which two roots are compared or multiplied."""

FILE_BYTES = 100_000_000
"""The size of a file that holds a matrix."""

CELL_CHARACTERS = 1_000_000
"""The length of an entry or a label in text, and of the gap between two."""

WORKBOOK_BYTES = 50_000_000
"""The size of an xlsx file once it is unpacked."""

WORKBOOK_ELEMENTS = 2_500_000
"""The XML elements of an xlsx file. A cell takes two."""

BY_DEFINITION = 9
"""The largest size at which a definition that ranges over all permutations or cycles is evaluated literally."""
