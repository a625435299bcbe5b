"""A claim and its computation, in the words and notation of a paper."""

import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import groupby
from typing import Any

from markupsafe import Markup

from ..search import Result, Step
from ..search.language.claim import Claim, parse
from ..search.language.printing import BINDING, show
from ..search.language.tree import COMPARISONS, CONNECTIVES, Node, Sort, conjuncts
from ..theory import Algebra, Matrix, Number, get_algebra
from ..theory.errors import MaxcheckError
from ..theory.numbers import parse_number
from .markup import Format

_ADJECTIVES = (
    "nilpotent triangularizable unicellular upper_triangular diagonal irreducible invertible singular row_dominant "
    "cycle_dominant"
)
PHRASES = {
    **{word: f"{{0}} is {word.replace('_', ' ')}" for word in _ADJECTIVES.split()},
    "projector": "{0} is a projector",
    "generalized_permutation": "{0} is a generalized permutation",
    "kleene": "{0} is a Kleene star",
    "convergent": "the Kleene star of {0} is convergent",
    "has_kernel": "{0} has a kernel vector",
    "acyclic": "the digraph of {0} is acyclic, loops aside",
    "has_topological_order": "the digraph of {0} has a topological order",
    "distinct_roots": "{0} has distinct Perron roots",
    "algorithm_1": "Algorithm 1 returns an order for {0}",
    "algorithm_2": "Algorithm 2 returns a permutation for {all}",
    "algorithm_3": "Algorithm 3 returns factors for {all}",
    "simultaneously_triangularizable": "{all} are simultaneously triangularizable",
    "commute": "{all} commute",
    "subgraph": "the digraph of {0} is contained in that of {1}",
    "diagonally_dominant": "the pair {0}, {1} is diagonally dominant",
    "linear_factors": "{P} is a product of linear factors",
    "diagonal_factors": "{P} is the product of its diagonal factors",
    "pencil_dominant": "the pair {0}, {1} is pencil dominant",
    "common_frobenius_form": "{all} have a common Frobenius normal form",
    "same_reduced_digraph": "{all} have the same reduced digraph",
    "same_access": "{all} have the same access relation",
    "columns_avoid_rows": "{1} has a zero row for each nonzero column of {0}",
    "in_kernel": "{1} is a kernel vector of {0}",
    "in_span": "{1} is in the column span of {0}",
    "eigenvector": "{1} is an eigenvector of {0}",
    "eigenvalue": "{1} is an eigenvalue of {0}",
    "root": "({2}, {3}) is a root of {P}",
}
"""Predicates in English. One that is not here is printed as its name and arguments."""

_PLURALS = {
    **{word: word.replace("_", " ") for word in _ADJECTIVES.split()},
    "projector": "projectors",
    "kleene": "Kleene stars",
}
_RELATIONS = {"==": "=", "!=": "≠", "<=": "≤", ">=": "≥"}
_CONNECTIVES = {"and": " and ", "or": " or ", "=>": " implies that ", "<=>": " if and only if "}
_FACTOR = r"(?:z[12](?:\^\d+)?|-?\d+(?:/\d+)?)"
_POLYNOMIAL = rf"{_FACTOR}(?:(?:\*| \+ ){_FACTOR})*"
_MATHEMATICS = re.compile(rf"(\[[^\[\]]*\]|(?:\({_POLYNOMIAL}\))+|{_POLYNOMIAL}|\bP\b|\bz\b)")


def read_claim(text: str, algebra: str) -> Claim | None:
    """The claim, unless it has words that this process does not know, such as a caller's own predicates."""
    try:
        return parse(text, algebra)
    except MaxcheckError:
        return None


