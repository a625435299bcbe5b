"""A claim: its hypotheses and conclusion, its instances at each size, and the claims that follow from its form."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from itertools import product
from typing import Any

from ...theory import Algebra, InputError
from .. import limits
from .bounds import check_bounds
from .dialect import Dialect
from .evaluation import Case, Evaluation
from .extents import Extent
from .printing import BINDING, show, show_binder, show_definition
from .reading import read_parts
from .shapes import implied_sizes, only_size, sizes_used
from .sorts import Sort
from .symmetry import is_symmetric
from .syntax import read
from .tree import (
    Binder,
    Binding,
    Call,
    Connective,
    Constant,
    Defined,
    Node,
    Not,
    Quantifier,
    Variable,
    conjuncts,
    walk,
)
from .word import Word

_FALSE = Constant(Sort.FORMULA, False, "false")


@dataclass(frozen=True, eq=False)
class Claim:
    """`given STANDING: CONDITIONS => CONCLUSION`, for all values of its variables. Made by `read_claim`."""

    text: str
    dialect: Dialect
    standing: tuple[Node, ...]
    conditions: tuple[Node, ...]
    conclusion: Node
    size: int | None = None
    """The one size that the claim is about, if a written-out matrix or shape fixes it."""
    declared: tuple[Binding, ...] = ()
    sizes: tuple[str, ...] = ("n",)
    """The names of the sizes that it depends on."""
    definitions: Mapping[str, str] = field(default_factory=dict)
    """The text of each definition that it may use, by name, whether or not it does."""
    fixed: Mapping[str, int] = field(default_factory=dict)
    """In an instance, the value of each counter and of each size other than n. Engines take only instances."""

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.text, self.dialect, self.size, self.fixed)

    def __repr__(self) -> str:
        return f"parse({self.text!r}, {self.algebra.name!r})" + (f".fixing({self.fixed})" if self.fixed else "")

    @property
    def algebra(self) -> Algebra:
        return self.dialect.algebra

    def at_size(self, size: int | None) -> Claim:
        """This claim as a part of one about `size`, which its own text may not show."""
        return self if size == self.size else replace(self, size=size)

    def fixing(self, wholes: Mapping[str, int]) -> Claim:
        """The instance with these values for its other sizes and its counters."""
        fixed = {name: wholes[name] for name in (*self.sizes, *self.counters) if name != "n" and name in wholes}
        if (key := tuple(fixed.items())) not in self._instances:
            self._instances[key] = self if fixed == self.fixed else replace(self, fixed=fixed)
        return self._instances[key]

    @cached_property
    def _instances(self) -> dict[Any, Claim]:
        return {}

    @property
    def hypotheses(self) -> tuple[Node, ...]:
        """The standing assumptions, then the conditions."""
        return self.standing + self.conditions

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        """Every node, children first."""
        return tuple(walk(*self.hypotheses, self.conclusion))

    @cached_property
    def free(self) -> dict[str, Variable]:
        """The variables whose values are numbers of the algebra: matrices, then vectors, then scalars, each by name."""
        order = (Sort.MATRIX, Sort.VECTOR, Sort.SCALAR)
        found = (x for x in self.nodes if isinstance(x, Variable) and not x.bound and x.sort.real)
        return {x.name: x for x in sorted(found, key=lambda x: (order.index(x.sort), x.name))}

    @cached_property
    def variables(self) -> dict[str, Sort]:
        """Their sorts."""
        return {name: variable.sort for name, variable in self.free.items()}

    @cached_property
    def counters(self) -> tuple[str, ...]:
        """The free whole numbers, such as the k of A^k, each of which is any number from 0."""
        wholes = (x.name for x in self.nodes if isinstance(x, Variable) and not x.bound and x.sort is Sort.WHOLE)
        return tuple(sorted(set(wholes) - {"n", *self.sizes}))

    @cached_property
    def words(self) -> dict[str, Word]:
        """The words that occur."""
        return {node.word.name: node.word for node in self.nodes if isinstance(node, Call)}

    @cached_property
    def literal_words(self) -> frozenset[str]:
        """Words whose faster forms might assume what this claim says, and so may not be used."""
        return frozenset(name for name, word in self.words.items() if not self.words.keys().isdisjoint(word.rests_on))

    @cached_property
    def symmetric(self) -> bool:
        """Whether relabelling the vertices of a case is known to leave its outcome alone."""
        return is_symmetric(*self.hypotheses, self.conclusion)

    @cached_property
    def asks_solver(self) -> bool:
        """Whether it has a quantifier over reals, so that evaluating one case is a question to the solver."""
        return any(isinstance(node, Quantifier) and not node.binder.finite for node in self.nodes)

    @cached_property
    def alternates(self) -> bool:
        """Whether one quantifier over reals speaks of the variables of another, which makes such questions slow."""
        return any(
            isinstance(node, Quantifier) and not node.binder.finite and any(x.sort.real for x in node.free if x.bound)
            for node in self.nodes
        )

    def shape(self, name: str, n: int) -> tuple[int, int]:
        """The rows and columns of a variable of an instance."""
        height, width = (extent.at({"n": n, **self.fixed}) for extent in self.free[name].shape)
        return height, width

    @cached_property
    def _extents(self) -> set[Extent]:
        return {extent for x in (*self.free.values(), *_restricting(self.declared)) for extent in x.shape}

    def has_cases(self, sizes: Mapping[str, int]) -> bool:
        """There are no matrices without rows, so sizes that would leave a variable none have no cases."""
        return all(extent.at(sizes) > 0 for extent in self._extents)

    def sizings(self, size: int) -> Iterator[dict[str, int]]:
        """n and the other sizes, the smaller first, in each way that the largest is `size` and there are cases."""
        for total in range(size * len(self.sizes) + 1):
            for chosen in _summing_to(total, len(self.sizes), size):
                sizes = {"n": size, **dict(zip(self.sizes, chosen, strict=True))}
                if self.has_cases(sizes):
                    yield sizes

    def instances(self, size: int, counts: Collection[int]) -> Iterator[tuple[int, Claim]]:
        """n and the instance, for each way in which the largest size is `size` and the counters are among `counts`."""
        for chosen in product(counts, repeat=len(self.counters)):
            for sizes in self.sizings(size):
                yield sizes["n"], self.fixing(sizes | dict(zip(self.counters, chosen, strict=True)))

    def wholes(self, n: int, case: Case) -> dict[str, int]:
        """The sizes and the counters in a case of size n. Those that no instance fixes are read from the case."""
        names = (*self.sizes, *self.counters)
        if self.fixed or names in ((), ("n",)):
            return {"n": n, **self.fixed}
        given: dict[str, Any] = {name: case[name] for name in names if name in case}
        return {"n": n, **implied_sizes(self.free.values(), case), **given}

    def on(self, n: int, case: Case, limit: int = limits.ASSIGNMENTS) -> Evaluation:
        """The values of this claim's nodes in one case."""
        return Evaluation(self.dialect, self.wholes(n, case), case, self.literal_words, limit)

    def is_refuted_by(self, n: int, case: Case, limit: int = limits.ASSIGNMENTS) -> bool:
        """Whether, by `theory`, the case meets every hypothesis and fails the conclusion."""
        value = self.on(n, case, limit)
        return all(map(value, self.hypotheses)) and not value(self.conclusion)

    def restated(
        self,
        standing: Sequence[Node],
        conditions: Sequence[Node],
        conclusion: Sequence[Node],
        declared: Sequence[Binding] = (),
    ) -> Claim:
        """Another claim from these parts. It goes through its text, so that what is shown is what is checked."""

        def joined(parts: Sequence[Node]) -> str:
            return " and ".join(show(part, BINDING["or"] + (len(parts) > 1) * 2) for part in parts)

        text = f"given {joined(standing)}: " if standing else ""
        text += f"{joined(conditions)} => " if conditions else ""
        text += show(conclusion[0]) if not conditions and len(conclusion) == 1 else joined(conclusion)
        return self._around(text, [*standing, *conditions, *conclusion], declared)

    def _around(self, text: str, parts: Sequence[Node], declared: Sequence[Binding] = ()) -> Claim:
        """The claim whose body is `text`, with the declarations and the definitions that its `parts` need."""
        bindings = tuple(x for x in (*self.declared, *declared) if x.written and x.domain == "reals")
        nodes = list(walk(*parts, *(limit for x in bindings for limit in x.limits)))
        if names := {x.name: show_definition(x) for x in nodes if isinstance(x, Defined)}:
            text += " where " + ", ".join(names.values())
        text = f"forall {show_binder(Binder(bindings))}: {text}" if bindings else text
        # Without the exponent or the shape that made it a whole number, a name has to be declared as one.
        wholes = {x.name for x in nodes if isinstance(x, Variable) and not x.bound and x.sort is Sort.WHOLE} - {"n"}
        with suppress(InputError):
            claim = read_claim(text, self.dialect)
            if all(
                x in (claim.counters if x in self.counters else claim.sizes) or x not in claim._names for x in wholes
            ):
                return claim.fixing(self.fixed)
        if kinds := [f"{x} in {'naturals' if x in self.counters else 'sizes'}" for x in sorted(wholes)]:
            text = f"forall {', '.join(kinds)}: {text}"
        return read_claim(text, self.dialect).fixing(self.fixed)

    @property
    def _names(self) -> set[str]:
        return {x.name for x in self.nodes if isinstance(x, Variable) and not x.bound}

    def formula(self, text: str) -> Node:
        """A further formula about this claim's variables, which may use its definitions."""
        shapes = tuple(x for x in self.declared if x.written and x.domain == "reals")
        lead = f"forall {show_binder(Binder(shapes))}: " if shapes else ""
        return read_claim(f"{lead}given true: {text}", self.dialect, self.definitions, closed=False).conclusion

    def with_quantifiers(self) -> Claim:
        """This claim as a formula of its free variables. A leading `forall` that gives no shape is a quantifier."""
        bare = tuple(x for x in self.declared if not x.written and x.variable.name in self.free)
        if not bare:
            return self
        premise = Connective(Sort.FORMULA, "and", self.hypotheses)
        body = Connective(Sort.FORMULA, "=>", (premise, self.conclusion)) if self.hypotheses else self.conclusion
        return self._around(f"(forall {show_binder(Binder(bare))}: {show(body)})", [body])

    def denial(self, hypotheses: Sequence[Node]) -> Claim:
        """The claim that no case meets these hypotheses."""
        return self.restated([], hypotheses, [_FALSE]).at_size(self.size)

    @property
    def sides(self) -> tuple[Node, ...]:
        """The two sides of the conclusion, if it is an equivalence."""
        return self.conclusion.args if isinstance(self.conclusion, Connective) and self.conclusion.op == "<=>" else ()

    def reversals(self) -> Iterator[tuple[str, Claim]]:
        """Both directions of an equivalence, or the converse of an implication. Standing assumptions stay."""
        if self.sides:
            left, right = map(conjuncts, self.sides)
            yield "forward", self.restated(self.hypotheses, left, right)
            yield "backward", self.restated(self.hypotheses, right, left)
        elif self.conditions:
            yield "converse", self.restated(self.standing, conjuncts(self.conclusion), self.conditions)

    def weakenings(self) -> Iterator[tuple[str, Claim]]:
        """The claim without each hypothesis in turn, counted from 1."""
        for k in range(len(self.hypotheses)):
            standing = [h for i, h in enumerate(self.standing) if i != k]
            conditions = [h for i, h in enumerate(self.conditions, len(self.standing)) if i != k]
            yield f"without-{k + 1}", self.restated(standing, conditions, conjuncts(self.conclusion))

    @cached_property
    def skolemized(self) -> Claim:
        """The same claim, in which a hypothesis `exists X` or a conclusion `forall X` has made X a variable.

        A counterexample then shows X, and `theory` alone can confirm it.
        """
        for k, node in enumerate((*self.hypotheses, self.conclusion)):
            last = k == len(self.hypotheses)
            inner = node.operand if isinstance(node, Not) else node
            if not isinstance(inner, Quantifier) or inner.binder.finite:
                continue
            bindings = inner.binder.bindings
            taken = {*self._names, *self.sizes, *self.definitions, *(x.variable.name for x in self.declared)}
            # Where a shape is empty, the claim would have no case at all, and its other parts would go untried.
            sized = not _restricting(bindings)
            fresh = taken.isdisjoint(x.variable.name for x in bindings)
            if sized and fresh and (inner.op == "exists") == ((inner is node) != last):
                body = inner.body if inner is node else Not(Sort.FORMULA, inner.body)
                filters = conjuncts(inner.binder.condition) if inner.binder.condition else ()
                before, after = self.hypotheses[:k], self.hypotheses[k + 1 :]
                hypotheses = [*before, *filters, *(() if last else conjuncts(body)), *after]
                with suppress(InputError):
                    opened = self.restated(hypotheses, [], [body if last else self.conclusion], bindings)
                    if (opened.size, opened.sizes) == (self.size, self.sizes):
                        return opened.skolemized
        return self


