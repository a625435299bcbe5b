"""The sizes at which the dimensions in a claim fit. Sorts settle this unless it has written-out matrices or sums."""

from collections.abc import Sequence
from contextlib import suppress

from ...theory import Matrix, UndefinedError
from .. import limits
from .errors import ClaimError
from .printing import show
from .tree import COMPARISONS, Node, Sort, exponent_value

Shape = tuple[int, int]

_UNSHAPED = (Sort.FORMULA, Sort.SCALAR)


def only_size(nodes: Sequence[Node]) -> int | None:
    """The one size that the nodes, given arguments first, are about; None if they make sense at every size.

    Dimensions are linear in n, so they fit at no size, at one, or at all. With no matrix or vector variable, a
    written-out matrix gives its size to I and n.
    """
    written = [node.value.shape for node in nodes if isinstance(node.value, Matrix)]
    usual = max(written[0]) if written else 3
    fitting = (n for n in [usual, *range(1, limits.SIZE + 1)] if _misfit(nodes, n) is None)
    if (size := next(fitting, None)) is None:
        raise ClaimError(str(_misfit(nodes, usual)))
    free = not written or any(node.op == "var" and node.sort is not Sort.SCALAR for node in nodes)
    only = None if free and _misfit(nodes, size + 1) is None else size
    for node in nodes:
        if node.op == "^":
            with suppress(UndefinedError):
                exponent_value(node.value, only or 2)
    return only


def _misfit(nodes: Sequence[Node], n: int) -> str | None:
    shapes: dict[Node, Shape] = {}
    for node in nodes:
        shaped = [
            arg for arg in node.args if arg.sort not in _UNSHAPED and not (arg.op == "O" and node.op in COMPARISONS)
        ]
        args = [(arg.sort, shapes[arg]) for arg in shaped]
        if (shape := _shape(node, args) if args else getattr(node.value, "shape", node.sort.shape(n))) is None:
            listed = " and ".join(f"{height} x {width}" for _, (height, width) in args)
            return f"the dimensions in {show(node)[:200]} do not fit: {listed} when n = {n}"
        shapes[node] = shape
    return None


def _product_shape(factors: list[tuple[Sort, Shape]]) -> Shape | None:
    """A row times a vector is a scalar, after which any shape may follow."""
    shape, row = None, False
    for sort, (height, width) in factors:
        if shape and shape[1] != height:
            return None
        row = row if shape else sort is Sort.ROW
        shape = None if row and sort is Sort.VECTOR else (shape[0] if shape else height, width)
    return shape or (1, 1)


def _shape(node: Node, args: list[tuple[Sort, Shape]]) -> Shape | None:
    name, shapes = node.value.name if node.op == "call" else node.op, [shape for _, shape in args]
    if name == "transpose":
        return shapes[0][::-1]
    if name == "direct_sum":
        return sum(height for height, _ in shapes), sum(width for _, width in shapes)
    if name == "*":
        return _product_shape(args)
    if node.op in ("call", "^"):
        return shapes[0] if all(shape == sort.shape(shapes[0][0]) for sort, shape in args) else None
    return shapes[0] if len(set(shapes)) == 1 else None
