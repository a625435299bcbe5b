"""What a proof trusts, held to `theory`: the rules, the simplifications, the encoding and the reading of claims."""

import os
import random
from dataclasses import replace
from fractions import Fraction
from itertools import islice, product
from pathlib import Path

import pytest

from maxcheck.search.circuits.boolean import Declined
from maxcheck.search.engines.prover import matrices as m
from maxcheck.search.engines.prover import scalars as s
from maxcheck.search.engines.prover.meanings import MEANINGS
from maxcheck.search.engines.prover.reading import Reading
from maxcheck.search.engines.prover.rules import RULES, Step
from maxcheck.search.engines.prover.terms import BUILDERS, ONLY, SCALAR, WHOLE, Unfit, hole, kind_of, make
from maxcheck.search.language.cases import case_of, cells
from maxcheck.search.parsing import parse
from maxcheck.search.words import WORDS
from maxcheck.theory import ALGEBRAS, InputError, Matrix

from .semantics import Infinite, Model

FUZZ = int(os.environ.get("MAXCHECK_FUZZ", "1"))


def variable(name, kind):
    return ONLY if kind == ONLY.kind else make("var", kind, data=name + "".join(kind[1:]))


def formulas(rule):
    A, x, k = variable("A", ("matrix", "n", "n")), variable("x", ("matrix", "n", "1")), hole(WHOLE)
    if rule == "induction":
        return [s.every([k], m.below(m.multiplied(m.iterated(A, k), x), Y)) for Y in (x, m.multiplied(A, x))]
    return [m.finite(A), m.finite(x), m.entrywise(A, lambda i, j: s.le(m.entry(A, i, j), m.entry(x, i)))]


def term(rng, kind, depth=1):
    """Mostly made of A, so that the premises of a rule often hold."""
    if kind[0] != "matrix":
        plain = variable(rng.choice("ij" if kind[0] == "vertex" else "kl" if kind == WHOLE else "st"), kind)
        others = [s.whole(0), s.whole(1, plain)] if kind == WHOLE else [s.ONE, s.ZERO] if kind == SCALAR else []
        return rng.choice([plain, plain, *others])
    X, (_, rows, columns) = variable(rng.choice("AAAB"), kind), kind
    if not depth:
        return X
    Y, square = term(rng, kind, depth - 1), term(rng, ("matrix", rows, rows), depth - 1)
    options = [X, X, m.added(X, Y), m.multiplied(square, Y), m.scaled(term(rng, SCALAR), Y), m.zeros(rows, columns)]
    options.append(m.multiplied(s.symbol("star", square), Y))
    if rows == columns:
        options += [m.identity(rows), m.transposed(Y), m.added(m.identity(rows), Y), m.iterated(Y, term(rng, WHOLE))]
        options += [s.symbol(op, Y) for op in ("star", "loopless", "inverse")]
    return rng.choice(options)


def random_step(rng, name, depth):
    signature = RULES[name].signature.split()
    sizes = {"1": "1", **{letter: rng.choice("nnnm1") for letter in "bcd"}, "a": "n"}
    args = [
        rng.choice(formulas(name)) if x == "F" else term(rng, kind_of(x, sizes), depth) for x in signature if x != "*"
    ]
    if name == "descent":
        args[0] = rng.choice([s.symbol("star", args[0]), m.iterated(args[0], variable("k", WHOLE))])
    return Step(name, (*args, *(variable(x, ("vertex", "n")) for x in "ij" if "*" in signature)))


class Drawn(dict):
    """A value for each variable, drawn when it is first asked for."""

    def __init__(self, rng, algebra, sizes):
        self.rng, self.algebra, self.sizes = rng, algebra, {**sizes, "1": 1}
        self.density, self.logs = rng.choice([0.25, 0.5, 0.9]), rng.choice([[0], [0, 0, -1], [-2, -1, 0, 1, 3]])
        self.shape = rng.choice([lambda i, j: True] * 2 + [lambda i, j: i >= j, lambda i, j: i == j + 1])

    def number(self, present=True):
        present = present and self.rng.random() < self.density
        return self.algebra.from_log(self.rng.choice(self.logs)) if present else self.algebra.zero

    def __missing__(self, name):
        shape = [self.sizes[x] for x in name[1:]]
        if len(shape) == 2:
            rows = [[self.number(shape[1] == 1 or self.shape(i, j)) for j in range(shape[1])] for i in range(shape[0])]
            value = Matrix(rows, self.algebra)
        else:
            value = self.number() if name in "st" else self.rng.randrange(shape[0] if shape else 4)
        return self.setdefault(name, value)


