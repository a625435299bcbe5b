"""Bytes as text, in the encodings that editors and spreadsheets write."""

import codecs
import re

from ..errors import InputError

__all__ = ["decode_text", "plain_newlines"]

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")


def _encodings(data: bytes) -> list[str]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return [encoding]
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if 4 * abs(even - odd) > len(data[:4096]):
        return ["UTF-16-BE" if even > odd else "UTF-16-LE"]
    return ["UTF-8", "Windows-1252"]


def plain_newlines(text: str) -> str:
    """The text with each line ended by a line feed, and without the marks that may begin and end a file."""
    return text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def decode_text(data: bytes, name: str) -> str:
    r"""The text of the file `name`: UTF-8, UTF-16 or UTF-32, and failing those Windows-1252.

    >>> decode_text("A²\r\n".encode("cp1252"), "claims.toml")
    'A²\n'
    """
    encodings = _encodings(data)
    for encoding in encodings:
        try:
            text = plain_newlines(data.decode(encoding))
        except UnicodeDecodeError:
            continue
        if not _CONTROL.search(text, 0, 100_000):
            return text
    raise InputError(f"{name} is not text in {' or '.join(encodings)}; save it as UTF-8")
