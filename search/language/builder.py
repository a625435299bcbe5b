"""From Lark's tree to the typed tree: names are resolved, and sorts checked."""

import re
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from lark import Token, Tree

from ...theory import Algebra, InputError, LimitError, Matrix, MaxcheckError, format_number, parse_number
from ...theory.reading import parse_matrix
from .. import limits
from .errors import located, suggestion
from .syntax import TOO_DEEP, position
from .tree import Exponent, Node, Sort, exponent_value, mentions_size, variable_sort, walk
from .vocabulary import ALIASES, WORDS
from .word import Word

F, S, M, V, R = Sort.FORMULA, Sort.SCALAR, Sort.MATRIX, Sort.VECTOR, Sort.ROW

_CONNECTIVES = {"iff": "<=>", "imp": "=>", "disj": "or", "conj": "and", "negation": "not"}
_COMPARISONS = {"=": "==", "≠": "!=", "≤": "<=", "≥": ">="}
_PRODUCTS = {(M, M): M, (M, V): V, (R, M): R, (R, V): S, (V, R): M}
_TRANSPOSES = {M: M, V: R, R: V}
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹ⁿᵀ", "-0123456789nT")
_ENGLISH = {"implies": "=>", "iff": "<=>", "is": "a word before its argument, as in nilpotent(A)"}
_ENGLISH |= dict.fromkeys(("if", "then"), "HYPOTHESES => CONCLUSION")
KEYWORDS = ("and", "or", "not", "where", "given", "zero", "one", "true", "false", "inf", "eps")