def _restricting(bindings: Sequence[Binding]) -> list[Variable]:
    """The variables that have no values at some sizes. They bear on a claim even if it does not use them."""
    return [x.variable for x in bindings if not all(extent.always_positive for extent in x.variable.shape)]


def _summing_to(total: int, count: int, largest: int, owed: bool = True) -> Iterator[tuple[int, ...]]:
    """So many numbers from 1 to `largest` with this total. If it is `owed`, one of them is the largest."""
    if not count:
        yield from [()] * (total == 0)
    elif count + (largest - 1) * owed <= total:
        for first in range(max(1, total - largest * (count - 1)), min(largest, total - count + 1) + 1):
            for rest in _summing_to(total - first, count - 1, largest, owed and first < largest):
                yield first, *rest


def read_claim(text: str, dialect: Dialect, definitions: Mapping[str, str] | None = None, closed: bool = True) -> Claim:
    """Read a claim. Those of the `definitions` that it uses become part of its text, and so of its identity.

    They may use the claim's variables only if they are not `closed`.
    """
    if not isinstance(text, str):
        raise InputError(f"a claim is text, and this is a {type(text).__name__}")
    if not definitions:
        return _read(text, dialect) if dialect.own_words else _read_once(text, dialect)
    where = read(text).children[2]
    own = {str(binding.children[0]) for binding in where.children} if where else set()
    offered, pending = {name: x for name, x in definitions.items() if name not in own}, [text]
    wanted: dict[str, str] = {}
    while pending:
        source = pending.pop()
        found = {name: x for name, x in offered.items() if name not in wanted and name in source}
        wanted |= found
        pending += found.values()

    def with_definitions(names: Collection[str]) -> str:
        sources = [x for name, x in offered.items() if name in names]
        return text.rstrip() + ((", " if where else " where ") + ", ".join(sources) if sources else "")

    reading = read_parts(with_definitions(wanted), dialect, wanted if closed else ())
    used = {x.name: x for x in walk(*reading.standing, reading.body) if isinstance(x, Defined)}
    claim = read_claim(with_definitions(used), dialect)
    return replace(claim, definitions={**offered, **claim.definitions})


