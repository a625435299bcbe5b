"""When a case is degenerate: it has size 1, a zero or identity matrix, a zero vector, or two equal matrices."""

from itertools import combinations

from .claim import Claim
from .evaluation import Case
from .sorts import Sort
from .tree import Node


def exclusions(claim: Claim) -> list[tuple[str, Node]]:
    """Each way for the variables to be degenerate, in words, with the hypothesis that rules it out."""
    shaped = [x for x in claim.free.values() if x.sort.shaped]
    matrices = [x for x in shaped if x.sort is Sort.MATRIX]
    texts = [(f"{x.name} is zero", f"{x.name} != O") for x in shaped]
    texts += [(f"{x.name} is the identity", f"{x.name} != I") for x in matrices if x.shape == x.sort.extents()]
    pairs = ((x.name, y.name) for x, y in combinations(matrices, 2) if x.shape == y.shape)
    texts += [(f"{x} = {y}", f"{x} != {y}") for x, y in pairs]
    return [(why, claim.formula(text)) for why, text in texts]


def degeneracies(claim: Claim, n: int, case: Case) -> list[str]:
    """What makes a case degenerate."""
    value = claim.on(n, case)
    return ["n = 1"] * (n == 1 and not claim.size) + [why for why, node in exclusions(claim) if not value(node)]
