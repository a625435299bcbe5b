"""Matrices from text, files and other libraries' objects. What is ambiguous is refused, with its place and cause."""

from .decoding import decode_text
from .labels import align_labels
from .sources import as_matrix, read_argument, read_matrix
from .text import parse_matrix

__all__ = ["align_labels", "as_matrix", "decode_text", "parse_matrix", "read_argument", "read_matrix"]
