"""The computation, step by step, behind the value of a formula in one case."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from ...theory import LimitError, Matrix, UndefinedError, format_number
from .claim import Claim
from .evaluation import Case, Evaluation
from .printing import show
from .tree import COMPARISONS, Node, walk

JsonValue = bool | str | list[list[str]] | None


def to_json(value: Any) -> JsonValue:
    """A value as JSON holds it: numbers are text, and matrices lists of rows."""
    if isinstance(value, Matrix):
        return value.to_strings()
    return value if value is None or isinstance(value, bool) else format_number(value)


@dataclass(frozen=True)
class Step:
    """A term or a formula with its value, which is None if it is undefined, and the steps that lead to it."""

    text: str
    value: JsonValue
    why: str = ""
    role: str = ""
    """`hypothesis` or `conclusion`, at the top level."""
    steps: tuple["Step", ...] = ()


def _why(node: Node, value: Evaluation) -> str:
    if node.op != "call" and node.op not in COMPARISONS:
        return ""
    try:
        args = [value(arg) for arg in node.args]
    except UndefinedError:
        return "it is about an undefined term"
    if node.op == "call" and node.value.why:
        with suppress(LimitError):
            return str(node.value.why(*args))
    return ""


def _step(node: Node, value: Evaluation) -> Step:
    text = f"{node.text} = {show(node.args[0])}" if node.op == "let" else show(node)
    try:
        return Step(text, to_json(value(node)), _why(node, value))
    except (UndefinedError, LimitError) as error:
        return Step(text, None, str(error))


def explain_node(node: Node, value: Evaluation, role: str = "", shown: set[Node] | None = None) -> Step:
    """A node with each term below it. Terms in `shown` are left out, and the new ones added to it."""
    shown = set() if shown is None else shown
    below = [x for x in walk(*node.args) if x.args and (x not in shown or x in node.args)]
    definitions = {x.args[0] for x in walk(node) if x.op == "let"}
    shown.update(below)
    top = _step(node, value)
    return Step(top.text, top.value, top.why, role, tuple(_step(x, value) for x in below if x not in definitions))


def explain(claim: Claim, n: int, case: Case) -> tuple[Step, ...]:
    """Each hypothesis, then the conclusion."""
    value, shown = claim.on(n, case), set[Node]()
    hypotheses = [explain_node(node, value, "hypothesis", shown) for node in claim.hypotheses]
    return (*hypotheses, explain_node(claim.conclusion, value, "conclusion", shown))


def undefined_terms(value: Evaluation) -> list[str]:
    """A sentence for each term that turned out to have no value, and so made what is said of it false."""
    return [
        f"{show(node)} is undefined, so what is said of it is false: {why}" for why, node in value.undefined.items()
    ]
