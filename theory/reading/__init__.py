"""Matrices from text, files and other libraries' objects."""

import os
from pathlib import Path

from ..algebra import MAX_TIMES, Algebra, get_algebra
from ..errors import InputError
from ..matrix import Matrix
from .decoding import decode_text

__all__ = ["as_matrix", "decode_text", "parse_matrix", "read_argument", "read_matrix"]


def parse_matrix(text: str, algebra: Algebra | str = MAX_TIMES) -> Matrix:
    """Read `[1 2; 3 4]`."""
    return Matrix([row.replace(",", " ").split() for row in text.strip().strip("[]").split(";")], algebra)


def as_matrix(source: object, algebra: Algebra | str | None = None) -> Matrix:
    """A matrix, its text, or an array as a `Matrix`."""
    if isinstance(source, Matrix):
        if algebra is not None and get_algebra(algebra) != source.algebra:
            raise InputError(f"this is a {source.algebra} matrix, and a {algebra} one is needed")
        return source
    if isinstance(source, str):
        return parse_matrix(source, algebra or MAX_TIMES)
    if hasattr(source, "tolist"):
        return Matrix(source.tolist(), algebra)
    raise InputError(f"cannot read a matrix from a {type(source).__name__}")


def read_matrix(path: str | Path, algebra: Algebra | str = MAX_TIMES) -> Matrix:
    """The matrix in a file."""
    return parse_matrix(decode_text(Path(path).read_bytes(), str(path)).strip().replace("\n", ";"), algebra)


def read_argument(argument: str, algebra: Algebra | str = MAX_TIMES) -> Matrix:
    """The matrix that a command-line argument names or holds."""
    return read_matrix(argument, algebra) if os.path.isfile(argument) else parse_matrix(argument, algebra)
