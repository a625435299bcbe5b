import random
import re
from fractions import Fraction

import pytest

from maxcheck.reports.planes import claim_plane, pair_plane
from maxcheck.reports.regions import Window, differences, plot
from maxcheck.search import check
from maxcheck.theory import MAX_PLUS, Matrix, Polynomial, characteristic_polynomial


def pairs(algebra):
    r = random.Random(0)
    values = [algebra.zero, algebra.zero, algebra.one, 2, 3, Fraction(1, 2), Fraction(7, 5)]
    for n in (1, 2, 2, 2, 3, 3, 3, 4):
        yield [Matrix([[r.choice(values) for _ in range(n)] for _ in range(n)], algebra) for _ in "AB"]


def samples(window, algebra):
    """Points of the window, as logarithms and as exact numbers."""
    r = random.Random(1)
    for _ in range(60):
        p = window.centre + window.radius * complex(r.uniform(-1, 1), r.uniform(-1, 1))
        yield p, [Fraction(x if algebra.additive else 2**x) for x in (p.real, p.imag)]


def inside(p, polygon):
    sides = [((b - a).conjugate() * (p - a)).imag for a, b in zip(polygon, polygon[1:] + polygon[:1], strict=True)]
    return min(sides) >= -1e-9 or max(sides) <= 1e-9


def test_each_drawn_region_is_where_its_monomial_leads(algebra, tree):
    for A, B in pairs(algebra):
        P = characteristic_polynomial(A, B)
        window = Window.around([P])
        drawn = [path.attributes["d"] for path in tree(plot(P, window)).find("path") if path.find("title")]
        polygons = [[complex(float(x), float(y)) for x, y in re.findall(r"([\d.]+) ([\d.]+)", d)] for d in drawn]
        regions = dict(zip(window.cells(P), polygons, strict=True))
        for p, z in samples(window, algebra):
            (leading,) = [exponents for exponents, value in P.monomials_at(*z).items() if value == P(*z)]
            assert [exponents for (exponents, _), polygon in regions.items() if inside(window.place(p), polygon)] == [
                leading
            ]


def test_the_window_shows_every_region(algebra):
    for A, B in pairs(algebra):
        P = characteristic_polynomial(A, B)
        others = {x: Polynomial({y: c for y, c in P.coefficients.items() if y != x}, algebra) for x in P.coefficients}
        needed = {x for x, Q in others.items() if not Q.coefficients or not P.same_function(Q)}
        assert {exponents for exponents, _ in Window.around([P]).cells(P)} == needed


def test_the_hatching_is_where_the_product_differs(algebra):
    seen = set()
    for A, B in pairs(algebra):
        P, Q = (
            characteristic_polynomial(A, B),
            Polynomial.of_factors(zip(A.diagonal(), B.diagonal(), strict=True), algebra),
        )
        window = Window.around([P, Q])
        hatched = differences(P, Q, window)
        seen |= {(any(inside(p, polygon) for polygon in hatched), P(*z) != Q(*z)) for p, z in samples(window, algebra)}
    assert seen == {(True, True), (False, False)}


def test_the_ticks_are_where_their_numbers_are(algebra):
    window = Window(3 - 2j, 4)
    for log, text in window.ticks(-2, algebra):
        assert Fraction(text.replace("−", "-")) == (log if algebra.additive else Fraction(2) ** log)
    assert (
        window.place(4 - 1j).real > window.place(3 - 2j).real and window.place(4 - 1j).imag < window.place(3 - 2j).imag
    )


def test_both_ways_in_which_the_theorem_on_linear_factors_fails(paper_results):
    polynomial, product = claim_plane(paper_results["thm-3.24/forward"]).panels
    assert product.same is False and 'class="differs"' in product.picture and product.at_point != polynomial.at_point
    polynomial, diagonal, other = claim_plane(paper_results["thm-3.24/backward"]).panels
    assert (diagonal.same, other.same) == (False, True) and other.picture == polynomial.picture


def test_the_curve_of_the_trains(paper_results, tree):
    plane = claim_plane(paper_results["ex-train"])
    assert tree(plane.curve).text == "2.184 z12 z2 = 1" and tree(plane.curve)["msubsup"].text == "z12"
    assert [title.text for title in tree(plane.panels[0].picture).find("title")] == ["1", "2.184 𝑧₁²𝑧₂"]


def test_no_figure_without_a_pair():
    assert claim_plane(check("linear_factors(A, B) or true", max_n=1, effort=0.05)) is None


@pytest.mark.parametrize("A", [Matrix([[10**400]], MAX_PLUS), Matrix([[1] * 7] * 7)])
def test_no_figure_beyond_what_can_be_drawn(A):
    assert pair_plane(A, A) is None
