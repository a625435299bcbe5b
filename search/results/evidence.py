"""The parts of a result that say what was established. docs/verdicts.md says what each field guarantees."""

from dataclasses import dataclass, field
from typing import Any

from ..language.explanation import Step
from .sizes import AtSize, Verdict

_MULTIPLIED_OUT = "sums and products"
"""How the law starts that a proof cites if it multiplies out both sides. That takes no step, and yet is a proof."""


@dataclass(frozen=True)
class Coverage:
    """What one engine did at one size."""

    engine: str
    n: int
    domain: str
    """"all reals", a set of values such as "{0, 1}", or "random"."""
    status: str
    """`none` (no counterexample), `found`, `unknown` (see the note), `declined` or `timeout`."""
    cases: int | None = None
    valid: int | None = None
    """How many of the cases meet every hypothesis."""
    by_hypothesis: tuple[int, ...] = ()
    note: str = ""
    suspected: bool = False
    """Whether there seems to be a counterexample, which could not be made exact."""
    starved_by: str = ""
    """If few cases were valid, the hypothesis that the fewest met."""

    @property
    def sampled(self) -> bool:
        """Whether the cases were drawn, and are not all those of some set."""
        return self.engine in ("random", "batch")


@dataclass(frozen=True)
class Mend:
    """An extra hypothesis with which a false claim has no known counterexample."""

    hypothesis: str
    claim: str
    proved_up_to: int
    kept: int | None = None
    """Of the `among` 0/1 cases of size `n` that meet the claim's own hypotheses, how many meet this one too."""
    among: int | None = None
    n: int | None = None
    stronger: tuple[str, ...] = ()
    """Other mends that are left out, since each implies this one, at least under the claim's hypotheses."""
    proved_for_every_n: bool = False
    certificate: dict[str, Any] | None = None
    counted_up_to: dict[str, int] | None = None
    """As for the claim, whose bound a result of an earlier release has in its place."""


@dataclass(frozen=True)
class Nondegenerate:
    """What is known of the counterexamples that are not degenerate, when the least one is."""

    causes: tuple[str, ...]
    """What makes the least one degenerate."""
    n: int | None
    witness: dict[str, Any] | None
    least_size: bool
    none_up_to: int
    proved_for_every_n: bool = False
    claim: str = ""
    """The claim, with the hypotheses that rule out the degenerate cases."""
    certificate: dict[str, Any] | None = None
    counted_up_to: dict[str, int] | None = None


@dataclass(frozen=True)
class Proof:
    """A proof for every n."""

    certificate: dict[str, Any]
    argument: tuple[str, ...]
    """Its steps, as sentences."""
    laws: tuple[str, ...] = ()
    """The known laws that the proof rests on, if it has nothing else of substance."""


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """The verdict on one claim, with its evidence."""

    id: str = "claim"
    claim: str
    verdict: Verdict
    n: int | None = None
    witness: dict[str, Any] | None = None
    """A `Matrix` or a number for each variable."""
    proved_up_to: int = 0
    proved_for_every_n: bool = False
    minimal: dict[str, bool] = field(default_factory=lambda: {"size": False, "entries": False})
    entries: int | None = None
    found_by: str | None = None
    algebra: str = "max-times"
    size: int | None = None
    """The only size that the claim is about, if it writes out a matrix."""
    hypotheses: tuple[str, ...] = ()
    satisfiable_at: int | None = None
    """The least size at which a case is known to meet the hypotheses."""
    unsatisfiable_up_to: int = 0
    timed_out: bool = False
    partial: bool = False
    explanation: tuple[Step, ...] = ()
    coverage: tuple[Coverage, ...] = ()
    mends: tuple[Mend, ...] | None = None
    """None unless mends were looked for."""
    by_size: tuple[AtSize, ...] = ()
    sizes: tuple[str, ...] = ("n",)
    """The names of the claim's sizes. The size of a case is the largest of them."""
    counted_up_to: dict[str, int] = field(default_factory=dict)
    """For each free whole number, the value up to which a bounded proof takes it."""
    vouched: tuple[str, ...] = ()
    """What the verdict takes from Z3, since `theory` cannot confirm it."""
    nondegenerate: Nondegenerate | None = None
    proof: Proof | None = None
    no_proof: str = ""
    """Why the prover found no proof for every n, if it tried."""
    warnings: tuple[str, ...] = ()
    """Ways in which the text may have been read otherwise than it was meant."""

    @property
    def restates_axiom(self) -> bool:
        """Whether it is one of the prover's axioms in other words. It is then not counted among the proved."""
        if self.proof is None or len(self.proof.laws) != 1 or self.proof.laws[0].startswith(_MULTIPLIED_OUT):
            return False
        steps = self.proof.certificate.get("steps")
        return isinstance(steps, list) and len(steps) <= 1

    @property
    def reached(self) -> bool:
        """Whether anything at all was established, before the run ended."""
        done = any(row.status != "timeout" for row in self.coverage)
        return done or self.verdict != "unrefuted" or bool(self.proved_up_to) or self.proved_for_every_n
