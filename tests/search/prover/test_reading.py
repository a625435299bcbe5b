"""The prover's reading of claims, held to exact evaluation node by node, at n = 1 to 5.

Whole claims would hide too much: most random ones are declined for some one part, and the truth of the others seldom
turns on a given entry. MAXCHECK_FUZZ multiplies the number of claims.
"""

import json
import os
import random
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import product
from pathlib import Path
from typing import get_args

import pytest

from maxcheck.search import check, load_results, replay
from maxcheck.search.circuits.boolean import Declined
from maxcheck.search.engines.prover import reading as reading_module
from maxcheck.search.engines.prover.reading import Reading
from maxcheck.search.engines.prover.terms import Unfit
from maxcheck.search.language import tree
from maxcheck.search.language.cases import case_of, cells
from maxcheck.search.language.evaluation import Evaluation
from maxcheck.search.language.printing import show
from maxcheck.search.language.sorts import Sort
from maxcheck.search.parsing import parse
from maxcheck.theory import LimitError, Matrix, UndefinedError

from .semantics import Model
from .shaped_claims import RANGES, random_claim
from .test_rules import Drawn

FUZZ = int(os.environ.get("MAXCHECK_FUZZ", "1"))
FORMATS = Path(__file__).parents[2] / "formats"
TRUE = tree.Constant(Sort.FORMULA, True, "true")


@cache
def claims(seed):
    rng = random.Random(seed)
    return [random_claim(rng) for _ in range(40)]


def readings(claim):
    """Each part of the claim that the prover takes, with its term and the formula for its being defined."""
    whole = replace(claim, standing=(), conditions=(), conclusion=TRUE, size=None)
    whole.__dict__["counters"] = claim.counters
    reading, read = Reading(whole), {}
    for node in claim.nodes:
        if not node.context and all(x.word.name in reading_module.MEANINGS for x in calls(node)):
            with suppress(Declined, Unfit):
                read[node] = reading.value(node, reading.scope)
    return read


def calls(node):
    return (x for x in tree.walk(node) if isinstance(x, tree.Call))


def both_meanings(claim, n, rng):
    """`theory`'s evaluation of a random case, and the model of it. Each takes the same few values for all reals."""
    algebra, sizes = claim.algebra, {"n": n, "m": rng.randint(1, 4)}
    instance, drawn = claim.fixing(wholes := sizes | {"k": rng.randrange(4)}), Drawn(rng, algebra, {})
    drawn.density = rng.choice([0.4, 0.8, 1])
    case = case_of(instance, n, {cell: drawn.number() for cell in cells(instance, n)})

    @cache
    def reals(shape):
        rows = [[[drawn.number() for _ in range(shape[1])] for _ in range(shape[0])] for _ in "ab"] if shape else []
        return [Matrix(x, algebra) for x in rows] or [algebra.zero, algebra.from_log(1)]

    def decide(value, node, bound):
        names = [binding.variable for binding in node.binder.bindings]
        choices = product(*(reals(tuple(e.at(sizes) for e in x.shape) if x.sort.shaped else ()) for x in names))
        every = ({**bound, **{x.key: y for x, y in zip(names, values, strict=True)}} for values in choices)
        return next((inner for inner in every if value.settles(node, inner)), None)

    exact = Evaluation(replace(claim.dialect, decide=decide), wholes, case)
    return exact, Model(algebra, sizes, {**case, "k": wholes["k"]}, reals)


def misreadings(claim):
    rng, read = random.Random(claim.text), readings(claim)
    for n in range(1, 6):
        exact, model = both_meanings(claim, n, rng)
        for node, (term, defined) in read.items():
            try:
                due = exact(node)
            except UndefinedError:
                due = None
            except LimitError:
                continue
            got = model(term) if model(defined) else False if node.sort is Sort.FORMULA else None
            if got != due:
                yield f"{show(node)} is read as {got}, and is {due}, in {claim.algebra} at {exact.wholes}, {exact.case}"


SEEDS = [pytest.param(seed, marks=[pytest.mark.slow] * (seed > 2)) for seed in range(25 * FUZZ)]


@pytest.mark.parametrize("seed", SEEDS)
def test_each_node_is_read_as_theory_evaluates_it(seed):
    assert [wrong for claim in claims(seed) for wrong in misreadings(claim)][:1] == []