class Typesetter:
    """Mathematics of one algebra in one format."""

    def __init__(self, markup: Format, algebra: Algebra) -> None:
        self.markup, self.notation, self.algebra = markup, markup.notation, algebra

    def listed(self, parts: Sequence[Markup], last: str = " and ") -> Markup:
        """`A`, `A and B`, `A, B and X`."""
        commas = [piece for part in parts[:-1] for piece in (", ", part)][1:]
        return self.markup.concat(*commas, *[last] * bool(commas), *parts[-1:])

    def name(self, name: str) -> Markup:
        """A variable, or as text whatever else names a matrix."""
        if re.fullmatch(r"[A-Za-z][0-9]*", name):
            return self.markup.math(self.notation.variable(name))
        return self.markup.code(name)

    def binding(self, name: str, value: Matrix | Number) -> Markup:
        """A variable with its value."""
        if re.fullmatch(r"[A-Za-z][0-9]*", name):
            return self.markup.math(self.notation.variable(name), "=", self.notation.value(value))
        return self.markup.concat(self.markup.code(name), " = ", self.value(value))

    def value(self, value: Any) -> Markup:
        """A matrix or a number, or its JSON form."""
        try:
            exact = parse_number(value) if isinstance(value, str) else value
            return self.markup.math(
                self.notation.value(Matrix(exact, self.algebra) if isinstance(exact, list) else exact)
            )
        except MaxcheckError:
            return self.markup.code(str(value))

    def term(self, node: Node) -> Markup:
        """A term. A sum or a product of brackets goes piece by piece, since a browser breaks no formula."""
        notation, markup = self.notation, self.markup
        if node.op == "+" or (node.op == "*" and all(arg.op == "+" for arg in node.args)):
            return markup.breakable(
                "⊕" if node.op == "+" else "", [notation.term(x, self.algebra, BINDING[node.op] + 1) for x in node.args]
            )
        return markup.math(notation.term(node, self.algebra))

    def formula(self, node: Node, nested: bool = False) -> Markup:
        """A formula as a clause. Within another one, a connective is put in brackets."""
        markup = self.markup
        if node.op in COMPARISONS:
            return markup.breakable(
                _RELATIONS.get(node.op, node.op), [self.notation.term(side, self.algebra) for side in node.args]
            )
        if node.op == "call":
            return self._predicate(node, self._phrase(node))
        if node.op == "not":
            inner = node.args[0]
            if inner.op == "call":
                denial, count = re.subn(r" (is|are) ", r" \1 not ", self._phrase(inner), count=1)
                if count:
                    return self._predicate(inner, denial)
            return markup.concat("not (", self.formula(inner), ")")
        if node.op not in CONNECTIVES:
            return markup.text(node.text)
        parts = [piece for arg in node.args for piece in (_CONNECTIVES[node.op], self.formula(arg, True))][1:]
        return markup.concat("(", *parts, ")") if nested else markup.concat(*parts)

    def clauses(self, nodes: Sequence[Node]) -> list[Markup]:
        """Formulas that all hold. Neighbours with the same adjective share it: A and B are nilpotent."""
        clauses = []
        for plural, group in groupby(nodes, lambda x: _PLURALS.get(x.value.name) if x.op == "call" else None):
            same = list(group)
            if plural and len(same) > 1:
                clauses.append(self.markup.concat(self.listed([self.term(x.args[0]) for x in same]), " are ", plural))
            else:
                clauses += [self.formula(x, len(nodes) > 1) for x in same]
        return clauses

    def _phrase(self, node: Node) -> str:
        if node.value.name == "simultaneously_triangularizable" and len(node.args) == 1:
            return PHRASES["triangularizable"]
        return PHRASES.get(node.value.name, f"{node.value.name}({{commas}})")

    def _predicate(self, node: Node, phrase: str) -> Markup:
        notation, markup = self.notation, self.markup
        terms = [notation.term(arg, self.algebra) for arg in node.args]
        args = [markup.math(term) for term in terms]
        fields = {str(k): arg for k, arg in enumerate(args)} | {
            "all": self.listed(args),
            "commas": self.listed(args, ", "),
            "P": markup.math(notation.subscript.format(notation.variable("P"), notation.joined(",", terms[:2]))),
        }
        return markup.concat(*(fields[x] if k % 2 else x for k, x in enumerate(re.split(r"{(\w+)}", phrase))))

    def clause(self, text: str) -> Markup:
        """A formula, given in the claim language."""
        claim = read_claim(text, self.algebra.name)
        return self.formula(claim.conclusion) if claim and not claim.hypotheses else self.markup.code(text)

    def reason(self, text: str) -> Markup:
        """A stored reason as a sentence, with its matrices and polynomials typeset."""
        if not text:
            return Markup()
        text = re.sub(r"(^|\. )([a-z])(?=[a-z]+ )", lambda match: match[1] + match[2].upper(), text.rstrip(".") + ".")
        return self.mathematics(text.replace(" -> ", " → "))

    def mathematics(self, text: str) -> Markup:
        """Text, with its matrices and polynomials typeset."""
        pieces = _MATHEMATICS.split(text)
        for k in range(1, len(pieces), 2):
            if re.search(r"[\[zP]", pieces[k]):
                with suppress(MaxcheckError):
                    pieces[k] = self.read_term(pieces[k])
        return self.markup.concat(*pieces)

    def read_term(self, text: str) -> Markup:
        """A term, given in the claim language."""
        return self.term(parse(f"{text} == zero", self.algebra).conclusion.args[0])


