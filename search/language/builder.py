"""From Lark's tree to the typed tree. Each method that is named after a rule of the grammar takes that rule's tree."""

from dataclasses import replace
from itertools import groupby, pairwise
from typing import Any, Literal

from lark import Token, Tree

from ...theory import InputError, LimitError, parse_number
from .. import limits
from .dialect import BINDING_KEYWORDS, KEYWORDS
from .errors import ClaimError, suggestion
from .names import Syntax
from .operators import Operators
from .sorts import Sort
from .spellings import BIG, RELATIONS, UNKNOWN_WORDS, plain_numeral
from .syntax import TOO_DEEP
from .tree import Binder, Compare, Connective, Constant, HasValue, Node, Not, Quantifier, exponents
from .word import F, M, S, V

_CONNECTIVES = {"iff": "<=>", "imp": "=>", "disj": "or", "conj": "and"}
_BINDERS = ("sum", "prod", "min", "max", "count", "matrix", "vector")
_FORMS = (*_BINDERS, "defined", "size", "sign")
_COMPLEMENT = "; for the complement of S, write forall T in subsets with (forall i: i in T <=> not i in S)"


class Builder(Operators):
    """Builds the nodes of one claim."""

    _depth = _steps = 0

    def build(self, tree: Syntax) -> Node:
        self._depth, self._steps = self._depth + 1, self._steps + 1
        with self._at(tree):
            if self._depth > 2 * limits.NESTING:
                raise LimitError(TOO_DEEP)
            if self._steps > limits.PARTS:
                raise LimitError(f"with its definitions written out, a claim may have at most {limits.PARTS:,} parts")
            if tree.data in _CONNECTIVES:
                node: Node = self.connect(_CONNECTIVES[tree.data], *map(self.formula, tree.children))
            elif tree.data in ("raised", "bracketed", "subscripted", "applied"):
                node = self.prod(Tree("prod", [tree], tree.meta))
            else:
                node = getattr(self, tree.data)(tree)
        self._depth -= 1
        return node

    def connect(self, op: str, *args: Node) -> Node:
        return args[0] if len(args) == 1 else self.f.make(Connective, F, op, args)

    def formula(self, tree: Syntax) -> Node:
        if (node := self.build(tree)).sort is not F:
            raise self.fail(f"a statement, such as a comparison, is needed here, and this is a {node.sort.value}", tree)
        return node

    def negation(self, tree: Syntax) -> Node:
        return self.f.make(Not, F, self.formula(tree.children[0]))

    def quantified(self, tree: Syntax, skipped: int = 0) -> Node:
        """Names over reals and finite ones get quantifiers of their own. The first groups may be `skipped`."""
        word, names, condition, given, body = tree.children
        op = "forall" if word.strip("\\") in ("forall", "∀") else "exists"
        with self.binding(list(self.groups(names.children))[skipped:]) as bindings:
            test = condition and self.formula(condition.children[0])
            node = self.connect("=>", *map(self.formula, [*(given.children if given else ()), body]))
        # Whoever reads "for some k, A^k = O" takes k to be unbounded, so there its range is always shown.
        powers = exponents(node)
        bindings = [
            replace(x, written=True, filled_in=not x.written) if x.variable in powers and x.domain == "range" else x
            for x in bindings
        ]
        for run in reversed([tuple(run) for _, run in groupby(bindings, lambda x: x.domain == "reals")]):
            node, test = self.f.make(Quantifier, F, op, Binder(run, test), node), None
        return node

    def cmp(self, tree: Syntax) -> Node:
        sides, links = [self.term(child) for child in tree.children[::2]], []
        for (left, right), op in zip(pairwise(sides), tree.children[1::2], strict=True):
            with self._at(op):
                links.append(self.f.compare(RELATIONS[op], left, right))
        if len(links) > 1 and any(RELATIONS[op] == "!=" for op in tree.children[1::2]):
            raise ClaimError("!= cannot be chained; join the comparisons with 'and'")
        return self.connect("and", *links)

    def membership(self, tree: Syntax) -> Node:
        member, low, high = tree.children
        if high is None and (low.data != "variable" or self.build(low).sort is not Sort.SUBSET):
            raise self.fail("outside a binder, 'in' takes a subset or a range such as 1..n", low)
        k = self.whole(self.term(member), member, "a member")
        if high is None:
            return self.f.make(Compare, F, "in", k, self.build(low))
        first, last = (self.whole(self.term(x), x, "the limit of a range") for x in (low, high))
        return self.connect("and", self.f.compare("<=", first, k), self.f.compare("<=", k, last))

    def variable(self, tree: Syntax) -> Node:
        return self.named(str(tree.children[0]), tree)

    def numeral(self, tree: Syntax) -> Node:
        text = plain_numeral(tree.children[0])
        try:
            return self.f.make(Constant, S, self.f.algebra.number(text), text)
        except InputError as error:
            node = self.f.make(Constant, S, parse_number(text), text)
            self._doubts.setdefault(node, self.fail(error, tree))
            return node

    def constant(self, tree: Syntax) -> Node:
        text, algebra = str(tree.children[0]), self.f.algebra
        value = {"zero": algebra.zero, "one": algebra.one, "true": True, "false": False}[text]
        return self.f.make(Constant, F if isinstance(value, bool) else S, value, text)

    def group(self, tree: Syntax) -> Node:
        if len(tree.children) > 3 or any(tree.children[1:]):
            raise self.fail(
                "these brackets hold a list, so they need a word before them; join statements with 'and'", tree
            )
        self._depth -= 1
        node = self.build(tree.children[0])
        self._depth += 1
        return node

    def conditional(self, tree: Syntax) -> Node:
        condition, *branches = tree.children
        return self.f.conditional(self.formula(condition), *map(self.term, branches))

    def big(self, tree: Syntax) -> Node:
        """A big operator as a paper writes it, with its range below and above."""
        sign, subscript, top, body = tree.children
        names = [x for x in subscript.children if isinstance(x, Token) and x.type != "COMPARISON"]
        if any(RELATIONS.get(x, "<=") != "<=" for x in subscript.children if isinstance(x, Token)):
            raise self.fail("write the range as in 1 <= i <= n", subscript)
        apart = [Tree("variable", [x], subscript.meta) for x in names] if subscript.data == "unequal" else []
        if apart and not (names := [x for x in names if x not in self.scope and x != "n"]):
            raise self.fail("both of these names have values already, so neither can run", subscript)
        low, high = [*(x for x in subscript.children if not isinstance(x, Token)), None, None][:2]
        op = BIG[sign.removesuffix("\\limits").lstrip("\\")]
        if op in self.definitions or op in self.dialect.own_words:
            raise ClaimError(f"this sign stands for {op}, which has been given another meaning")
        if top is not None:
            if low is None or high is not None:
                raise ClaimError("write the range as in \\bigoplus_{k=1}^{n}")
            high = Tree("e_limit", [top], tree.meta)
        domain = low and Tree("membership", [None, low, high])
        with self.binding([(names, domain)] if domain else [([name], None) for name in names]) as bindings:
            test = self.f.compare("!=", *map(self.term, apart)) if apart else None
            return self._folded(op, Binder(tuple(bindings), test), body)

    def _folded(self, op: Any, binder: Binder, body: Syntax) -> Node:
        if not all(binding.domain != "reals" for binding in binder.bindings):
            raise ClaimError(f"{op} runs over indices, ranges, permutations or subsets, and not over real values")
        if op in ("matrix", "vector"):
            return self.f.table(M if op == "matrix" else V, binder, self.term(body))
        return self.f.fold(op, binder, self.formula(body) if op == "count" else self.build(body))

    def _check_known(self, name: Token) -> None:
        if name not in self.dialect.words and name not in self.definitions and name not in _FORMS:
            if name in (*KEYWORDS, *BINDING_KEYWORDS):
                hint = _COMPLEMENT * (name == "not" and any(x.sort is Sort.SUBSET for x in self.scope.values()))
                raise self.fail(f"a term is needed here, and '{name}' cannot start one{hint}", name)
            known = [*self.dialect.words, *self.definitions, *_FORMS, *KEYWORDS, *BINDING_KEYWORDS]
            hint = suggestion(name, known) if len(name) > 2 else f"; a product is {'*'.join(name)}"
            hint = f"; write {UNKNOWN_WORDS[name]}" if name in UNKNOWN_WORDS else hint
            raise self.fail(f"unknown word {name[:40]!r}{hint}", name)

    def lone_name(self, tree: Syntax) -> Node:
        self._check_known(name := tree.children[0])
        if name in self.definitions:
            return self.use(self.definitions[name], [], name)
        word = self.dialect.words.get(name)
        raise ClaimError(f"write its arguments in brackets: {word.signature if word else name + '(...)'}")

    def _call(self, name: Token, group: Syntax) -> Node:
        *trees, condition, body = group.children
        if name in ("λ", "\\lambda"):
            with self._at(name, trees):
                return self._notation("λ", *map(self.term, trees[:1])) if len(trees) == 1 else self.group(group)
        self._check_known(name)
        built_in = name not in self.definitions and name not in self.dialect.words
        if body is not None and built_in and name in _BINDERS:
            with self.binding(list(self.groups(trees))) as bindings, self._at(name):
                test = condition and self.formula(condition.children[0])
                return self._folded(str(name), Binder(tuple(bindings), test), body)
        if body is not None or condition is not None:
            raise self.fail(f"{name} takes no binder" if body else "a colon and a term must follow the filter", group)
        if name in self.definitions:
            return self.use(self.definitions[name], trees, name)
        with self._at(name, trees):
            if built_in:
                return self._form(name, [self.term(tree) for tree in trees])
            word = self.dialect.words[name]
            extra = len(trees) - len(word.parameters)
            if extra < 0 or (extra and not word.variadic):
                raise ClaimError(f"{word.signature} cannot take {len(trees)} argument{'s' * (len(trees) > 1)}")
            return self.f.call(word, [self.build(tree) for tree in trees], str(name))

    def _form(self, name: str, args: list[Node]) -> Node:
        match name, [arg.sort for arg in args]:
            case (("min" | "max"), [_, _, *_]):
                op: Literal["min", "max"] = "min" if name == "min" else "max"
                return self.f.extreme(op, args)
            case "defined", [_]:
                return self.f.make(HasValue, F, args[0])
            case ("size", [Sort.SUBSET]) | ("sign", [Sort.PERMUTATION]):
                return self.f.arithmetic("size" if name == "size" else "sign", args[0])
        usage = {"defined": "one term", "size": "a subset", "sign": "a permutation"}
        raise ClaimError(f"{name} takes {usage.get(name, f'a binder, as in {name}(i, j: ...)')}")
