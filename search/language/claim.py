"""A claim: its hypotheses and conclusion, and the claims that follow from its form."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

from ...theory import MAX_TIMES, Algebra, InputError, LimitError, Matrix, get_algebra
from .. import limits
from .builder import KEYWORDS, Builder
from .evaluation import Case, Evaluation
from .printing import BINDING, show
from .shapes import only_size
from .syntax import read
from .tree import Node, Sort, conjuncts, variable_sort, walk
from .vocabulary import ALIASES, WORDS
from .word import Word


@dataclass(frozen=True, eq=False)
class Claim:
    """`given STANDING: CONDITIONS => CONCLUSION`, for all values of its variables. Made by `parse`."""

    text: str
    algebra: Algebra
    standing: tuple[Node, ...]
    conditions: tuple[Node, ...]
    conclusion: Node
    size: int | None = None
    """The one size that the claim is about, if a written-out matrix fixes it."""
    own_words: Mapping[str, Word] = field(default_factory=dict)

    def __reduce__(self) -> tuple[Any, ...]:
        return _unpickled, (self.text, self.algebra.name, self.own_words or None, self.size)

    def __repr__(self) -> str:
        return f"parse({self.text!r}, {self.algebra.name!r})"

    def at_size(self, size: int | None) -> Claim:
        """This claim as a part of one about `size`, which its own text may not show."""
        return self if size == self.size else replace(self, size=size)

    @property
    def hypotheses(self) -> tuple[Node, ...]:
        """The standing assumptions, then the conditions."""
        return self.standing + self.conditions

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        """Every node, arguments first."""
        return tuple(walk(*self.hypotheses, self.conclusion))

    @cached_property
    def variables(self) -> dict[str, Sort]:
        """The free variables: matrices, then vectors, then scalars, each by name."""
        names = sorted(node.text for node in self.nodes if node.op == "var")
        return {x: sort for sort in (Sort.MATRIX, Sort.VECTOR, Sort.SCALAR) for x in names if variable_sort(x) is sort}

    @cached_property
    def words(self) -> dict[str, Word]:
        """The words that occur."""
        return {node.value.name: node.value for node in self.nodes if node.op == "call"}

    @cached_property
    def literal_words(self) -> frozenset[str]:
        """Words whose faster forms might assume what this claim says, and so may not be used."""
        return frozenset(name for name, word in self.words.items() if not self.words.keys().isdisjoint(word.rests_on))

    @cached_property
    def symmetric(self) -> bool:
        """Whether relabelling the vertices of a case cannot change its outcome."""
        written = any(isinstance(node.value, Matrix) for node in self.nodes)
        return not written and not any(word.ordered for word in self.words.values())

    def on(self, n: int, case: Case) -> Evaluation:
        """The values of this claim's nodes in one case."""
        return Evaluation(self.algebra, n, case, self.literal_words)

    def is_refuted_by(self, n: int, case: Case) -> bool:
        """Whether, by `theory`, the case meets every hypothesis and fails the conclusion."""
        value = self.on(n, case)
        return all(map(value, self.hypotheses)) and not value(self.conclusion)

    def restated(self, standing: Sequence[Node], conditions: Sequence[Node], conclusion: Sequence[Node]) -> Claim:
        """Another claim from these parts. It goes through its text, so that what is shown is what is checked."""

        def joined(parts: Sequence[Node]) -> str:
            return " and ".join(show(part, BINDING["or"] + (len(parts) > 1) * 2) for part in parts)

        text = f"given {joined(standing)}: " if standing else ""
        text += f"{joined(conditions)} => " if conditions else ""
        text += show(conclusion[0]) if not conditions and len(conclusion) == 1 else joined(conclusion)
        names = [node for node in walk(*standing, *conditions, *conclusion) if node.op == "let"]
        if names:
            text += " where " + ", ".join(f"{node.text} = {show(node.args[0])}" for node in names)
        return parse(text, self.algebra, self.own_words)

    def denial(self, hypotheses: Sequence[Node]) -> Claim:
        """The claim that no case meets these hypotheses."""
        false = Node("const", Sort.FORMULA, value=False, text="false")
        return self.restated([], hypotheses, [false]).at_size(self.size)

    def reversals(self) -> Iterator[tuple[str, Claim]]:
        """Both directions of an equivalence, or the converse of an implication. Standing assumptions stay."""
        if self.conclusion.op == "<=>":
            left, right = map(conjuncts, self.conclusion.args)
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


def parse(
    text: str, algebra: Algebra | str = MAX_TIMES, predicates: Mapping[str, Callable[..., Any] | Word] | None = None
) -> Claim:
    """Read a claim. `predicates` adds the caller's own words: functions of matrices that return a truth value.

    >>> claim = parse("given projector(A): AB = BA => simtri(A, B)")
    >>> dict(claim.reversals())["converse"].text
    'given projector(A): simtri(A, B) => A*B == B*A'
    """
    if not isinstance(text, str):
        raise InputError(f"a claim is text, and this is a {type(text).__name__}")
    if predicates:
        return _parse(text, get_algebra(algebra), {name: _own_word(name, p) for name, p in predicates.items()})
    return _parse_once(text, get_algebra(algebra))


def _unpickled(text: str, algebra: str, words: Mapping[str, Word] | None, size: int | None) -> Claim:
    return parse(text, algebra, words).at_size(size)


@lru_cache(maxsize=1024)
def _parse_once(text: str, algebra: Algebra) -> Claim:
    return _parse(text, algebra, {})


def _parse(text: str, algebra: Algebra, words: Mapping[str, Word]) -> Claim:
    given, body, where = read(text).children
    builder = Builder(text, algebra, words, {})
    if where:
        builder.where(where)
    standing = conjuncts(builder.build(given.children[0], Sort.FORMULA)) if given else ()
    conclusion = builder.build(body, Sort.FORMULA)
    conditions: tuple[Node, ...] = ()
    while conclusion.op == "=>":
        standing, conditions, conclusion = standing + conditions, conjuncts(conclusion.args[0]), conclusion.args[1]
    builder.check_definitions_are_used(*standing, *conditions, conclusion)
    claim = Claim(text.strip(), algebra, standing, conditions, conclusion, own_words=words)
    if len(claim.variables) > limits.VARIABLES:
        raise LimitError(f"a claim may have at most {limits.VARIABLES} variables, and this has {len(claim.variables)}")
    return claim.at_size(only_size(claim.nodes))


def _own_word(name: str, predicate: Callable[..., Any] | Word) -> Word:
    if isinstance(predicate, Word):
        return predicate
    if not re.fullmatch(r"[a-z_]{2}\w*", name, re.ASCII) or name in {*WORDS, *ALIASES, *KEYWORDS}:
        raise InputError(f"{name!r} cannot name a predicate: use a new name that starts with two lower-case letters")
    parameters = inspect.signature(predicate).parameters.values()
    needed = [p.name for p in parameters if p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD]
    sorts = tuple(variable_sort(x) if re.fullmatch(r"[a-z][0-9]*", x) else Sort.MATRIX for x in needed)
    variadic = any(p.kind is p.VAR_POSITIONAL for p in parameters)
    return Word(name, sorts or (Sort.MATRIX,), Sort.FORMULA, "", predicate, variadic=variadic, ordered=True)
