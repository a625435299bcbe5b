"""A matrix as lines of a terminal."""

from ..theory.matrix import Matrix

__all__ = ["matrix_lines"]


def matrix_lines(A: Matrix) -> list[str]:
    r"""One line a row, in right-aligned columns. `parse_matrix` reads them back.

    >>> print("\n".join(matrix_lines(Matrix([[2, "3/2", 0], [0, 3, 1]]))))
    [2 3/2 0;
     0   3 1]
    """
    rows = A.to_strings()
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = (" ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)) for row in rows)
    return ("[" + ";\n ".join(lines) + "]").split("\n")
