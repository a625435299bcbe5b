"""Checking stored results again without a search, and saying what that leaves unchecked."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from os import PathLike

from ...theory import MaxcheckError
from ..language.cases import check_fits, nonzero_entries
from ..language.claim import Claim
from ..language.degeneracy import degeneracies, exclusions
from ..language.evaluation import Case
from ..language.explanation import Step, explain
from ..language.printing import show
from ..language.tree import conjuncts
from ..parsing import parse
from .evidence import Mend, Nondegenerate
from .records import Result
from .storage import load_results
from .wording import bound, satisfiability


@dataclass(frozen=True)
class Regression:
    """One way in which a claim no longer agrees with its stored result."""

    id: str
    kind: str
    """`witness`, `verdict`, `definition`, `proof`, `missing` or `coverage`."""
    detail: str


@dataclass(frozen=True)
class Unchecked:
    """Something that a result says, and that only a search could confirm."""

    id: str
    kind: str
    """`proof` for every n without a certificate, `bound`, `minimality`, or `hypotheses` that cannot be met."""
    detail: str


def witness_fault(claim: Claim, n: int, witness: Case) -> str:
    """Why a case does not refute the claim; nothing if it does."""
    try:
        check_fits(claim, n, witness)
        value = claim.on(n, witness)
        failed = [f"the hypothesis {show(node)} is false" for node in claim.hypotheses if not value(node)]
        return failed[0] if failed else "the conclusion is true" * value(claim.conclusion)
    except MaxcheckError as error:
        return str(error)


def no_longer_refutes(witness: Case, fault: str, name: str = "witness") -> str:
    case = ", ".join(f"{variable} = {x}" for variable, x in witness.items())
    return f"the stored {name} {case} no longer refutes it: {fault}"


def _values(steps: Sequence[Step]) -> Iterator[tuple[str, object]]:
    for step in steps:
        yield from ((step.text, step.value), *_values(step.steps))


def _only_adds(claim: Claim, stricter: Claim, hypotheses: Collection[str]) -> bool:
    """Whether one claim is the other, with no further hypotheses than these."""
    mine, theirs = ({show(x) for x in each.hypotheses} for each in (claim, stricter))
    return (
        theirs <= {*mine, *hypotheses}
        and [*map(show, conjuncts(claim.conclusion))] == [*map(show, conjuncts(stricter.conclusion))]
        and all(stricter.definitions.get(name, text) == text for name, text in claim.definitions.items())
        and all(stricter.free.get(name, x).shape == x.shape for name, x in claim.free.items())
    )


@dataclass
class Audit:
    """What has been checked of the results that were added, what failed, and what could not be checked."""

    witnesses: int = 0
    proofs: int = 0
    other_witnesses: int = 0
    """Those that are not degenerate, and those that the source prints."""
    other_proofs: int = 0
    """Those of mends, and that only degenerate cases fail."""
    regressions: list[Regression] = field(default_factory=list)
    unchecked: list[Unchecked] = field(default_factory=list)

    def add(self, result: Result) -> None:
        self._result = result
        self.witnesses += result.verdict == "refuted"
        self.proofs += result.proof is not None
        self._note_searches(result)
        evident = result.witness is not None or result.proof or result.proved_for_every_n
        if not (evident or result.printed or result.nondegenerate or result.mends):
            return
        try:
            claim = parse(result.claim, result.algebra).skolemized
        except MaxcheckError as error:
            return self._fail("proof" if result.witness is None else "witness", f"the claim is not read: {error}")
        if result.witness is not None:
            self._least_witness(claim, result, result.witness)
        if result.proof:
            self._certificate(claim, result.proof.certificate, "the stored certificate")
        elif result.proved_for_every_n:
            self._fail("proof", "it has no certificate for its proof")
        if printed := result.printed:
            self.other_witnesses += printed.verified
            fault = witness_fault(claim, printed.n, printed.witness)
            if printed.verified and fault:
                self._fail("witness", no_longer_refutes(printed.witness, fault, "printed witness"))
            elif not printed.verified and not fault:
                self._fail("witness", "the printed witness refutes it, though it is marked as wrong")
        if result.nondegenerate:
            self._nondegenerate(claim, result, result.nondegenerate)
        for mend in result.mends or ():
            self._mend(claim, result, mend)

    def _fail(self, kind: str, detail: str) -> None:
        self.regressions.append(Regression(self._result.id, kind, detail))

    def _leave(self, kind: str, detail: str) -> None:
        self.unchecked.append(Unchecked(self._result.id, kind, detail))

    def _note_searches(self, result: Result) -> None:
        if result.unsatisfiable_up_to or result.verdict == "vacuous":
            self._leave("hypotheses", satisfiability(result) or "no case meets the hypotheses")
        if result.proved_up_to and result.proof is None and result.verdict != "vacuous":
            self._leave("bound", f"there is no counterexample {bound(result, result.proved_up_to)}")
        if least := [name for name, known in result.minimal.items() if known]:
            self._leave("minimality", f"the witness is least in {' and in '.join(least)}")

    def _least_witness(self, claim: Claim, result: Result, witness: Case) -> None:
        if result.verdict != "refuted" or result.n is None or result.proved_for_every_n:
            return self._fail("verdict", "it has a witness, and yet is not simply refuted")
        if fault := witness_fault(claim, result.n, witness):
            return self._fail("witness", no_longer_refutes(witness, fault))
        if result.entries not in (None, entries := len(nonzero_entries(witness, claim.algebra))):
            self._fail("witness", f"the stored witness has {entries} nonzero entries, and not {result.entries}")
        due = dict(_values(explain(claim, result.n, witness)))
        if wrong := next((text for text, value in _values(result.explanation) if due.get(text, value) != value), ""):
            self._fail("witness", f"the stored computation has a wrong value for {wrong}")

    def _certificate(self, claim: Claim, certificate: object, name: str) -> None:
        from ..engines.prover.checking import check_certificate

        try:
            check_certificate(claim, certificate)
        except MaxcheckError as error:
            self._fail("proof", f"{name} is rejected: {error}")

    def _stricter(self, claim: Claim, text: str, hypotheses: Collection[str], name: str) -> Claim | None:
        try:
            if _only_adds(claim, stricter := parse(text, claim.algebra), hypotheses):
                return stricter
            self._fail("proof", f"{name} is about another claim: {text}")
        except MaxcheckError as error:
            self._fail("proof", f"{name} is not read: {error}")
        return None

    def _holds(self, stricter: Claim | None, part: Mend | Nondegenerate, up_to: int, name: str) -> None:
        """That a claim with further hypotheses holds, for every n or up to a size."""
        if part.certificate is not None and stricter:
            self.other_proofs += 1
            self._certificate(stricter, part.certificate, f"the certificate for {name}")
        elif part.proved_for_every_n:
            self._leave("proof", f"{name} is marked as proved for every n, and has no certificate")
        elif up_to:
            self._leave("bound", f"{name} has no counterexample {bound(self._result, up_to, part.counted_up_to)}")

    def _nondegenerate(self, claim: Claim, result: Result, other: Nondegenerate) -> None:
        name = "the claim without degenerate cases"
        if other.witness is not None:
            self.other_witnesses += 1
            if fault := witness_fault(claim, other.n or 0, other.witness):
                self._fail("witness", no_longer_refutes(other.witness, fault, "second witness"))
            elif causes := degeneracies(claim, other.n or 0, other.witness):
                self._fail("witness", f"the stored second witness is degenerate too: {', '.join(causes)}")
            if other.least_size:
                self._leave("minimality", "the second witness is least in size")
        allowed = [show(node) for _, node in exclusions(claim)]
        stricter = self._stricter(claim, other.claim, allowed, name) if other.claim else None
        self._holds(stricter, other, other.none_up_to * (other.none_up_to > (0 if result.size else 1)), name)

    def _mend(self, claim: Claim, result: Result, mend: Mend) -> None:
        name, other = f"the mend {mend.hypothesis}", result.nondegenerate
        if mended := self._stricter(claim, mend.claim, [mend.hypothesis], name):
            cases = [(result.n, result.witness), *([(other.n, other.witness)] if other else [])]
            known = [(n, case) for n, case in cases if mend.proved_for_every_n or (n or 0) <= mend.proved_up_to]
            if any(n and case and not witness_fault(mended, n, case) for n, case in known):
                return self._fail("proof", f"{name} is refuted by a stored witness")
        self._holds(mended, mend, mend.proved_up_to, name)


def audit(results: Iterable[Result] | str | PathLike[str]) -> Audit:
    found = Audit()
    for result in load_results(results) if isinstance(results, str | PathLike) else results:
        found.add(result)
    return found


def replay(results: Iterable[Result] | str | PathLike[str]) -> list[Regression]:
    """Re-check each stored witness and each certificate, with no search, and list those that fail."""
    return audit(results).regressions