def random_model(rng, algebra):
    sizes = {"n": rng.choice([1, 2, 2, 3, 3, 4]), "m": rng.randint(1, 3)}
    return Model(algebra, sizes, Drawn(rng, algebra, sizes))


def small_models(algebra):
    """Every 0/1 matrix A and every pair of vertices, up to n = 2. The other variables are drawn."""
    for n in (1, 2):
        for *entries, i, j in product(*[(algebra.zero, algebra.one)] * n**2, range(n), range(n)):
            values = Drawn(random.Random(str(entries)), algebra, sizes := {"n": n, "m": 2})
            values.update({"Ann": Matrix([entries[k : k + n] for k in range(0, n**2, n)], algebra), "in": i, "jn": j})
            yield Model(algebra, sizes, values)


def counterexamples(name, algebra, trials):
    rng = random.Random(f"{name} {algebra}")
    models = [*small_models(algebra), *(random_model(rng, algebra) for _ in range(trials))]
    for k, model in enumerate(models):
        step = random_step(rng, name, depth=k % 2)
        try:
            if not model(step.formula()):
                yield step, model.values
        except Unfit:
            assert name == "descent"


@pytest.mark.parametrize("name", RULES)
def test_each_rule_holds_by_theory(name, algebra):
    assert not [*islice(counterexamples(name, algebra, 24 * FUZZ), 1)]


def test_the_docs_list_the_rules_as_they_are():
    page = (Path(__file__).parents[3] / "docs" / "proofs.md").read_text(encoding="utf-8")
    rows = [f"| `{name}` | {rule.statement} | {rule.reason} |" for name, rule in RULES.items()]
    assert [line for line in page.splitlines() if line.startswith("| `")] == rows, "\n".join(rows)


def mean(X):
    return s.symbol("mean", X)


WRONG = {
    "rotation": lambda X, Y: s.le(mean(m.multiplied(X, Y)), m.total(m.diagonal(m.multiplied(Y, X)))),
    "commuting": lambda X, Y: s.le(mean(m.added(X, Y)), s.heaviest(mean(X), mean(Y))),
    "series": lambda X, k: m.below(m.iterated(X, k), s.symbol("star", X)),
    "rank": lambda X, i, j: s.implies(m.edge(X, i, j), s.lt(s.symbol("rank", X, i), s.symbol("rank", X, j))),
    "long_walks": lambda X: s.either(m.cyclic(X), m.vanishes(m.multiplied(X, X))),
    "scaling": lambda t, X: s.equal(mean(m.scaled(t, X)), mean(X)),
}


@pytest.mark.parametrize("name", WRONG)
def test_a_planted_wrong_rule_is_caught(name, monkeypatch):
    monkeypatch.setitem(RULES, name, replace(RULES[name], formula=WRONG[name]))
    assert any(next(counterexamples(name, algebra, 40), None) for algebra in ALGEBRAS.values())


def random_scalar(rng, depth):
    def sub():
        return random_scalar(rng, depth - 1)

    if not depth:
        X = term(rng, ("matrix", "n", "n"))
        return rng.choice([term(rng, SCALAR), mean(X), m.entry(X, *(term(rng, ("vertex", "n")) for _ in "ij"))])
    return rng.choice(
        [
            lambda: s.heaviest(sub(), sub()),
            lambda: s.times(sub(), sub()),
            lambda: s.power(sub(), rng.choice([-1, 2, Fraction(1, 2)])),
            lambda: s.when(s.le(sub(), sub()), sub()),
            lambda: s.raised(sub(), term(rng, WHOLE)),
        ]
    )()


def test_simplifying_keeps_the_value(algebra):
    rng, square = random.Random(algebra.name), ("matrix", "n", "n")
    for _ in range(60 * FUZZ):
        x, y, k = random_scalar(rng, 1), random_scalar(rng, 1), term(rng, WHOLE)
        X, Y, v = term(rng, square, 2), term(rng, square), term(rng, ("matrix", "n", "1"))
        i, j, F = term(rng, ("vertex", "n")), term(rng, ("vertex", "n")), s.le(y, x)
        column = m.multiplied(X, s.symbol("unit", i))
        applications = [("le", x, y), ("nonzero", x), ("times", x, y), ("max", x, y), ("when", F, x), ("raised", x, k)]
        applications += [("entry", X, i, j), ("entry", m.multiplied(v, m.transposed(v)), i, j), ("not", F)]
        applications += [("entry", column, j, ONLY), ("entry", m.transposed(column), ONLY, j), ("product", v)]
        applications += [("word", X, Y), ("sum", X, Y), ("scaled", x, X), ("transposed", X), ("iterated", Y, k)]
        applications += [("below", X, Y), ("mean", X), ("tdet", X), ("power", x)]
        applications += [("at_most", k, s.whole(rng.randrange(2), term(rng, WHOLE)))]
        model = random_model(rng, algebra)
        for op, *args in applications:
            data = rng.choice(["-1", "3", "-1/2"]) if op == "power" else ""
            simple = BUILDERS[op]((), args, data)
            assert model(simple) == model(make(op, simple.kind, args, data)), (op, args)