def _unpickled(text: str, dialect: Dialect, size: int | None, fixed: Mapping[str, int]) -> Claim:
    return read_claim(text, dialect).at_size(size).fixing(fixed)


def _read(text: str, dialect: Dialect) -> Claim:
    reading = read_parts(text, dialect)
    builder, standing, conclusion = reading.builder, reading.standing, reading.body
    conditions: tuple[Node, ...] = ()
    while isinstance(conclusion, Connective) and conclusion.op == "=>":
        standing, conditions, conclusion = standing + conditions, conjuncts(conclusion.args[0]), conclusion.args[1]
    nodes = list(walk(*standing, *conditions, conclusion))
    builder.check_definitions_are_used(*nodes, *(limit for x in reading.declared for limit in x.limits))
    sizes = tuple(sizes_used([*nodes, *_restricting(reading.declared)], builder.f.sizes))
    size = only_size(nodes, builder.f.requirements, sizes)
    sources = {name: definition.source for name, definition in builder.definitions.items()}
    claim = Claim(text.strip(), dialect, standing, conditions, conclusion, size, reading.declared, sizes, sources)
    check_bounds(claim.nodes, Evaluation(dialect, {"n": size or 1}, {}), len(sizes) + len(claim.counters))
    return claim


_read_once = lru_cache(maxsize=1024)(_read)
