"""Text that parses, and keeps its meaning, but may well not say what its author meant."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ...theory import format_number
from . import tree
from .claim import Claim
from .errors import nearest
from .extents import Extent
from .printing import show
from .sorts import Sort
from .tree import Node

_USUAL = {"Id": "I", "Tr": "trace", "Per": "permanent", "Rk": "tropical_rank", "Sp": "trace", "Ad": "adjugate"}
_ANY_ORDER = ("==", "!=", "in")


def _run_together(claim: Claim) -> Iterator[str]:
    """`Tr(A)` and `Id` are products of letters."""
    for match in re.finditer(r"(?<![\w\\^])([A-Z])([a-z])(?!\w)(\()?", claim.text):
        capital, small, bracket = match.groups()
        word = capital + small
        if claim.variables.get(small) is Sort.SCALAR and (word in _USUAL or bracket):
            guess = _USUAL.get(word) or nearest(word, claim.dialect.words)
            likely = f"; did you mean {guess}{'(...)' * bool(bracket)}?" if guess else "."
            yield f"{word} was read as the product {capital}*{small}, with a scalar variable {small}{likely}"
    for name, sort in claim.variables.items():
        if sort is Sort.SCALAR and re.search(rf"(?<![\w\\^]){name}\(", claim.text) and name[0] in "fgh":
            yield f"{name}(...) was read as a product with a scalar variable {name}. To define {name}, use 'where'."


def _lookalikes(claim: Claim) -> Iterator[str]:
    """Variables that are named like an entry, or like a constant."""
    names, algebra = claim.variables, claim.algebra
    for name, sort in names.items():
        letter, digits = name[0], name[1:]
        if sort is Sort.SCALAR and len(digits) == 2 and letter.upper() in names:
            yield f"{name} was read as a scalar variable of its own; did you mean {letter.upper()}[{','.join(digits)}]?"
        elif sort is Sort.SCALAR and digits and letter.upper() in names and f"{letter}2" not in names and letter != "z":
            yield f"{name} was read as a scalar variable of its own; an entry is written {letter.upper()}[i,j]."
        elif len(digits) == 2 and letter in names and sort is Sort.MATRIX:
            yield f"{name} was read as a matrix of its own; did you mean {letter}[{','.join(digits)}]?"
        elif name == "e":
            yield f"e was read as a scalar variable; did you mean one, which is {format_number(algebra.one)}?"
        elif name == "E" and algebra.additive and not any(isinstance(x, tree.Identity) for x in claim.nodes):
            if not any(name in node.variables for node in claim.hypotheses):
                yield "E was read as a matrix variable. The identity is written I, and the zero matrix O."
        elif name in ("i", "j"):
            yield f"{name} was read as a scalar variable, since nothing binds it; did you mean forall {name}: ...?"
        elif name == "T" and re.search(r"[\w)]T(?!\w)", claim.text) and not re.search(r"(?<![\w)^])T", claim.text):
            yield "T was read as a matrix variable; did you mean the transpose, which is written A^T?"


def _numbers(claim: Claim) -> Iterator[str]:
    """The algebra's operations, where entries or ordinary arithmetic may have been meant."""
    algebra = claim.algebra
    for node in claim.nodes:
        match node:
            case tree.Product(args=(tree.Variable(sort=Sort.MATRIX) as A, tree.Constant(sort=Sort.MATRIX) as entry)):
                if entry.value.shape == (1, 1) and (written := A.name + entry.text) in claim.text:
                    yield f"{written} was read as a product; an entry of a matrix has two indices."
        for row, x in pairwise(node.args if isinstance(node, tree.Product) else ()):
            single = isinstance(x, tree.Constant) and x.sort is Sort.MATRIX and x.value.shape == (1, 1)
            if single and row.sort is Sort.ROW and re.search(rf"[\w)\]}}]{re.escape(show(x))}", claim.text):
                likely = f"transpose({show(row)}){show(x)}"
                yield f"{show(x)} after a row was read as a product with a 1 x 1 matrix; did you mean {likely}?"
        picks = isinstance(node, tree.Fold | tree.Extreme) and node.op in ("min", "max")
        if picks and algebra.additive and re.search(r"\+\s*[A-Za-z]\d*[\[_]", claim.text):
            for x in (x for x in node.children if isinstance(x, tree.Sum) and x.sort is Sort.SCALAR):
                yield f"{show(x)} was read in {algebra}, where + is {algebra.name[:3]}; ordinary addition is written *."
        counted = [x for x in node.children if isinstance(x, tree.AsScalar)]
        numerals = [x for x in node.children if not x.variables and x.sort is Sort.SCALAR]
        unusual = isinstance(node, tree.Sum) or (isinstance(node, tree.Product) and algebra.additive)
        if unusual and counted and len(numerals) > 1:
            sign = f"+ is {algebra.name[:3]}" if isinstance(node, tree.Sum) else "* is addition"
            yield f"{show(node)} was read in {algebra}, where {sign}; for ordinary arithmetic, put it in brackets."


