"""Asking the prover for a proof for every n."""

from ..circuits.boolean import OutOfTime
from ..engines.tasks import Outcome
from ..language.claim import Claim
from ..results.evidence import Proof
from ..running.checkpoints import key_of
from ..running.runner import Runner
from ..settings import Settings

FIRST_EFFORT, MOST_EFFORT = 0.25, 4.0
"""Most proofs that are found at all are found quickly, so more effort than this is better spent on each size."""


def attempt(claim: Claim, settings: Settings, runner: Runner, effort: float = FIRST_EFFORT) -> Outcome:
    """The prover's outcome, whose `proof` is a checked certificate if there is one. A claim of one size needs none."""
    if "prover" not in settings.engines or claim.size:
        return Outcome("declined")
    from ..engines.prover.checking import CertificateError, check_certificate
    from ..engines.prover.proving import Prove

    runner.progress("proving for every n", 0, 0)
    outcome = runner.run(task := Prove(claim, 0, min(effort, MOST_EFFORT)))
    if outcome.status == "timeout":
        raise OutOfTime
    if outcome.proof and runner.checkpoint and runner.checkpoint.get(key_of(task)):
        # It was accepted by the checker of the release that stored it, which may have been wrong.
        try:
            check_certificate(claim, outcome.proof, runner.deadline)
        except CertificateError as error:
            return Outcome("declined", note=f"the certificate in the checkpoint is rejected: {error}")
    return outcome


def proof_of(claim: Claim, outcome: Outcome) -> Proof | None:
    """The certificate with its argument."""
    if outcome.proof is None:
        return None
    from ..engines.prover.arguing import argument
    from ..engines.prover.laws import known_laws

    return Proof(outcome.proof, argument(claim, outcome.proof), known_laws(claim, outcome.proof))
