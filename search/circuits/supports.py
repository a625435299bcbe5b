"""Whether a claim has a real counterexample only if it has a 0/1 one.

Replacing each nonzero entry by the one respects sums and products. So it keeps equations and weak inequalities
true, and does not change what depends on supports alone. If a counterexample needs nothing else, the replacement is
again a counterexample, of the same size and with the same number of nonzero entries.
"""

from functools import cache

from ...theory import Matrix
from ..language.builder import is_zero
from ..language.claim import Claim
from ..language.tree import Node, Sort, walk


def depends_on_supports_only(claim: Claim) -> bool:
    """Whether the 0/1 cases of each size decide the claim for all real entries. False where that is not evident."""
    algebra = claim.algebra

    def respects(term: Node, want: bool) -> bool:
        if term.op == "const":
            entries = [x for _, _, x in term.value.nonzero()] if isinstance(term.value, Matrix) else [term.value]
            return all(x in (algebra.zero, algebra.one) for x in entries)
        return term.op != "n" and (term.op != "call" or allows(term.value.support, want))

    def allows(support: str | None, want: bool) -> bool:
        return support == "decides" or (support == "keeps" and want)

    @cache
    def kept(node: Node, want: bool) -> bool:
        if not node.variables:
            return True
        if node.op == "<=>":
            return all(kept(arg, side) for arg in node.args for side in (True, False))
        if node.args[0].sort is Sort.FORMULA:
            return all(kept(arg, want != (node.op in ("not", "=>") and k == 0)) for k, arg in enumerate(node.args))
        if not all(respects(term, want) for term in walk(*node.args)):
            return False
        if node.op == "call":
            return allows(node.value.support, want)
        return any(is_zero(side, algebra) for side in node.args) or want == (node.op in ("==", "<=", ">="))

    return all(kept(node, True) for node in claim.hypotheses) and kept(claim.conclusion, False)