def _ranges(claim: Claim) -> Iterator[str]:
    """Names that run to n for want of a range: in an exponent, or in a matrix that has another size."""
    binders = (x.binder for x in claim.nodes if isinstance(x, tree.Quantifier | tree.Fold | tree.Table))
    bindings = [binding for binder in binders for binding in binder.bindings if binding.domain != "reals"]
    to_n = {x.variable: x for x in bindings if tree.is_size(x.limits[-1]) and (x.domain != "range" or not x.written)}
    for quantifier in (x for x in claim.nodes if isinstance(x, tree.Quantifier)):
        for k in (x.variable.name for x in quantifier.binder.bindings if x.filled_in):
            other = f"leave out 'forall {k}'" if quantifier.op == "forall" else f"give a range, as in {k} in 0..n^2"
            yield f"The exponent {k} was read as running over 1..n only; for more, {other}."
    for node in (x for x in claim.nodes if isinstance(x, tree.Index)):
        axes = list(zip(("rows", "columns"), node.base.shape, strict=True))[node.base.sort is Sort.ROW :]
        for pick, (axis, extent) in zip(node.selectors, axes, strict=False):
            name = pick.args[0] if isinstance(pick, tree.Arithmetic) and pick.op == "at" else pick
            apart = "n" not in extent.sizes and not extent.varies and extent != Extent(claim.size or 0)
            if apart and isinstance(name, tree.Variable) and name in to_n:
                domain = to_n[name].domain
                likely = f"{name.name} in " + (f"1..{extent}" if domain == "range" else f"{domain}({extent})")
                has = f"{show(node.base)} has {extent} {axis}"
                yield f"{name.name} was read as running over the indices 1..n, but {has}; did you mean {likely}?"


def _order(claim: Claim) -> Iterator[str]:
    algebra = claim.algebra

    def ordered(node: Node) -> bool:
        return (
            isinstance(node, tree.Compare)
            and node.op not in _ANY_ORDER
            and node.left.sort.real
            and bool(node.variables)
        )

    if not algebra.maximizing and (node := next(filter(ordered, claim.nodes[::-1]), None)):
        assert isinstance(node, tree.Compare)
        turned = f"{show(node.left)} {node.op.translate(str.maketrans('<>', '><'))} {show(node.right)}"
        yield (
            f"{show(node)} was read in the ordinary order of numbers. In the order of {algebra}, "
            f"in which the zero is least and a sum lies above its terms, it is written {turned}."
        )
    for node in claim.nodes if algebra.additive else ():
        numerals = (x.text for x in node.children if isinstance(x, tree.Constant) and x.sort is Sort.SCALAR)
        if isinstance(node, tree.Compare) and node.variables and "0" in numerals:
            yield f"In {algebra}, 0 is the one. The zero is written {format_number(algebra.zero)}, zero or O."


def _grouping(claim: Claim) -> Iterator[str]:
    if claim.sides and isinstance(left := claim.sides[0], tree.Connective) and left.op == "=>":
        yield "This was read as (P => Q) <=> R. To assume P throughout, write given P: Q <=> R."
    for k, letter in re.findall(r"\^[({][^(){}]*/\s*([0-9]+)([a-z])\b", claim.text):
        yield f"In an exponent, /{k}{letter} was read as /{k} times {letter}; did you mean /({k}{letter})?"
    top = claim.conclusion
    if isinstance(top, tree.Quantifier) and not claim.conditions and isinstance(top.body, tree.Connective):
        names = {binding.variable for binding in top.binder.bindings}
        if top.body.op in ("=>", "<=>") and names.isdisjoint(top.body.args[1].free):
            yield f"The {top.op} runs to the end of the claim. To keep it to the left side, put that in brackets."


def misreadings(claim: Claim, refuted: bool) -> list[str]:
    """Sentences that say how the text was read, and how to write what was more likely meant.

    What is often meant as it is written is pointed out only if the claim is `refuted`.
    """
    found = [*_run_together(claim), *_lookalikes(claim), *_numbers(claim), *_ranges(claim), *_grouping(claim)]
    return list(dict.fromkeys([*found, *(_order(claim) if refuted else ())]))
