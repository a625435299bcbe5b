"""The prover: how many statements it proves for every n, and how Z3 and cvc5 fare when given its rules as axioms.

    python benchmarks/prover.py [statements] [rivals]

The statements are in prover_statements.toml. Times are CPU seconds at effort 1. The exit status is 1 if a target is
missed.

A rival gets the claim and only those rules that our proof uses, at the same matrices, with their vertices quantified.
So all that is left to it is to find the vertices.
"""

import multiprocessing
import sys
import time
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import cvc5
import z3

from maxcheck.search.catalogue.claim_files import load_claims
from maxcheck.search.engines.prover.checking import rebuilt
from maxcheck.search.engines.prover.encoding import Encoding
from maxcheck.search.engines.prover.laws import known_laws
from maxcheck.search.engines.prover.proving import Prove
from maxcheck.search.engines.prover.rules import Step
from maxcheck.search.engines.prover.terms import Term, hole, subterms
from maxcheck.search.language.claim import Claim
from maxcheck.search.parsing import parse

STATEMENTS = tomllib.loads(Path(__file__).with_name("prover_statements.toml").read_text())
PAPER = """obs-3.2 cor-3.4 lem-3.6 lem-3.7 lem-3.8 thm-3.9 thm-3.9-triangularizable cor-3.10 cor-3.10/without-3
cor-3.10/without-4 cor-3.10/without-5 cor-3.10/without-6 thm-3.12 rem-families-3.9 rem-families-3.12 rem-min-3.9
rem-min-3.12 repair-3.17 repair-eigenvector-cone text-star-idempotent"""
SHARES = {"paper": 1, "first": 1, "tuned": 6 / 7, "held-out": 6 / 7, "literature": 0}
SECONDS = 5


def claims(name: str, truth: str = "true") -> dict[str, Claim]:
    if name == "paper":
        entries = {member.id: member.claim for entry in load_claims().entries for member in entry.family()}
        return {x: entries[x].skolemized for x in PAPER.split() if truth == "true"}
    rows = {x: row for x, row in STATEMENTS.items() if row["set"] == name and truth in row}
    return {x: parse(row[truth], row.get("algebra", "max-plus")).skolemized for x, row in rows.items()}


def prove(claim: Claim) -> tuple[dict[str, Any] | None, float]:
    start = time.process_time()
    return Prove(claim, 0, 1).run().proof, time.process_time() - start


def statements() -> bool:
    met = True
    for name, share in SHARES.items():
        stated = claims(name)
        outcomes = {x: prove(claim) for x, claim in stated.items()}
        cited = sum(bool(proof and known_laws(stated[x], proof)) for x, (proof, _) in outcomes.items())
        times = sorted(seconds for proof, seconds in outcomes.values() if proof)
        twins = [x for x, claim in claims(name, "false").items() if prove(claim)[0]]
        print(f"{name}: of {len(outcomes)}, {len(times) - cited} are proved, and {cited} only cite a known law")
        print(f"  those take {sum(times):.1f} s, and {times[-1]:.1f} s at most")
        print(f"  open: {[x for x, (proof, _) in outcomes.items() if not proof]}; false twins proved: {twins}")
        met &= len(times) >= share * len(outcomes) and times[-1] <= SECONDS and not twins
    return met


class Quantified(Encoding):
    def _text(self, x: Term) -> str:
        return f"v{x.data}" if x.op == "hole" else super()._text(x)

    def _short(self, text: str, sort: str) -> str:
        return text

    def axiom(self, step: Step) -> str:
        """The rule at all vertices; or at its own, if they stand inside a matrix or a quantifier."""
        args = [hole(x.kind) if x.kind[0] == "vertex" else x for x in step.args]
        formula = Step(step.rule, tuple(args)).formula()
        if not formula.free or any(x.free and (x.op == "all" or x.kind[0] == "matrix") for x in subterms(formula)):
            return self.text(step.formula())
        bound = " ".join(f"({self.text(x)} {self._sort(x)})" for x in args if x in formula.free)
        return f"(forall ({bound}) {self.text(formula)})"


def axioms(claim: Claim, certificate: object) -> str:
    proof, encoding = rebuilt(claim, certificate), Quantified()
    steps = {(x.rule, *(y for y in x.args if y.kind[0] != "vertex")): x for x in proof.steps}
    texts = [*map(encoding.axiom, steps.values())]
    texts += [encoding.text(x.formula()) for x in proof.steps if not encoding.axiom(x).startswith("(forall")]
    texts.append(encoding.text(proof.reading.goal))
    return "\n".join(["(set-logic ALL)", *encoding.lines, *(f"(assert {text})" for text in texts)])


def by_z3(script: str) -> None:
    solver = z3.Solver()
    solver.from_string(script)
    sys.exit(solver.check() != z3.unsat)


def by_cvc5(script: str) -> None:
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("full-saturate-quant", "true")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "axioms")
    while not (command := parser.nextCommand()).isNull():
        command.invoke(solver, parser.getSymbolManager())
    sys.exit(not solver.checkSat().isUnsat())


def rival(solve: Callable[[str], None], script: str) -> float | None:
    start, process = time.perf_counter(), multiprocessing.Process(target=solve, args=(script,))
    process.start()
    process.join(SECONDS)
    process.kill()
    return time.perf_counter() - start if process.exitcode == 0 else None


def rivals() -> None:
    rows = []
    print(f"maxcheck      Z3    cvc5  (seconds; a rival has {SECONDS})")
    for name, claim in (claims("paper") | claims("first")).items():
        proof, seconds = prove(claim)
        script = axioms(claim, proof)
        rows.append([seconds, rival(by_z3, script), rival(by_cvc5, script)])
        print(*(f"{x:7.2f}" if x else "      -" for x in rows[-1]), "", name, flush=True)
    for name, times in zip(("maxcheck", "Z3", "cvc5"), zip(*rows, strict=True), strict=True):
        print(f"{name}: {sum(map(bool, times))} of {len(rows)}, in {sum(filter(None, times)):.1f} s")


if __name__ == "__main__":
    parts = sys.argv[1:] or ["statements", "rivals"]
    if "rivals" in parts:
        rivals()
    sys.exit("statements" in parts and not statements())
