"""From a tree back to text that parses to the same tree."""

from .tree import COMPARISONS, Exponent, Node

BINDING = {"<=>": 0, "=>": 1, "or": 2, "and": 3, "not": 4, **dict.fromkeys(COMPARISONS, 5), "+": 6, "*": 7, "^": 8}
"""How tightly each operator binds. Anything else is an atom."""

_ATOM = 9
_ARITHMETIC = {"+": 0, "-": 0, "*": 1, "/": 1, "^": 2}


def show_exponent(exponent: Exponent, tightness: int = 3) -> str:
    """An exponent, in brackets unless it is a single number or n."""
    if not isinstance(exponent, tuple):
        return str(exponent)
    op, left, right = exponent
    level = _ARITHMETIC[op]
    first = "" if op == "-" and left == 0 else show_exponent(left, level + (op == "^"))
    text = f"{first}{op}{show_exponent(right, level + 1)}"
    return f"({text})" if level < tightness else text


def show(node: Node, tightness: int = 0) -> str:
    """The text of a node, in brackets if it binds less than `tightness`."""
    level = BINDING.get(node.op, _ATOM)
    if node.op == "call":
        text = f"{node.text}({', '.join(map(show, node.args))})"
    elif level == _ATOM:
        text = node.text or node.op
        level -= node.op == "const" and text[0] != "[" and any(sign in text for sign in "/-−")
    elif node.op == "not":
        text = f"not {show(node.args[0], _ATOM if node.args[0].op in COMPARISONS else level)}"
    elif node.op == "^":
        text = f"{show(node.args[0], _ATOM)}^{show_exponent(node.value)}"
    else:
        inner = BINDING["or"] if node.op == "<=>" else level + 1
        text = ("*" if node.op == "*" else f" {node.op} ").join(show(arg, inner) for arg in node.args)
    return f"({text})" if level < tightness else text