class Builder:
    """Builds the nodes of one claim. Each method that is named after a rule of the grammar takes that rule's tree."""

    def __init__(self, text: str, algebra: Algebra, words: Mapping[str, Word], sorts: Mapping[str, Sort]) -> None:
        self.text, self.algebra, self.sorts = text, algebra, sorts
        self.words = {**WORDS, **{alias: WORDS[name] for alias, name in ALIASES.items()}, **words}
        self.nodes: dict[tuple[Any, ...], Node] = {}
        self.definitions: dict[str, Tree[Any]] = {}
        self.named: dict[str, Node | None] = {}
        self.level = 0

    def fail(self, problem: str | InputError, place: Tree[Any] | Token) -> InputError:
        """An error that points at `place`."""
        return located(problem, self.text, position(place))

    def make(self, op: str, sort: Sort, args: tuple[Node, ...] = (), value: Any = None, text: str = "") -> Node:
        """The one node with these parts."""
        return self.nodes.setdefault((op, args, text, value if op == "^" else None), Node(op, sort, args, value, text))

    def build(self, tree: Tree[Any], sort: Sort | None = None) -> Node:
        """The node of a tree, which must be of `sort` if one is given."""
        self.level += 1
        if self.level > limits.NESTING:
            raise self.fail(LimitError(TOO_DEEP), tree)
        if tree.data in _CONNECTIVES:
            node = self.make(_CONNECTIVES[tree.data], F, tuple(self.build(child, F) for child in tree.children))
        else:
            node = getattr(self, tree.data)(tree)
        self.level -= 1
        if node.depth > limits.NESTING:
            raise self.fail(LimitError(TOO_DEEP), tree)
        one_entry = sort is V and node.op == "const" and isinstance(node.value, Matrix) and node.value.shape == (1, 1)
        if sort is not None and node.sort is not sort and not one_entry:
            needed = "a statement, such as a comparison," if sort is F else f"a {sort.value}"
            raise self.fail(f"{needed} is needed here, and this is a {node.sort.value}", tree)
        return node

    def term(self, tree: Tree[Any]) -> Node:
        """The node of a tree that must not be a formula."""
        if (node := self.build(tree)).sort is F:
            raise self.fail("a matrix, vector or scalar is needed here, and this is a statement", tree)
        return node

    def where(self, tree: Tree[Any]) -> None:
        for binding in tree.children:
            name = binding.children[0]
            if name in self.definitions or name in self.sorts or name in ("I", "O", "n"):
                raise self.fail(f"{name} already has a meaning", name)
            self.definitions[str(name)] = binding

    def definition(self, name: str, place: Tree[Any]) -> Node:
        """The node for a name that `where` defines."""
        if name not in self.named:
            self.named[name] = None
            body = self.term(self.definitions[name].children[1])
            self.named[name] = self.make("let", body.sort, (body,), text=name)
        if (node := self.named[name]) is None:
            raise self.fail(f"{name} is defined in terms of itself", place)
        return node

    def variable(self, tree: Tree[Any]) -> Node:
        return self._named(str(tree.children[0]), tree)

    def _named(self, name: str, tree: Tree[Any]) -> Node:
        if name in ("I", "O", "n"):
            return self.make(name, S if name == "n" else M)
        if name in self.definitions:
            return self.definition(name, tree)
        return self.make("var", self.sorts.get(name) or variable_sort(name), text=name)

    def numeral(self, tree: Tree[Any]) -> Node:
        text = str(tree.children[0])
        try:
            return self.make("const", S, value=self.algebra.number(text), text=text)
        except InputError as error:
            raise self.fail(error, tree) from None

    def constant(self, tree: Tree[Any]) -> Node:
        text = str(tree.children[0])
        value = {"zero": self.algebra.zero, "one": self.algebra.one, "true": True, "false": False}[text]
        return self.make("const", F if isinstance(value, bool) else S, value=value, text=text)

    def literal(self, tree: Tree[Any]) -> Node:
        text = str(tree.children[0])
        if pair := re.fullmatch(r"\[\s*([A-Z][0-9]*)\s*,\s*([A-Z][0-9]*)\s*\]", text):
            args = tuple(self._named(name, tree) for name in pair.groups())
            if all(arg.sort is M for arg in args):
                return self.make("call", M, args, WORDS["commutator"], "commutator")
        try:
            A = parse_matrix(text, self.algebra)
        except InputError as error:
            raise self.fail(error, tree) from None
        return self.make("const", sort_of(A), value=A, text=" ".join(text.split()) if "\n" not in text else str(A))

    def _word(self, name: Any) -> Word:
        if name not in self.words:
            hint = suggestion(name, [*self.words, *KEYWORDS]) if len(name) > 2 else f"; a product is {'*'.join(name)}"
            hint = f"; write {_ENGLISH[name]}" if name in _ENGLISH else hint
            raise self.fail(f"unknown word {name[:40]!r}{hint}", name)
        return self.words[name]

    def lone_name(self, tree: Tree[Any]) -> Node:
        raise self.fail(f"write its arguments in brackets: {self._word(tree.children[0]).signature}", tree)

    def call(self, tree: Tree[Any]) -> Node:
        name, *children = tree.children
        word = self._word(name)
        extra = len(children) - len(word.parameters)
        if extra < 0 or (extra and not word.variadic):
            raise self.fail(f"{word.signature} cannot take {len(children)} argument{'s' * (len(children) > 1)}", name)
        if word.name == "transpose":
            return self._transpose(self.term(children[0]), tree)
        sorts = word.parameters + word.parameters[-1:] * extra
        args = tuple(self.build(child, sort) for child, sort in zip(children, sorts, strict=True))
        return self.make("call", word.result, args, word, str(name))

    def _transpose(self, node: Node, tree: Tree[Any]) -> Node:
        if node.sort not in _TRANSPOSES:
            raise self.fail("a scalar has no transpose", tree)
        return self.make("call", _TRANSPOSES[node.sort], (node,), WORDS["transpose"], "transpose")

    def _operands(self, tree: Tree[Any]) -> tuple[Node, ...]:
        for child in tree.children:
            if child.data in ("lone_name", "call"):
                self._word(child.children[0])
        args = tuple(map(self.term, tree.children))
        if any(arg.op == "n" for arg in args) and all(arg.op in ("n", "const") and arg.sort is S for arg in args):
            raise self.fail("+ and * are the algebra's; ordinary arithmetic on n is for exponents only", tree)
        return args

    def sum(self, tree: Tree[Any]) -> Node:
        args = self._operands(tree)
        for arg, child in zip(args, tree.children, strict=True):
            if arg.sort is not args[0].sort:
                hint = "; a multiple of the identity is s*I" if {arg.sort, args[0].sort} == {S, M} else ""
                raise self.fail(f"cannot add a {args[0].sort.value} and a {arg.sort.value}{hint}", child)
        return self.make("+", args[0].sort, args)

    def prod(self, tree: Tree[Any]) -> Node:
        args, sort = self._operands(tree), S
        for arg, child in zip(args, tree.children, strict=True):
            if arg.op == "n" and re.search(r"\^-?[0-9]+$", self.text[: position(child)]):
                raise self.fail("put the whole exponent in brackets, as in A^(2n)", child)
            if (result := product_sort(sort, arg.sort)) is None:
                raise self.fail(f"cannot multiply a {sort.value} by a {arg.sort.value}", child)
            sort = result
        return self.make("*", sort, args)

    def raised(self, tree: Tree[Any]) -> Node:
        base, power = self.term(tree.children[0]), tree.children[1]
        suffix = power.translate(_SUPERSCRIPTS) if isinstance(power, Token) else ""
        if base.op == "n":
            raise self.fail("^ is the algebra's; ordinary arithmetic on n is for exponents only", tree)
        if suffix == "T":
            return self._transpose(base, tree)
        if base.sort not in ((M,) if suffix == "*" else (M, S)):
            raise self.fail(f"a {base.sort.value} has no {'star' if suffix == '*' else 'powers'}", tree)
        if suffix == "*":
            return self.make("call", M, (base,), WORDS["star"], "star")
        try:
            exponent = _exponent(power)
            if not mentions_size(exponent) and exponent_value(exponent, 1).denominator > 1 and base.sort is M:
                raise InputError("the exponent of a matrix must be a whole number")
        except MaxcheckError as error:
            raise self.fail(error if isinstance(error, InputError) else str(error), power) from None
        return self.make("^", base.sort, (base,), exponent)

    def cmp(self, tree: Tree[Any]) -> Node:
        sides, links = [self.term(child) for child in tree.children[::2]], []
        for (left, right), op in zip(pairwise(sides), tree.children[1::2], strict=True):
            if left.sort is not right.sort and not (is_zero(left, self.algebra) or is_zero(right, self.algebra)):
                zero = f"; the zero of {self.algebra} is {format_number(self.algebra.zero)}, or O"
                hint = zero if S in (left.sort, right.sort) else ""
                raise self.fail(f"cannot compare a {left.sort.value} with a {right.sort.value}{hint}", op)
            links.append(self.make(_COMPARISONS.get(str(op), str(op)), F, (left, right)))
        if len(links) > 1 and any(link.op == "!=" for link in links):
            raise self.fail("!= cannot be chained; join the comparisons with 'and'", tree)
        return links[0] if len(links) == 1 else self.make("and", F, tuple(links))

    def check_definitions_are_used(self, *roots: Node) -> None:
        """An unused name is nearly always a slip, which leaves a free variable in its place."""
        used = {node.text for node in walk(*roots) if node.op == "let"}
        for name, binding in self.definitions.items():
            if name not in used:
                raise self.fail(f"{name} is defined and never used", binding)


def sort_of(value: object) -> Sort:
    """The sort of a value. A 1 × 1 matrix is a matrix."""
    if not isinstance(value, Matrix):
        return S
    height, width = value.shape
    return V if width == 1 < height else R if height == 1 < width else M


def product_sort(left: Sort, right: Sort) -> Sort | None:
    """The sort of a product, if there is one."""
    return right if left is S else left if right is S else _PRODUCTS.get((left, right))


def is_zero(node: Node, algebra: Algebra) -> bool:
    """Whether a node is O or the scalar zero, which compare with anything."""
    return node.op == "O" or (node.op == "const" and node.sort is S and node.value == algebra.zero)


def _exponent(tree: Tree[Any] | Token) -> Exponent:
    if isinstance(tree, Token):
        text = tree.translate(_SUPERSCRIPTS)
        return text if text == "n" else int(parse_number(text))
    parts = tree.children
    if len(parts) == 3:
        return (str(parts[1]), _exponent(parts[0]), _exponent(parts[2]))
    return ("-", 0, _exponent(parts[1])) if parts[0] == "-" else ("*", _exponent(parts[0]), _exponent(parts[1]))
