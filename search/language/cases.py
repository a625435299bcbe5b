"""Cases: a value for each variable. How they are laid out, measured, stored and read back."""

from collections.abc import Mapping
from typing import Any

from ...theory import Algebra, InputError, Matrix, Number, format_number
from .claim import Claim
from .evaluation import Case
from .shapes import implied_sizes
from .sorts import Sort

Cell = tuple[str, int, int]
"""One entry of one variable."""

JsonValue = bool | str | list[list[str]] | None


class Natural(int):
    """In a witness, the value of a counter or a size. It is no number of the algebra, and JSON holds it as it is."""

    __slots__ = ()


def cells(claim: Claim, n: int) -> list[Cell]:
    """Every entry of every variable of an instance."""
    shapes = {name: claim.shape(name, n) for name in claim.variables}
    return [(name, i, j) for name, (height, width) in shapes.items() for i in range(height) for j in range(width)]


def case_of(claim: Claim, n: int, entries: Mapping[Cell, Number]) -> dict[str, Any]:
    """The values of the variables of an instance, from their entries. Those not given are zero."""
    case, zero = {}, claim.algebra.zero
    for name, sort in claim.variables.items():
        height, width = claim.shape(name, n)
        rows = [[entries.get((name, i, j), zero) for j in range(width)] for i in range(height)]
        case[name] = rows[0][0] if sort is Sort.SCALAR else Matrix(rows, claim.algebra)
    return case


def as_witness(instance: Claim, n: int, case: Case) -> dict[str, Any]:
    """A case of an instance, with its counters and with those sizes that its matrices do not show."""
    shown = implied_sizes(instance.free.values(), case)
    wholes = {"n": n, **instance.fixed} if "n" in instance.sizes and instance.sizes[1:] else instance.fixed
    return {**case, **{name: Natural(k) for name, k in wholes.items() if name not in shown}}


def instance_of(claim: Claim, size: int, witness: Case) -> tuple[int, Claim, dict[str, Any]]:
    """The inverse of `as_witness`: n, the instance and its case."""
    wholes = {name: int(k) for name, k in claim.wholes(size, witness).items()}
    return wholes["n"], claim.fixing(wholes), {name: witness[name] for name in claim.variables}


def size_of(instance: Claim, n: int) -> int:
    """The size of the cases of an instance: the largest of its sizes."""
    return max((instance.fixed.get(name, n) for name in instance.sizes), default=n)


def nonzero_entries(case: Case, algebra: Algebra) -> dict[Cell, Number]:
    """The nonzero entries of all the variables."""
    entries: dict[Cell, Number] = {}
    for name, value in case.items():
        if isinstance(value, Matrix):
            entries |= {(name, i, j): x for i, j, x in sorted(value.nonzero())}
        elif value != algebra.zero and not isinstance(value, Natural):
            entries[name, 0, 0] = value
    return entries


def to_json(value: Any) -> JsonValue:
    """A value as JSON holds it: numbers are text, and matrices lists of rows."""
    if isinstance(value, Matrix):
        return value.to_strings()
    return value if value is None or isinstance(value, bool) else format_number(value)


def write_case(case: Case) -> dict[str, Any]:
    """A case as JSON holds it."""
    return {name: int(value) if isinstance(value, Natural) else to_json(value) for name, value in case.items()}


def read_case(stored: Mapping[str, Any], algebra: Algebra | str) -> dict[str, Any]:
    """The inverse of `write_case`."""

    def read(value: Any) -> Any:
        if type(value) is int:
            return Natural(value)
        return Matrix(value, algebra) if isinstance(value, list) else Matrix([[value]], algebra)[0, 0]

    return {name: read(value) for name, value in stored.items()}


def check_fits(claim: Claim, n: int, case: Case) -> None:
    """Raise an error unless the case gives each variable of the claim a value of its shape at size n."""
    if claim.size not in (None, n):
        raise InputError(f"the claim is about size {claim.size}, and the case has size {n}")
    wholes = claim.wholes(n, case)
    for name in (*claim.sizes, *claim.counters):
        least = int(name in claim.sizes)
        if not isinstance(wholes.get(name), int) or wholes[name] < least:
            raise InputError(f"{name} needs a whole number from {least}")
    instance = claim.fixing(wholes)
    if not claim.fixed and size_of(instance, wholes["n"]) != n:
        raise InputError(f"the largest size in the case is not {n}")
    if not claim.has_cases(wholes):
        raise InputError("at the sizes of the case, a variable would have no rows or no columns")
    for name, sort in claim.variables.items():
        value = case.get(name)
        shape = value.shape if isinstance(value, Matrix) else None
        if value is None or shape != (None if sort is Sort.SCALAR else instance.shape(name, wholes["n"])):
            raise InputError(
                f"{name} needs a {sort.value} of size {n}" if sort is not Sort.SCALAR else f"{name} needs a scalar"
            )
        if isinstance(value, Matrix) and value.algebra != claim.algebra:
            raise InputError(f"{name} is a {value.algebra} matrix, and the claim is in {claim.algebra}")
        if not isinstance(value, Matrix):
            claim.algebra.number(value)
