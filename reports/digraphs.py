"""Digraphs of matrices as SVG, and the cycle to mark in them."""

import cmath
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup, escape

from ..search import Result, Step
from ..search.language import tree
from ..search.language.explanation import step_text
from ..search.language.tree import Node
from ..theory import Matrix
from ..theory.digraphs import cycle_edges
from .typesetting import read_claim

LARGEST = 12
"""Vertices in a drawing. More would be a tangle."""

STYLES = (
    ("#1d4f91", "none"),
    ("#a8560a", "6 3"),
    ("#1b7355", "1.5 3"),
    ("#74409b", "8 3 1.5 3"),
    ("#555555", "12 3"),
    ("#0e7490", "3 3"),
)
"""A colour and a pattern of dashes for each matrix. Where they share a drawing, edges also bear their matrix's name."""

_RADIUS = 11
_ROUTE = re.compile(r"cycle (\d{1,9}(?: → \d{1,9})+) → \d+")


@dataclass(frozen=True)
class Cycle:
    """A cycle in the union of the digraphs of the named matrices."""

    vertices: tuple[int, ...]
    names: tuple[str, ...]


def square_matrices(result: Result) -> dict[str, Matrix]:
    """The matrices of a counterexample, without its vectors and scalars."""
    values = (result.witness or {}).items()
    return {x: A for x, A in values if x[:1].isupper() and isinstance(A, Matrix) and A.shape == (result.n, result.n)}


def _summands(node: Node) -> list[str] | None:
    """The variables whose digraphs make up that of a term. A product or another new matrix has edges of its own."""
    match node.bare:
        case tree.Variable(name=name):
            return [name]
        case tree.Sum(args=args):
            return _union(args)
    return None


def _union(nodes: tuple[Node, ...]) -> list[str] | None:
    parts = [_summands(node) for node in nodes]
    return [name for part in parts for name in part or ()] if all(parts) else None


def _cited(node: Node, step: Step) -> Cycle | None:
    """The cycle that a word gives as its reason for being false or undefined."""
    route = _ROUTE.search(step.why.replace("->", "→"))
    if not (route and isinstance(node, tree.Call) and (names := _union(node.args))):
        return None
    return Cycle(tuple(int(v) - 1 for v in route[1].split(" → ")), tuple(dict.fromkeys(names)))


def _blamed(node: Node, due: bool | None, steps: Mapping[str, Step]) -> Cycle | None:
    """The cycle that keeps a formula from having the truth value `due`; with None, a term from having a value."""
    step = steps.get(step_text(node))
    if step is None or step.value is not (None if due is None else not due):
        return None
    match node:
        case tree.Not():
            return _blamed(node.operand, not due, steps)
        case tree.Connective(op="<=>"):
            causes = [_blamed(side, True, steps) for side in node.args if due]
        case tree.Connective(op="=>"):
            causes = [_blamed(node.args[1], True, steps) if due else _blamed(node.args[0], True, steps)]
        case tree.Connective():
            causes = [_blamed(arg, due, steps) for arg in node.args]
            # Where any one part would do, a cycle is forbidden only if every part forbids it.
            if due == (node.op == "or") and len(set(causes)) > 1:
                return None
        case tree.Call() | tree.Compare() | tree.Sum() | tree.Product() | tree.Power() | tree.Index() if (
            due is not False
        ):
            causes = [_cited(node, step), *(_blamed(child, None, steps) for child in node.children)]
        case _:
            return None
    return next(filter(None, causes), None)


def offending_cycle(result: Result) -> Cycle | None:
    """A cycle of the drawn matrices that makes the conclusion false, as one does for `nilpotent(A + B)`."""
    steps = {step.text: step for top in result.explanation for step in (*top.steps, top)}
    if not any("cycle" in step.why for step in steps.values()):
        return None
    claim, matrices = read_claim(result.claim, result.algebra), square_matrices(result)
    cycle = claim and _blamed(claim.skolemized.conclusion, True, steps)
    if not cycle or not set(cycle.names) <= matrices.keys():
        return None
    edges = {edge for name in cycle.names for edge in matrices[name].support()}
    return cycle if set(cycle_edges(cycle.vertices)) <= edges else None


def _xy(point: complex) -> str:
    return f"{point.real:.1f} {point.imag:.1f}"


def _unit(z: complex) -> complex:
    return z / abs(z)


def _places(n: int, spacing: float) -> list[complex]:
    """Vertices on a circle, clockwise from the left."""
    radius = spacing / 2 / math.sin(math.pi / min(n, 9)) if n > 1 else 0
    return [cmath.rect(radius, math.pi * (2 * v / n - 0.5 - 1 / n)) for v in range(n)]