class ClaimTypesetter(Typesetter):
    """The same, for the claim of one result."""

    def __init__(self, markup: Format, result: Result) -> None:
        super().__init__(markup, get_algebra(result.algebra))
        self.result, self.claim = result, read_claim(result.claim, result.algebra)

    @cached_property
    def _nodes(self) -> dict[str, Node]:
        nodes = self.claim.nodes if self.claim else ()
        return {f"{x.text} = {show(x.args[0])}" if x.op == "let" else show(x): x for x in nodes}

    def _definition(self, node: Node) -> Markup:
        if node.args[0].op == "const":
            return self.binding(node.text, node.args[0].value)
        return self.markup.concat(self.name(node.text), " = ", self.term(node.args[0]))

    def statement(self) -> list[tuple[str, list[Markup]]]:
        """The lines of the statement: each has a leading word, and clauses that all hold."""
        claim = self.claim
        if claim is None:
            return [("Claim", [self.markup.code(self.result.claim)])]
        lead = "then" if claim.conditions else "Then" if claim.standing else "Claim"
        lines = [("Suppose", claim.standing), ("If", claim.conditions)]
        if claim.conclusion.op == "<=>":
            lines += zip((lead, "if and only if"), map(conjuncts, claim.conclusion.args), strict=True)
        else:
            lines.append((lead, conjuncts(claim.conclusion)))
        typeset = [(word, self.clauses(nodes)) for word, nodes in lines]
        typeset.append(("where", [self._definition(node) for node in claim.nodes if node.op == "let"]))
        return [line for line in typeset if line[1]]

    def sentences(self) -> Markup:
        """The statement as running text."""
        parts: list[str] = []
        for lead, clauses in self.statement():
            gap = "" if not parts else ". " if lead[0].isupper() else " " if lead.startswith("if") else ", "
            opening = {"Claim": "", "Suppose": "Suppose that "}.get(lead, f"{lead} ")
            parts += [gap, opening, self.listed(clauses, ", and ")]
        return self.markup.concat(*parts, ".")

    def subject(self, step: Step) -> Markup:
        """What a step of the computation is about."""
        node = self._nodes.get(step.text)
        if node is None:
            return self.markup.code(step.text)
        if node.op == "let":
            return self._definition(node)
        return self.formula(node) if node.sort is Sort.FORMULA else self.term(node)

    def step(self, step: Step) -> Markup:
        """A step with its value."""
        subject, node = self.subject(step), self._nodes.get(step.text)
        if step.value is None or isinstance(step.value, bool):
            return self.markup.concat(subject, ": ", truth(step))
        if node and node.bare.op == "const":
            return subject
        return self.markup.concat(subject, " = ", self.value(step.value))


def truth(step: Step) -> str:
    """The value of a formula, in a word."""
    return "undefined" if step.value is None else "true" if step.value is True else "false"
