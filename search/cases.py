"""Cases: a value for each variable. How they are measured, stored and read back."""

from collections.abc import Mapping
from typing import Any

from ..theory import Algebra, InputError, Matrix, Number
from .circuits.lowering import Cell
from .language.claim import Claim
from .language.evaluation import Case
from .language.explanation import to_json
from .language.tree import Sort


def nonzero_entries(case: Case, algebra: Algebra) -> dict[Cell, Number]:
    """The nonzero entries of all the variables."""
    entries: dict[Cell, Number] = {}
    for name, value in case.items():
        if isinstance(value, Matrix):
            entries |= {(name, i, j): x for i, j, x in sorted(value.nonzero())}
        elif value != algebra.zero:
            entries[name, 0, 0] = value
    return entries


def write_case(case: Case) -> dict[str, Any]:
    """A case as JSON holds it."""
    return {name: to_json(value) for name, value in case.items()}


def read_case(stored: Mapping[str, Any], algebra: Algebra | str) -> dict[str, Any]:
    """The inverse of `write_case`."""
    return {
        name: Matrix(value, algebra) if isinstance(value, list) else Matrix([[value]], algebra)[0, 0]
        for name, value in stored.items()
    }


def check_fits(claim: Claim, n: int, case: Case) -> None:
    """Raise an error unless the case gives each variable of the claim a value of its shape at size n."""
    if claim.size not in (None, n):
        raise InputError(f"the claim is about size {claim.size}, and the case has size {n}")
    for name, sort in claim.variables.items():
        value = case.get(name)
        shape = value.shape if isinstance(value, Matrix) else None
        if value is None or shape != (None if sort is Sort.SCALAR else sort.shape(n)):
            raise InputError(
                f"{name} needs a {sort.value} of size {n}" if sort is not Sort.SCALAR else f"{name} needs a scalar"
            )
        if isinstance(value, Matrix) and value.algebra != claim.algebra:
            raise InputError(f"{name} is a {value.algebra} matrix, and the claim is in {claim.algebra}")
