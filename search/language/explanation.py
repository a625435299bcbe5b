"""The computation, step by step, behind the value of a formula in one case."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from ...theory import InputError, LimitError, UndefinedError, format_number
from . import tree
from .cases import JsonValue, to_json
from .claim import Claim
from .discrete import RELATIONS
from .evaluation import UNBOUND, Bound, Case, Evaluation
from .printing import show, show_definition, show_value
from .sorts import Sort
from .tree import Node


@dataclass(frozen=True)
class Step:
    """A term or a formula with its value, which is None if it is undefined, and the steps that lead to it."""

    text: str
    value: JsonValue
    why: str = ""
    role: str = ""
    """`hypothesis` or `conclusion`, at the top level."""
    steps: tuple["Step", ...] = ()


def step_text(node: Node) -> str:
    """How a step names its node."""
    named = isinstance(node, tree.Defined) and not node.args and node.sort is not Sort.FORMULA
    return show_definition(node) if isinstance(node, tree.Defined) and named else show(node)


def _operands(node: Node, value: Evaluation, bound: Bound) -> Iterator[str]:
    """The values of the terms that a comparison or a predicate is about."""
    for term in dict.fromkeys(node.children):
        if not isinstance(term, tree.Constant | tree.Identity | tree.Zeros) and term.children:
            try:
                yield f"{show(term)} = {show_value(value(term, bound), term.sort)}"
            except UndefinedError as error:
                yield f"{show(term)} is undefined ({error})"


def _place(node: Node, value: Evaluation, bound: Bound) -> tuple[list[str], list[str]]:
    """The values of bound names that decide a formula, and the values of the terms there."""
    truth = value(node, bound)
    match node:
        case tree.Quantifier() if inner := value.settling.get(value.key(node, bound)):
            names = [binding.variable for binding in node.binder.bindings]
            deeper, terms = _place(node.body, value, inner)
            return [*(f"{x.name} = {show_value(inner[x.key], x.sort)}" for x in names), *deeper], terms
        case tree.Defined() if value(node.body, bound) == truth:
            return _place(node.body, value, bound)
        case tree.Not():
            return _place(node.operand, value, bound)
        case tree.Connective(op="and" | "or") if truth == (node.op == "or"):
            return _place(next(arg for arg in node.args if value(arg, bound) == truth), value, bound)
        case tree.Connective(op="=>") if not truth:
            return _place(node.args[1], value, bound)
        case tree.Connective(op="<=>") if bound:
            return [], [f"{show(side, 5)} is {str(value(side, bound)).lower()}" for side in node.args]
        case tree.Compare() | tree.Call():
            return [], list(_operands(node, value, bound))
    return [], []


def _why(node: Node, value: Evaluation) -> str:
    if isinstance(node, tree.Call | tree.Compare | tree.Defined):
        try:
            args = [value(arg) for arg in (node.children if isinstance(node, tree.Compare) else node.args)]
        except UndefinedError:
            return "it is about an undefined term"
    match node:
        case tree.Call(word=word) if word.why:
            with suppress(LimitError):
                return word.why(*args)
        case tree.Compare() if any(x.sort.shaped for x in node.children) and not value(node):
            return _difference(node, value, UNBOUND)
        case tree.Quantifier() | tree.Defined() if node.sort is Sort.FORMULA:
            names, terms = _place(node, value, {})
            where = f"where {' and '.join(terms)}" * bool(terms)
            if names:
                return ", ".join(filter(None, [f"{'holds' if value(node) else 'fails'} at {', '.join(names)}", where]))
            if node in value.vouched:
                return f"Z3 finds that no real values make it {'fail' if value(node) else 'hold'}"
            return " and ".join(terms)
    return ""


def why_false(node: Node, value: Evaluation) -> str:
    """Where a formula fails: in which of its parts, at which values of bound names, and at which entry."""
    part, bound, names = node, UNBOUND, list[str]()
    while True:
        match part:
            case tree.Connective(op="and"):
                part = next(arg for arg in part.args if not value(arg, bound))
            case tree.Connective(op="=>"):
                part = part.args[1]
            case tree.Defined() if not value(part.body, bound):
                part = part.body
            case tree.Quantifier(op="forall") if inner := value.settling.get(value.key(part, bound)):
                variables = [binding.variable for binding in part.binder.bindings]
                names += [f"{x.name} = {show_value(inner[x.key], x.sort)}" for x in variables]
                part, bound = part.body, inner
            case _:
                break
    why = _difference(part, value, bound) if isinstance(part, tree.Compare) else ""
    lead = f"{show(part)} fails{' at ' * bool(names)}{', '.join(names)}" if part is not node else ""
    return ": ".join(filter(None, [lead, why]))


def _difference(node: tree.Compare, value: Evaluation, bound: Bound) -> str:
    """The first entry at which a comparison fails, or its two sides if they are numbers."""
    numbers = node.op not in ("!=", "in") and node.left.sort not in (Sort.SUBSET, Sort.PERMUTATION)
    with suppress(UndefinedError, InputError):
        for place, a, b in value.entry_pairs(node, bound) if numbers else ():
            if not RELATIONS[node.op](a, b):
                what = f"entry ({place[0] + 1}, {place[1] + 1})" if place else "it"
                return f"{what} is {format_number(a)} on the left and {format_number(b)} on the right"
    return ""


def _step(node: Node, value: Evaluation) -> Step:
    try:
        return Step(step_text(node), to_json(value(node)), _why(node, value))
    except (UndefinedError, LimitError) as error:
        return Step(step_text(node), None, str(error))


def _below(node: Node, seen: set[Node]) -> Iterator[Node]:
    """The nodes under one that have a value of their own that is worth a line, children first."""
    inside = node.args if isinstance(node, tree.Defined) and node.args else node.children
    for child in inside:
        if child not in seen and not isinstance(child, tree.Identity | tree.Zeros):
            seen.add(child)
            yield from _below(child, seen)
            arithmetic = isinstance(child, tree.AsScalar) or (
                isinstance(child, tree.Arithmetic) and not child.variables
            )
            if child.children and not child.context and not arithmetic:
                yield child


def explain_node(node: Node, value: Evaluation, role: str = "", shown: set[Node] | None = None) -> Step:
    """A node with each term below it. Terms in `shown` are left out, and the new ones added to it."""
    shown = set() if shown is None else shown
    below = [x for x in _below(node, set()) if x not in shown or x in node.children]
    bodies = {x.body for x in tree.walk(node) if isinstance(x, tree.Defined) and not x.args}
    shown.update(below)
    top = _step(node, value)
    return Step(top.text, top.value, top.why, role, tuple(_step(x, value) for x in below if x not in bodies))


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


def vouched_facts(value: Evaluation) -> list[str]:
    """What an evaluation has taken on the solver's word."""
    facts = []
    for node, places in value.vouched.items():
        names = sorted((x for x in node.free if x.bound), key=lambda x: x.name)
        shown = [", ".join(f"{x.name} = {show_value(at[x.key], x.sort)}" for x in names) for at in places[:3]]
        where = f" at {' and at '.join(shown)}{', and elsewhere' * (len(places) > 3)}" if names else ""
        facts.append(f"({show(node)}) is {str(node.op == 'forall').lower()}{where}")
    return facts