def _curve(start: complex, end: complex, bend: float) -> list[complex]:
    """The four control points of an edge."""
    if start == end:
        out = _unit(start) if start else -1j
        left, right = out * cmath.rect(1, -0.62), out * cmath.rect(1, 0.62)
        return [start + _RADIUS * left, start + 46 * left, start + 46 * right, start + _RADIUS * right]
    aside = -1j * _unit(end - start) * bend
    near, far = start + (end - start) / 3 + aside, end - (end - start) / 3 + aside
    return [start + _RADIUS * _unit(near - start), near, far, end + _RADIUS * _unit(far - end)]


def _edge(points: Sequence[complex], style: tuple[str, str]) -> str:
    colour, dashes = style
    tip, back = points[3], _unit(points[2] - points[3])
    curve = f"M{_xy(points[0])}C{_xy(points[1])} {_xy(points[2])} {_xy(tip + 6 * back)}"
    head = f"M{_xy(tip)}L{_xy(tip + back * (9 + 3.6j))} {_xy(tip + back * (9 - 3.6j))}z"
    return (
        f'<path d="{curve}" fill="none" stroke="{colour}" stroke-width="1.7" stroke-dasharray="{dashes}"/>'
        f'<path d="{head}" fill="{colour}"/>'
    )


def _text(point: complex, text: object, attributes: str = "") -> str:
    return f'<text x="{point.real:.1f}" y="{point.imag + 4.5:.1f}" {attributes}>{escape(text)}</text>'


def needs_union(family: Mapping[str, Matrix]) -> bool:
    """Whether the union of the digraphs shows more than one of them does."""
    return sum(any(i != j for i, j in A.support()) for A in family.values()) > 1


def digraph(family: Mapping[str, Matrix], only: str | None = None, cycle: Cycle | None = None) -> Markup:
    """The digraph of the matrix `only`; or the union of all the digraphs, without loops."""
    n, described = next(iter(family.values())).n, []
    places = _places(n, (120 if n == 2 else 96) if only is None else 66)
    marked = set(cycle_edges(cycle.vertices)) if cycle else set()
    bands, lines, labels, lanes = [], [], [], dict[tuple[int, int], int]()
    extent = [place + corner for place in places for corner in (14 + 14j, -14 - 14j)]
    if only:  # Room for every loop, so that the vertices of neighbouring drawings line up.
        loops = (place + 23 * (_unit(place) if place else -1j) for place in places)
        extent += [loop + pad for loop in loops for pad in (19 + 19j, -19 - 19j)]
    for k, (name, A) in enumerate(family.items()):
        style = STYLES[k % len(STYLES)]
        for i, j in sorted(A.support()):
            if name != only and (only or i == j):
                continue
            lanes[i, j] = lanes.get((i, j), -1) + 1
            # Parallel edges take different lanes.
            a, b, c, d = points = _curve(places[i], places[j], (22 if n == 2 and not only else 12) + 24 * lanes[i, j])
            middle = (a + 3 * b + 3 * c + d) / 8
            extent += [] if only else [middle + 10 + 10j, middle - 10 - 10j]
            lines.append(_edge(points, style))
            described.append(f"{i + 1} → {j + 1}" + ("" if only else f" in {name}"))
            if cycle and name in cycle.names and (i, j) in marked:
                bands.append(f'<path class="cycle" d="M{_xy(a)}C{_xy(b)} {_xy(c)} {_xy(d)}"/>')
            if not only:
                halo = 'stroke="#fff" stroke-width="3" stroke-linejoin="round" paint-order="stroke"'
                labels.append(f'<circle cx="{middle.real:.1f}" cy="{middle.imag:.1f}" r="8" fill="#fff"/>')
                labels.append(_text(middle, name, f'font-style="italic" fill="{style[0]}" {halo}'))
    for v, place in enumerate(places):
        circle = f'cx="{place.real:.1f}" cy="{place.imag:.1f}" r="{_RADIUS}" fill="#fff" stroke="#333"'
        labels.append(f"<circle {circle}/>{_text(place, v + 1)}")
    xs, ys = [point.real for point in extent], [point.imag for point in extent]
    width, height = max(xs) - min(xs), max(ys) - min(ys)
    description = f"{f'Digraph of {only}' if only else 'Union of the digraphs'}: {', '.join(described) or 'no edges'}"
    return Markup(
        f'<svg class="digraph" role="img" aria-label="{escape(description)}" width="{width * 1.2:.0f}" '
        f'viewBox="{min(xs):.1f} {min(ys):.1f} {width:.1f} {height:.1f}" font-size="14" text-anchor="middle">'
        f'<g fill="none" stroke="#ffd866" stroke-width="11" stroke-linecap="round">{"".join(bands)}</g>'
        f"{''.join(lines + labels)}</svg>"
    )
