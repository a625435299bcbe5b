import itertools
import random
from fractions import Fraction

import pytest

from maxcheck.theory import Matrix, rational_power

WEIGHTS = {
    "ties": lambda r, algebra: algebra.from_log(r.randint(-1, 1)),
    "integers": lambda r, algebra: r.randint(1, 9),
    "fractions": lambda r, algebra: Fraction(r.randint(1, 10**6), r.randint(1, 10**6)),
    "long ties": lambda r, algebra: algebra.power(Fraction(10**20 + 1, 7**23), r.randint(-2, 2)),
    "near ties": lambda r, algebra: r.randint(2, 3) + Fraction(r.randint(0, 500), 10**40),
    "rounding": lambda r, algebra: 3 + Fraction(r.randint(0, 99), 3**35),
    "near one": lambda r, algebra: algebra.one + Fraction(r.randint(-9, 9), 10**25 + r.randint(0, 3)),
    "huge and tiny": lambda r, algebra: r.randint(1, 9) * Fraction(10) ** r.choice([-400, -30, 0, 30, 400]),
    "roots": lambda r, algebra: (
        Fraction(r.randint(-9, 9), 7)
        if algebra.additive
        else rational_power(r.randint(1, 4), Fraction(1, r.randint(1, 3)))
    ),
}


@pytest.fixture(params=list(WEIGHTS))
def kind(request):
    return request.param


@pytest.fixture
def draw(algebra):
    """Seeded matrices in the algebra under test. Unless told, each has a density of its own."""
    r = random.Random(algebra.name)

    def matrix(n, kind="ties", density=None, width=None):
        density = density or r.choice([0.3, 0.6, 1])
        entries = [WEIGHTS[kind](r, algebra) if r.random() < density else algebra.zero for _ in range(n * (width or n))]
        return Matrix([entries[i::n] for i in range(n)], algebra)

    return matrix


@pytest.fixture
def every(algebra):
    """Every n × n matrix with entries among the first few of the zero, the one, and two heavier numbers."""

    def matrices(n, values=2):
        grid = [algebra.zero, *map(algebra.from_log, range(values - 1))]
        return [Matrix([x[i::n] for i in range(n)], algebra) for x in itertools.product(grid, repeat=n * n)]

    return matrices


@pytest.fixture
def like(algebra):
    """The image of a max-times matrix of zeros and powers of 2, such as "1 2; 0 1/4"."""

    def entry(word):
        p, q = Fraction(word).as_integer_ratio()
        return algebra.from_log(p.bit_length() - q.bit_length()) if p else algebra.zero

    return lambda text: Matrix([list(map(entry, row.split())) for row in text.split(";")], algebra)


@pytest.fixture
def refusal():
    """The whole message of the error that a call must raise."""

    def message(kind, function, *arguments):
        with pytest.raises(kind) as raised:
            function(*arguments)
        return str(raised.value)

    return message
