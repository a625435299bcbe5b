"""What the names in a claim stand for: free and bound variables, sizes, and definitions with their parameters."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeAlias

from lark import Token

from ...theory import InputError, LimitError
from .. import limits
from .dialect import Dialect
from .errors import located
from .extents import Shape
from .factory import Factory, letters_hint
from .sorts import Sort, bound_sort, variable_sort
from .syntax import position, spanned
from .tree import Binding, Defined, Domain, Node, Variable, is_size, walk
from .word import F, M, S, V, W

Syntax: TypeAlias = Any
"""A tree of Lark's. The grammar says which children it has, and no type can."""

RESERVED = ("I", "O", "n")

_BOUNDED = "a binder takes a finite range, as in exists k in 0..n^2: ..."

_DOMAINS: dict[str, tuple[Domain, Sort, int]] = {
    "matrices": ("reals", M, 2),
    "vectors": ("reals", V, 1),
    "scalars": ("reals", S, 0),
    "permutations": ("permutations", Sort.PERMUTATION, 1),
    "subsets": ("subsets", Sort.SUBSET, 1),
    "naturals": ("naturals", W, 0),
    "sizes": ("sizes", W, 0),
}
"""Each named domain, the sort of its members, and how many sizes it takes."""

_SIZES = {M: 2, V: 1, S: 0}


class FreeCounter(Exception):
    """A free k or l turns out to be a whole number, so the claim must be read again."""


@dataclass(frozen=True)
class Definition:
    """`name(parameters) = body`, as `where` states it."""

    name: str
    parameters: tuple[str, ...]
    body: Syntax
    source: str
    place: Syntax


def named_domain(tree: Syntax) -> tuple[str, list[Syntax]]:
    """The name of a domain such as `matrices(m, n)`, and its sizes. The name is empty for anything else."""
    head, sizes = (tree.children[0], tree.children[1].children[:-2]) if tree.data == "applied" else (tree, [])
    return (str(head.children[0]), sizes) if head.data == "lone_name" and head.children[0] in _DOMAINS else ("", [])


def size_names(root: Syntax) -> set[str]:
    """The names that stand free in shapes, or are declared as sizes."""
    return {name for name in _sizes_in(root, frozenset(), False) if variable_sort(name) is S}


def _sizes_in(tree: Syntax, bound: frozenset[str], in_shape: bool) -> Iterator[str]:
    parts = [x for x in tree.children if x is not None and not isinstance(x, Token)]
    if tree.data == "variable" and in_shape and tree.children[0] not in bound:
        yield str(tree.children[0])
    listed = []
    if tree.data == "quantified":
        listed, parts = parts[0].children, parts[1:]
    elif tree.data == "group" and tree.children[-1] is not None:
        listed = tree.children[:-2]
        parts = parts[len(listed) :]
    elif tree.data in ("binding", "big") and parts[0].data in ("parameters", "subscript", "between", "unequal"):
        bound |= {str(x) for x in parts[0].children if isinstance(x, Token)}
    covered: set[str] = set()
    for item in listed:
        head = item.children[0] if item.data == "membership" else item
        covered |= {str(head.children[0])} if head.data == "variable" else set()
        if head is not item:
            domain, sizes = named_domain(item.children[1])
            for size in sizes if domain in ("matrices", "vectors") else ():
                yield from _sizes_in(size, bound, True)
            for limit in filter(None, item.children[1:]):
                yield from _sizes_in(limit, bound, in_shape)
            yield from covered if domain == "sizes" else ()
            bound, covered = bound if domain == "sizes" else bound | covered, set()
    for part in parts:
        yield from _sizes_in(part, bound | covered, in_shape)


