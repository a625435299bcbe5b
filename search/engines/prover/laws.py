"""Which proofs only cite what is known, so that a result can say so."""

from ...language.claim import Claim
from ...language.tree import Node, Power, Sort, Sum, walk
from . import scalars as s
from .checking import rebuilt
from .rules import RULES

_CYCLE_LAWS = {
    "acyclic": "",
    "cycle_mean": "",
    "triangularizable": "a matrix is triangularizable exactly if its digraph has no cycle other than loops",
    "has_topological_order": "a digraph has a topological order exactly if it has no cycle",
    "nilpotent": "a matrix is nilpotent exactly if its digraph has no cycle",
}
"""The rules read all of these words by whether a digraph has a cycle. That they agree is a known law."""

_LOGIC = {"instance", "witness", "entrywise", "excess"}
_DIGRAPHS = {"rank", "cycle", "after", "before", "chordless", "heaviest"}


def _raises_a_sum(node: Node) -> bool:
    return isinstance(node, Power) and any(isinstance(x, Sum) and x.sort is Sort.SCALAR for x in walk(node.base))


def known_laws(claim: Claim, certificate: object) -> tuple[str, ...]:
    """The laws that a proof rests on, if it has nothing else of substance; each completes "the known law that"."""
    proof = rebuilt(claim, certificate)
    used = [*dict.fromkeys(step.rule for step in proof.steps if step.rule not in _LOGIC)]
    words = {name.removeprefix("simultaneously_") for name in claim.words}.intersection(_CYCLE_LAWS)
    laws = tuple(law for name, law in _CYCLE_LAWS.items() if name in words and law)
    if laws and len(words) > 1 and _DIGRAPHS.issuperset(used):
        return laws
    if "critical" in claim.words and not {"star", "plus"}.isdisjoint(claim.words):
        return ("an edge is critical exactly if, in X/λ, a walk back closes it to the weight one",)
    if proof.reading.goal is s.FALSE and not set(claim.hypotheses) & {claim.conclusion}:
        shaped = any(x.sort.shaped for x in claim.nodes)
        return (
            f"sums and products of {'matrices' if shaped else 'scalars'} obey the laws of a semiring"
            + ", and a power of a sum of scalars is the sum of their powers" * any(map(_raises_a_sum, claim.nodes))
            + ", and transposing reverses products and commutes with powers and stars" * ("transpose" in claim.words),
        )
    substance = [name for name in used if name not in ("exponent", "size")]
    alone = len(used) == 1 and used[0] not in ("term", "attained", "heaviest", "lightest", "rewrite", "rank")
    cited = all(RULES[name].law and name not in ("potential", "closed_walk") for name in substance)
    rules = tuple(RULES[name].statement for name in substance or used)
    return rules + laws if alone or (substance and cited) else ()
