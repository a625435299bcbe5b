"""Whether the dimensions in a claim fit together. Sorts settle this unless it has written-out matrices or sums."""

from collections.abc import Iterable
from contextlib import suppress

from ...theory import Matrix, UndefinedError
from .errors import ClaimError
from .printing import show
from .tree import COMPARISONS, Node, Sort, exponent_value

Shape = tuple[int, int]


def check_shapes(nodes: Iterable[Node], size: int | None) -> None:
    """Raise an error unless the nodes, given arguments first, fit together at `size`, or at any size if it is None."""
    n = size or 3
    shapes: dict[Node, Shape | None] = {}
    for node in nodes:
        args = [shape for arg in node.args if (shape := shapes[arg]) and not (arg.op == "O" and node.op in COMPARISONS)]
        if node.op == "^":
            with suppress(UndefinedError):
                exponent_value(node.value, size or 2)
        try:
            shape = _shape(node, args, n)
        except ValueError:
            listed = " and ".join(f"{height} x {width}" for height, width in args)
            raise ClaimError(f"the dimensions in {show(node)[:200]} do not fit: {listed} when n = {n}") from None
        shapes[node] = None if node.sort in (Sort.FORMULA, Sort.SCALAR) else shape


def _shape(node: Node, args: list[Shape], n: int) -> Shape:
    if not args:
        return node.value.shape if isinstance(node.value, Matrix) else node.sort.shape(n)
    name = node.value.name if node.op == "call" else node.op
    if name == "transpose":
        return args[0][::-1]
    if name == "direct_sum":
        return sum(height for height, _ in args), sum(width for _, width in args)
    if name == "*":
        shape: Shape | None = None
        for height, width in args:
            if shape and shape[1] != height:
                raise ValueError
            shape = (shape[0] if shape else height, width)
            if shape == (1, 1) and n > 1:
                shape = None
        return shape or (1, 1)
    if node.op in ("call", "^"):
        if args[0][0] != args[0][1] or any(shape not in (args[0], (args[0][0], 1)) for shape in args):
            raise ValueError
    elif len(set(args)) > 1:
        raise ValueError
    return args[0]