def misread(claim, rng):
    """Whether the prover's formula and `theory` differ on some case. None if the prover does not take the claim."""
    try:
        goal = Reading(claim).goal
        for n in (1, 2, 3, 4, 5):
            instance = claim.fixing(counts := {name: rng.randrange(3) for name in claim.counters})
            drawn = Drawn(rng, claim.algebra, {})
            case = case_of(instance, n, {cell: drawn.number() for cell in cells(instance, n)})
            if Model(claim.algebra, {"n": n}, {**case, **counts})(goal) != instance.is_refuted_by(n, case):
                return True
    except (Declined, Infinite):
        return None
    return False


@pytest.mark.parametrize(
    "text",
    [
        "sum(k in 0..n-1: A^k) == star(A)",
        "sum(k in 1..n: (A*B)^k) <= A + B",
        "sum(k in 2..3: star(A)^k) == I",
        "A^k == A^k => forall k, l in 0..k: l <= k and A == A",
        "inverse(A)^2 <= A^-1 or 6*A[:,1] != A*x / 4",
        "2*3*s == 6*s and 1/2 < t",
        "A[1,n] <= x[1] or A[n,:]*x == x[n]",
        "forall i: forall j in 1..i-1: A[i,j] <= A[j,i]",
        "forall i in 2..n: exists j in i..n: A[i,j] == zero or j == 1",
        "exists i in 1..n-1: forall j in i+1..n with j != n: A[i,j] != zero",
        "sum(j in 2..n-1: x[j]) <= min(i in 2..n: x[i])",
        "forall i with x[i] != zero: star(A)[i,i] <= x[i] and s != zero",
        "sum(k in 1..n: trace(A^k)^(1/k)) <= s",
        "min(k in 2..n with trace(A^k) != zero: trace(A^k)) <= max(k in 0..2: s^k)",
        "s^(2/k) <= t^((k+1)/(k+2))",
    ],
)
def test_some_forms_that_are_read_specially(text, algebra):
    rng = random.Random(0)
    assert {misread(parse(text, algebra), rng) for _ in range(6)} == {False}


OVER_REALS = {
    "eigenvalue(A, s)": "exists v: v != O and A*v == s*v",
    "in_span(A, x)": "exists v: A*v == x",
    "diagonal_factors(A, B)": "forall s, t: charpoly(A, B, s, t) == prod(i: one + s*A[i,i] + t*B[i,i])",
    "linear_factors(A, B)": "diagonal_factors(A, B) or linear_factors(A, B)",
}


@pytest.mark.parametrize("call", OVER_REALS)
def test_a_word_with_a_quantifier_over_reals_is_read_as_a_statement_that_theory_agrees_with(call):
    word, spelled = (parse(f"n >= 1 and ({text})", "min-plus") for text in (call, OVER_REALS[call]))
    assert Reading(word).conclusion is Reading(spelled).conclusion
    rng, values = random.Random(call), set()
    for n in [1, 2, 3] * 8 * FUZZ:
        drawn = Drawn(rng, word.algebra, {})
        case = case_of(word, n, {cell: drawn.number() for cell in cells(word, n)})
        values.add((word.is_refuted_by(n, case), spelled.is_refuted_by(n, case)))
    assert values == {(True, True), (False, False)}


@pytest.mark.parametrize("name", sorted(set(MEANINGS) - {call.partition("(")[0] for call in OVER_REALS}))
def test_each_word_means_what_theory_says(name, algebra):
    def claims():
        for args in ("A", "A, B", "A, x", "A, B, s, t", "A*A + I", "star(A)", "A, A*A", "A, A[:,1]"):
            call = f"{name}({args})"
            for text in (call, f"{call} <= {call}^2", f"{call} == s", f"{call} == A", f"{call} <= x"):
                try:
                    yield parse(text, algebra)
                except InputError:
                    continue

    assert name in WORDS
    rng = random.Random(name)
    verdicts = [misread(claim, rng) for claim in claims() for _ in range(FUZZ)]
    assert False in verdicts and not any(verdicts)