class Names:
    """The part of the builder that keeps track of names."""

    def __init__(self, text: str, dialect: Dialect, sizes: Collection[str], counters: Collection[str]) -> None:
        self.text, self.dialect, self.counters = text, dialect, counters
        self.f = Factory(dialect.algebra, sizes)
        self.definitions: dict[str, Definition] = {}
        self.closed: Collection[str] = ()
        """Definitions that a file shares among its claims, which may use no free variable."""
        self.shapes: Mapping[str, Shape] = {}
        """The shapes of free variables whose values are known. A small letter that has one is a vector."""
        self.given: Collection[str] = ()
        """The names that have values, and so cannot be defined."""
        self.declared: dict[str, Variable] = {}
        self.scope: dict[str, Node] = {}
        self._callers: list[tuple[str, dict[str, Node]]] = []
        self._expanded: dict[tuple[str, tuple[Node, ...]], Node] = {}
        self._level = 0

    def build(self, tree: Syntax) -> Node:
        raise NotImplementedError

    def fail(self, problem: str | InputError, place: Syntax | Token) -> InputError:
        """An error that points at `place`."""
        return located(problem, self.text, position(place))

    def whole(self, node: Node, place: Syntax | Token, role: str) -> Node:
        """A node that must be a whole number, since it serves as `role`."""
        if whole := self.f.whole(node):
            return whole
        loose = sorted(x.name for x in node.free if x.sort is S and not x.bound and x.name not in self.declared)
        if counter := next((name for name in loose if name[0] in "kl" and name not in self.counters), None):
            raise FreeCounter(counter)
        if loose and node.sort is S:
            hint = f"{loose[0]} is free, and so a scalar; bind it, as in forall {loose[0]} in 1..n: ..."
            raise self.fail(f"{role} is a whole number, but {hint}", place)
        raise self.fail(f"{role} is a whole number, and this is a {node.sort.value}", place)

    def named(self, name: str, place: Syntax | Token) -> Node:
        """The node for a name that stands alone."""
        if name in self.scope:
            return self.scope[name]
        if name in RESERVED:
            return self.f.n if name == "n" else self.f.identity() if name == "I" else self.f.zeros()
        if name in self.definitions:
            return self.use(self.definitions[name], [], place)
        if self._callers and self._callers[-1][0] in self.closed:
            raise self.fail(f"{name} is not a parameter of {self._callers[-1][0]}, nor bound in it", place)
        if name in self.declared:
            return self.declared[name]
        if name in self.counters or name in self.f.sizes:
            return self.f.free_whole(name)
        sort = V if name in self.shapes and variable_sort(name) is S else variable_sort(name)
        return self.f.make(Variable, sort, name, name, False, shape=self.shapes.get(name) or sort.extents())

    def define(self, where: Syntax) -> None:
        for tree in where.children:
            name, *head, body = tree.children
            parameters = tuple(map(str, head[0].children)) if head else ()
            if name in self.definitions or name in self.given or name in RESERVED:
                raise self.fail(f"{name} already has a meaning", name)
            if len(set(parameters) - set(RESERVED)) < len(parameters):
                raise self.fail("each parameter needs a name of its own, other than I, O and n", head[0])
            source = " ".join(spanned(tree, self.text).split())
            self.definitions[str(name)] = Definition(str(name), parameters, body, source, tree)

    def _argument(self, parameter: str, tree: Syntax) -> Node:
        node, sort = self.build(tree), bound_sort(parameter)
        if sort is W:
            return self.whole(node, tree, f"the parameter {parameter}")
        if (sort, node.sort) in ((M, Sort.SUBSET), (S, Sort.PERMUTATION)) or self.f.scalar(node).sort is sort:
            return self.f.scalar(node)
        hint = letters_hint(node) if sort is V else ""
        raise self.fail(f"the parameter {parameter} is a {sort.value}, and this is a {node.sort.value}{hint}", tree)

    def use(self, definition: Definition, trees: Sequence[Syntax], place: Syntax | Token) -> Node:
        """A definition, with its arguments put in."""
        name, parameters = definition.name, definition.parameters
        if len(trees) != len(parameters):
            raise self.fail(f"{name}({', '.join(parameters)}) cannot take {len(trees)} arguments", place)
        if self._callers and (caller := self._callers[-1][0]) in self.closed and name not in self.closed:
            raise self.fail(f"the claim defines {name}, which would change the definition of {caller}", place)
        return self.expanded(definition, tuple(map(self._argument, parameters, trees)), place)

    def expanded(self, definition: Definition, args: tuple[Node, ...], place: Syntax | Token) -> Node:
        name, parameters = definition.name, definition.parameters
        if any(name == caller for caller, _ in self._callers):
            raise self.fail(f"{name} is defined in terms of itself", place)
        if (name, args) not in self._expanded:
            if len(self._expanded) > limits.EXPANSIONS:
                problem = f"definitions may expand to at most {limits.EXPANSIONS:,} different uses"
                raise self.fail(LimitError(problem), place)
            self._callers.append((name, self.scope))
            self.scope = dict(zip(parameters, args, strict=True))
            body = self.build(definition.body)
            _, self.scope = self._callers.pop()
            if re.fullmatch(r"\w\d*", name) and not parameters and body.sort is F:
                raise self.fail("a matrix, vector or scalar is needed here, and this is a statement", definition.body)
            # A name for n has always been a scalar.
            body = self.f.scalar(body) if is_size(body) and not args else body
            self._expanded[name, args] = self.f.make(
                Defined, body.sort, name, args, body, definition.source, shape=body.shape
            )
        node = self._expanded[name, args]
        own = node.free.difference(*(arg.free for arg in args))
        if hidden := sorted(x.name for x in own if x.name in self.scope and not self._callers and not x.bound):
            raise self.fail(f"{hidden[0]} is bound here, but free in {name}; make it a parameter of {name}", place)
        return node

    def check_definitions_are_used(self, *roots: Node) -> None:
        """An unused name is nearly always a slip, which leaves a free variable in its place."""
        used = {node.name for node in walk(*roots) if isinstance(node, Defined)}
        for name, definition in self.definitions.items():
            if name not in used and name not in self.closed:
                raise self.fail(f"{name} is defined and never used", definition.place)

    def _domain(self, name: Token, tree: Syntax | None) -> tuple[Domain, Sort, tuple[Node, ...]]:
        """What a name runs over, its sort, and the limits."""
        n = self.f.n
        if tree is None:
            sort = bound_sort(name)
            return ("range", W, (self.f.integer(1), n)) if sort is W else ("reals", sort, (n,) * _SIZES[sort])
        _, low, high = tree.children
        if high is not None and high.data == "numeral" and re.search("inf|∞", high.children[0]):
            raise self.fail(f"{_BOUNDED}; a free k in an exponent is any whole number", high)
        if high is not None:
            return "range", W, tuple(self.whole(self.build(x), x, "the limit of a range") for x in (low, high))
        if low.data == "literal" and low.children[0] == "[n]":
            return "range", W, (self.f.integer(1), n)
        kind, sizes = named_domain(low)
        if not kind:
            if low.data == "variable" and (subset := self.build(low)).sort is Sort.SUBSET:
                return "members", W, (subset,)
            raise self.fail(f"a name runs over a range such as 1..n, over a subset, or over {', '.join(_DOMAINS)}", low)
        domain, sort, count = _DOMAINS[kind]
        if len(sizes) > count:
            raise self.fail(f"{kind} takes at most {count} size{'s' * (count != 1)}", low)
        given = [self.whole(self.build(size), size, "a size") for size in sizes] or [n]
        return domain, sort, tuple((given * 2)[:count])

    def groups(self, trees: Sequence[Syntax]) -> Iterator[tuple[list[Token], Syntax | None]]:
        """The names of a binder, each with the range that covers it. Names after the last range have none."""
        names: list[Token] = []
        for tree in trees:
            head = tree.children[0] if tree.data == "membership" else tree
            if head.data == "cmp" and head.children[0].data == "variable":
                raise self.fail(f"{_BOUNDED}, or a filter, as in forall s with s > 0: ...", head)
            if head.data != "variable":
                raise self.fail("a binder lists names of one letter, then a colon, as in forall i, j: ...", head)
            names.append(head.children[0])
            if head is not tree:
                yield names, tree
                names = []
        yield from (([name], None) for name in names)

    def bindings(self, names: Sequence[Token], tree: Syntax | None, leading: bool = False) -> list[Binding]:
        """Names that share a range. Unless they are `leading`, the caller puts them in scope."""
        domain, sort, bounds = self._domain(names[0], tree)
        extents = [self.f.extent(bound) for bound in bounds]
        shape = (extents[0], extents[1]) if sort is M else sort.extents(*extents[:1]) if sort is V else S.extents()
        if domain in ("naturals", "sizes") and not leading:
            raise self.fail(f"only the forall that starts a claim can run over the {domain}; give a range", names[0])
        if leading and any(extent.varies for extent in shape):
            raise self.fail("a size in this shape must be a sum of names and numbers, such as n + 1", names[0])
        made = []
        for name in names:
            taken = name in self.definitions or name in self.declared or (name in self.f.sizes and domain != "sizes")
            if name in RESERVED or (leading and taken):
                hint = "; a claim is about every n" * (name == "n")
                raise self.fail(f"{name} already has a meaning{hint}", name)
            if (sort is W and name[0].isupper()) or (tree and sort is not W and bound_sort(name) is W and names[1:]):
                raise self.fail(f"this range covers {name} too, which cannot name a {sort.value}", name)
            unique = leading or not (self._callers or name in self.scope)
            key = str(name) if unique else f"{name}#{self._level}"
            variable = self.f.make(Variable, sort, str(name), key, not leading, shape=shape)
            made.append(Binding(variable, domain, bounds, tree is not None))
        return made

    @contextmanager
    def binding(self, groups: Sequence[tuple[list[Token], Syntax | None]]) -> Iterator[list[Binding]]:
        """The names are in scope within the block."""
        outer, made = self.scope, list[Binding]()
        self._level += 1
        for names, tree in groups:
            made += self.bindings(names, tree)
            if len({x.variable.name for x in made}) < len(made):
                raise self.fail("a name is bound twice here", names[-1])
            self.scope = outer | {x.variable.name: x.variable for x in made}
        yield made
        self.scope = outer
        self._level -= 1
