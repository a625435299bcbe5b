"""The (z1, z2) plane, divided by the leading monomial of a polynomial, as SVG.

In logarithms each monomial is linear, so its region is a convex polygon. Floats only place the lines: whether two
polynomials differ is decided by `theory`.
"""

import math
import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from markupsafe import Markup

from ..theory import Algebra, Number, Polynomial
from ..theory.numbers import radical_parts
from .notation import decimal_or_fraction

Polygon = list[complex]
Monomial = tuple[tuple[int, int], Number]

_SIDE, _LEFT, _TOP = 250, 44, 8
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")


def _log(x: Number, algebra: Algebra) -> float:
    if algebra.additive:
        return float(x)
    base, degree = radical_parts(x)
    return (math.log2(base.numerator) - math.log2(base.denominator)) / degree


def _edges(polygon: Polygon) -> Iterator[tuple[complex, complex]]:
    return pairwise(polygon + polygon[:1])


def _clip(polygon: Polygon, a: float, b: float, c: float) -> Polygon:
    """The part where ax + by + c ≥ 0."""
    kept = []
    for p, q in _edges(polygon):
        u, v = a * p.real + b * p.imag + c, a * q.real + b * q.imag + c
        if u >= 0:
            kept.append(p)
        if u * v < 0:
            kept.append(p + (q - p) * u / (u - v))
    return kept


def _area(polygon: Polygon) -> float:
    return sum(((p - polygon[0]).conjugate() * (q - polygon[0])).imag for p, q in _edges(polygon)) / 2


def _centroid(polygon: Polygon) -> complex:
    return sum((p + q) * (p.conjugate() * q).imag for p, q in _edges(polygon)) / (6 * _area(polygon))


def _square(centre: complex, radius: float) -> Polygon:
    return [centre + radius * corner for corner in (-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j)]


def regions(P: Polynomial, within: Polygon, least_area: float = 0) -> dict[Monomial, Polygon]:
    """Where each monomial leads, within a convex polygon of logarithms."""
    sign = 1 if P.algebra.maximizing else -1
    logs = {exponents: _log(c, P.algebra) for exponents, c in P.coefficients.items()}
    found = {}
    for (i, j), c in logs.items():
        polygon = within
        for (k, l), d in logs.items():
            polygon = _clip(polygon, sign * (i - k), sign * (j - l), sign * (c - d))
        if _area(polygon) > least_area:
            found[(i, j), P.coefficients[i, j]] = polygon
    return found


@dataclass(frozen=True)
class Window:
    """A square of the plane of logarithms."""

    centre: complex
    radius: float

    @classmethod
    def around(cls, polynomials: Collection[Polynomial], z: Sequence[Number] | None = None) -> "Window":
        """One that shows every region of each polynomial, and the point z."""
        points = []
        for P in polynomials:
            far = 1000 * (1 + max(abs(_log(c, P.algebra)) for c in P.coefficients.values()))
            cells = regions(P, _square(0, far)).values()
            corners = [p for cell in cells for p in cell if abs(p) < far / 2]
            # Where all boundaries are parallel, the point of each that is nearest to the origin.
            feet = (p - (q - p) * (p / (q - p)).real for cell in cells for p, q in _edges(cell) if abs(q - p) > far)
            points += corners or [foot for foot in feet if abs(foot) < far / 2]
            points += [complex(*(_log(x, P.algebra) for x in z))] if z else []
        xs, ys = [p.real for p in points] or [0], [p.imag for p in points] or [0]
        span = max(max(xs) - min(xs), max(ys) - min(ys))
        return cls(complex(min(xs) + max(xs), min(ys) + max(ys)) / 2, span * 0.75 + (0.4 if span > 1.01 else 1.9))

    def cells(self, P: Polynomial, within: Polygon | None = None) -> dict[Monomial, Polygon]:
        """The regions that are large enough to see."""
        return regions(P, within or _square(self.centre, self.radius), 1e-7 * self.radius**2)

    def place(self, p: complex) -> complex:
        """The point in the drawing."""
        return ((p - self.centre) / self.radius * _SIDE / 2).conjugate() + complex(_LEFT + _SIDE / 2, _TOP + _SIDE / 2)

    def ticks(self, middle: float, algebra: Algebra) -> Iterator[tuple[float, str]]:
        """Round values along one axis."""
        unit = 10 ** max(0, math.floor(math.log10(self.radius / 3)))
        step = unit * next(k for k in (1, 2, 5, 10) if k * unit >= self.radius / 3)
        for k in range(math.ceil((middle - self.radius) / step), math.floor((middle + self.radius) / step) + 1):
            log = k * step
            if algebra.additive:
                yield log, f"{log:g}".replace("-", "−")
            else:
                yield log, f"2{str(log).translate(_RAISED)}" if abs(log) > 9 else "1/" * (log < 0) + str(2 ** abs(log))


def differences(P: Polynomial, Q: Polynomial, window: Window) -> list[Polygon]:
    """Where the leading monomials of two polynomials are not the same."""
    cells = window.cells(P).items()
    return [part for mine, cell in cells for theirs, part in window.cells(Q, cell).items() if mine != theirs]


