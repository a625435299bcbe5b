"""A user's text, made safe to show on one line of a terminal, a table or a comment."""

import re

_BREAKS = re.compile(r"[\t\n\r\u2028\u2029][ \t\n\r\u2028\u2029]*")
_CONTROLS = re.compile(
    r"[\x00-\x1f\x7f-\x9f"
    r"\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069"  # these change the direction of the text around them
    r"\ud800-\udfff\ufffe\uffff]"  # these are no characters, such as the bytes of a file's name that are not UTF-8
)


def printable(text: str) -> str:
    r"""`text` with a space for each run of line breaks and tabs, and every other control character spelt out.

    >>> print(printable("one\n  two \x1b[2J"))
    one two \x1b[2J
    """
    if text.isprintable():
        return text
    return _CONTROLS.sub(lambda found: ascii(found[0])[1:-1], _BREAKS.sub(" ", text))


def printable_lines(text: str) -> str:
    """The same for a message of several lines, which keeps its line breaks."""
    return "\n".join(map(printable, text.split("\n")))