def features(node):
    """What kind of node this is; and for a binder, what each name runs over."""
    form = type(node).__name__, getattr(node, "op", None)
    yield form
    for x in node.binder.bindings if hasattr(node, "binder") else ():
        yield form, x.domain, node.binder.condition is not None
        if x.domain == "range":
            yield form[0], "..".join(outline(limit) for limit in x.limits)


def outline(limit):
    names = {x.name for x in limit.free if x.bound}
    text = show(limit).replace(" ", "")
    return text.replace(min(names), "{i}") if names else text


@pytest.mark.slow
def test_the_random_claims_have_every_kind_of_node_and_range():
    every = [claim for seed in range(25) for claim in claims(seed)]
    written = {x for claim in every for node in claim.nodes for x in features(node)}
    read = {x for claim in every for top in readings(claim) for node in tree.walk(top) for x in features(node)}
    forms = {
        kind.__name__: get_args(eval(kind.__annotations__.get("op", "None"), vars(tree))) for kind in tree.Node.__args__
    }
    due = {(name, op) for name, ops in forms.items() for op in ops or [None]}
    assert due - written == set()
    no_rules = {
        ("Fold", "count"),
        ("Compare", "in"),
        *(("Arithmetic", op) for op in ("^", "mod", "size", "sign", "at")),
    }
    assert due - read == no_rules

    leading = {"naturals", "sizes"}
    domains = {x[1] for x in written if len(x) == 3}
    assert domains == set(get_args(tree.Domain)) - leading
    binders = ["Quantifier", "Fold", "Table"]
    for texts in RANGES.values():
        ranges = [text.replace("{j}", "{i}") for text in texts if text]
        assert all(written.intersection(product(binders, [text])) for text in ranges), ranges
        assert all(written.intersection(product([binder], ranges)) for binder in binders), ranges
    operators = [form for form in due - no_rules if form[0] in binders]
    assert set(product(operators, ["range"], [False, True])) - read == set()


def test_a_reading_that_pads_a_table_with_zeros_is_caught(monkeypatch):
    def lenient(node, what="", decline=reading_module.decline):
        if not (isinstance(node, tree.Table) and what):
            decline(node, what)

    monkeypatch.setattr(reading_module, "decline", lenient)
    assert any(next(misreadings(claim), None) for claim in claims(0))


@pytest.mark.parametrize(
    ("text", "n"),
    [
        (
            "n > 1 and finite(B) => cycle_mean(B) == trace(B) + trace(B^2)^(1/2) "
            "where B = matrix(i, j in 2..n: A[i,j])",
            4,
        ),
        ("n > 1 and finite(vector(i in n..n: x[i])) => n < 4", 4),
        ("n > 1 and finite(matrix(i, j in 1..n-1: A[i,j])) => n < 5", 5),
        ("n > 3 => tdet(matrix(i in 2..n, j in 1..n-1: A[i,j])) == zero", 4),
    ],
)
def test_a_false_claim_about_part_of_a_matrix_is_neither_proved_nor_vacuous(text, n):
    with pytest.raises(Declined):
        Reading(parse(text))
    with pytest.raises(Declined):
        Reading(parse(text).denial([*parse(text).hypotheses, parse(text).conclusion]))
    assert check(text, max_n=5, effort=0.25).n == n


def test_a_table_over_all_the_vertices_is_still_read():
    assert check("matrix(i in 1..n, j: A[j,i]) == A^T", engine="prover").proved_for_every_n


def test_the_false_proof_of_an_earlier_release_is_rejected():
    (stored,) = load_results(FORMATS / "results-with-false-proof-1.json")
    (fault,) = replay([stored])
    assert stored.proved_for_every_n and fault.kind == "proof" and "no certificate can prove this" in fault.detail


def test_a_resumed_run_does_not_take_over_that_proof(tmp_path):
    stored = (FORMATS / "checkpoint-with-false-proof-1.jsonl").read_text()
    (tmp_path / "journal").write_text(stored)
    text = json.loads(stored.splitlines()[0])["run"]["claims"]
    result = check(text, engine=["prover", "solver"], max_n=3, checkpoint=tmp_path / "journal", resume=True)
    assert not result.proved_for_every_n and "the certificate in the checkpoint is rejected" in result.no_proof