def _label(monomial: Monomial, algebra: Algebra) -> str:
    (i, j), c = monomial
    powers = "".join(z + str(k).translate(_RAISED) * (k > 1) for z, k in (("𝑧₁", i), ("𝑧₂", j)) if k)
    if powers and c == algebra.one:
        return powers
    return decimal_or_fraction(c).replace("-", "−") + ("⊗" if algebra.additive else " ") * bool(powers) + powers


def _typeset(label: str, size: int) -> str:
    """A label with true scripts, since few fonts have good ones as characters."""
    parts, level = [], 0.0
    for k, piece in enumerate(re.split("([₁₂])([⁰¹²³⁴-⁹]*)", label)):
        if piece:
            new, scale = (0, 0.22 * size, -0.4 * size)[k % 3], 0.7 if k % 3 else 1
            place = f'dx="{-0.33 * size * (k % 3 == 2):.1f}" dy="{new - level:.1f}" font-size="{size * scale:.1f}"'
            parts.append(f"<tspan {place}>{unicodedata.normalize('NFKC', piece) if k % 3 else piece}</tspan>")
            level = new
    return "".join(parts)


def _path(polygon: Polygon) -> str:
    return "M" + " ".join(f"{p.real:.1f} {p.imag:.1f}" for p in polygon) + "z"


def _hatching(polygon: Polygon) -> str:
    stripes = (_clip(_clip(polygon, 1, 1, -k), -1, -1, k + 2) for k in range(0, 2 * _SIDE + _LEFT + _TOP, 10))
    return "".join(_path(stripe) for stripe in stripes if stripe)


def _fits(text: str, size: int, centre: complex, polygon: Polygon) -> bool:
    box = [centre + complex(x * size * 0.22 * len(text), y * size * 0.62) for x in (-1, 1) for y in (-1, 1)]
    return all(((q - p).conjugate() * (corner - p)).imag <= 1e-6 for p, q in _edges(polygon) for corner in box)


def _axes(window: Window, algebra: Algebra) -> str:
    bottom, parts = _TOP + _SIDE, []
    for log, text in window.ticks(window.centre.real, algebra):
        x = window.place(log).real
        parts.append(f'<path d="M{x:.1f} {bottom}v4" stroke="#555"/><text x="{x:.1f}" y="{bottom + 16}">{text}</text>')
    for log, text in window.ticks(window.centre.imag, algebra):
        y = window.place(1j * log).imag
        parts.append(f'<path d="M{_LEFT} {y:.1f}h-4" stroke="#555"/>')
        parts.append(f'<text x="{_LEFT - 7}" y="{y + 4:.1f}" text-anchor="end">{text}</text>')
    return (
        f'<g font-size="11" fill="#555">{"".join(parts)}</g>'
        f'<text x="{_LEFT + _SIDE / 2}" y="{bottom + 33}">{_typeset("𝑧₁", 17)}</text>'
        f'<text x="14" y="{_TOP + _SIDE / 2 + 4}">{_typeset("𝑧₂", 17)}</text>'
    )


def plot(P: Polynomial, window: Window, hatched: Sequence[Polygon] = (), z: Sequence[Number] | None = None) -> Markup:
    """The regions of P, with some polygons hatched and a point marked."""
    algebra, shapes, labels, names = P.algebra, [], [], []
    dot = window.place(complex(*(_log(x, algebra) for x in z))) if z else None
    for monomial, cell in window.cells(P).items():
        (i, j), text, polygon = monomial[0], _label(monomial, algebra), list(map(window.place, cell))
        fill = f"hsl({210 - 170 * j / (i + j):.0f} 55% {max(92 - 6 * (i + j), 66)}%)" if i + j else "#f6f5f1"
        shapes.append(f'<path d="{_path(polygon)}" fill="{fill}"><title>{text}</title></path>')
        names.append(text)
        centre = _centroid(polygon)
        if dot and abs(centre.imag - dot.imag) < 18 and abs(centre.real - dot.real) < 10 + 4 * len(text):
            centre = complex(centre.real, dot.imag + 20)
        if size := next((size for size in (18, 14, 10) if _fits(text, size, centre, polygon)), None):
            halo = f'stroke="{fill}" stroke-width="6" stroke-linejoin="round" paint-order="stroke"'
            place = f'x="{centre.real:.1f}" y="{centre.imag + size / 4:.1f}"'
            labels.append(f"<text {place} {halo}>{_typeset(text, size)}</text>")
    if hatched:
        stripes = "".join(_hatching(list(map(window.place, polygon))) for polygon in hatched)
        shapes.append(f'<path class="differs" d="{stripes}" fill="#b3261e" opacity=".55" stroke="none"/>')
    if dot:
        labels.append(f'<circle cx="{dot.real:.1f}" cy="{dot.imag:.1f}" r="4.5" fill="#111" stroke="#fff"/>')
    return Markup(
        f'<svg class="regions" role="img" aria-label="Regions of the monomials {", ".join(names)}" '
        f'width="{_LEFT + _SIDE + 10}" viewBox="0 0 {_LEFT + _SIDE + 10} {_TOP + _SIDE + 40}" text-anchor="middle" '
        f'font-size="15"><g stroke="#333" stroke-width="1.1" stroke-linejoin="round">{"".join(shapes)}</g>'
        f"{''.join(labels)}{_axes(window, algebra)}</svg>"
    )
