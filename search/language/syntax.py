"""From the text of a claim to Lark's tree, within the limits on length and nesting."""

from functools import cache
from importlib.resources import files
from typing import Any

from lark import Lark, Token, Tree, UnexpectedInput, UnexpectedToken

from ...theory.errors import InputError, LimitError
from .. import limits
from .errors import ClaimError, located

TOO_DEEP = f"a claim may be nested at most {limits.NESTING} levels deep"

_STAR = "the Kleene star is written star(A) or A^*"
_HINTS = {
    "-": "a max algebra has no subtraction, except in an exponent such as A^(n-1)",
    "/": "there is no division: write s*t^-1, or put a fraction in brackets before raising it to a power",
    "&": "write 'and'",
    "|": "write 'or'",
    "!": "write 'not'",
    "~": "write 'not'",
    "[": "this '[' is never closed",
    "^": "put brackets round a power before raising it again",
    "'": "write transpose(A) or A^T",
    ",": "join statements with 'and'",
    ":": "variables range over all values already, and standing assumptions start with 'given'",
}


@cache
def _parser() -> Lark:
    grammar = files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", propagate_positions=True)


def position(tree: Tree[Token] | Token) -> int:
    """Where a piece of the tree starts in the text."""
    return (tree.start_pos or 0) if isinstance(tree, Token) else getattr(tree.meta, "start_pos", 0)


def _syntax_error(error: UnexpectedInput, text: str) -> InputError:
    if isinstance(error, UnexpectedToken) and error.token.type == "$END":
        early = "the claim ends too early" + f"; {_STAR}" * text.rstrip().endswith("*")
        return located("a ')' is missing" if text.count("(") > text.count(")") else early, text, len(text.rstrip()))
    at = error.pos_in_stream or 0
    found = str(error.token) if isinstance(error, UnexpectedToken) else text[at]
    hint = _HINTS.get(found[0]) if found != "->" else None
    if text[:at].rstrip().endswith("^"):
        hint = "an exponent is a whole number, n, or arithmetic on them in brackets"
    elif text[:at].endswith("*") and found == "*":
        hint = "a power is written A^2"
    elif text[:at].rstrip().endswith("*"):
        hint = _STAR
    elif found == "<=>":
        hint = "put brackets round one of the two equivalences"
    elif found[0].isdigit():
        hint = "write * before a number"
    return located(f"unexpected {found[:20]!r}" + (f"; {hint}" if hint else ""), text, at)


def read(text: str) -> Tree[Any]:
    """The syntax tree of a claim."""
    if not text.strip():
        raise ClaimError("the claim is empty")
    depth = 0
    for at, character in enumerate(text[: limits.CLAIM_LENGTH]):
        depth += (character in "([{") - (character in ")]}")
        if depth > limits.NESTING:
            raise located(LimitError(TOO_DEEP), text, at)
    if len(text) > limits.CLAIM_LENGTH:
        raise LimitError(f"a claim may have at most {limits.CLAIM_LENGTH:,} characters, and this has {len(text):,}")
    try:
        root = _parser().parse(text)
    except UnexpectedInput as error:
        raise _syntax_error(error, text) from None
    depths: dict[int, int] = {}
    for tree in root.iter_subtrees():
        depths[id(tree)] = 1 + max((depths.get(id(child), 0) for child in tree.children), default=0)
        if depths[id(tree)] > limits.NESTING + 2:
            raise located(LimitError(TOO_DEEP), text, position(tree))
    return root
