"""A second counterexample, for when the least one has a zero or identity matrix, two equal ones, or size 1."""

from dataclasses import replace

from ..language.degeneracy import degeneracies, exclusions
from ..results.evidence import Nondegenerate
from ..results.sizes import reach
from .minimizing import minimize
from .proofs import attempt
from .rounds import Search


def find_nondegenerate(refuted: Search) -> Nondegenerate | None:
    """The least counterexample that is not degenerate, or how far there is none. None if the one in hand will do."""
    claim, n, witness = refuted.claim, refuted.n, refuted.witness
    assert n is not None and witness is not None
    if not any(sort.shaped for sort in claim.variables.values()):
        return None
    if not (causes := degeneracies(claim, n, witness)):
        return None
    ruled_out = [node for _, node in exclusions(claim)]
    stricter = claim.restated(claim.hypotheses, ruled_out, [claim.conclusion]).at_size(claim.size)
    # The sizes that are cleared for some counts may have to be searched again for more.
    least = 2 if claim.counters else max(2, next(refuted.open_sizes(), n))
    settings = replace(refuted.settings, effort=min(refuted.settings.effort, 0.25), timeout=None)
    search = Search(stricter, replace(settings, max_n=max(least, settings.max_n)), refuted.runner, least=least)
    search.glance()
    proof = attempt(stricter, settings, refuted.runner, settings.effort / 3).proof if search.n is None else None
    if not proof:
        search.find()
        minimize(search)
    clear = set(search.sizes if proof else search.proved) | ({1} - {claim.size})
    clear |= refuted.cleared if not claim.counters else set()
    none_up_to = reach([claim.size] if claim.size else range(1, search.sizes[-1] + 1), clear)
    smallest = search.n is not None and not claim.counters and (bool(claim.size) or none_up_to == search.n - 1)
    found = None if search.witness is None else dict(search.witness)
    evidence = bool(proof), stricter.text, proof, dict(search.counts)
    return Nondegenerate(tuple(causes), search.n, found, smallest, none_up_to, *evidence)
