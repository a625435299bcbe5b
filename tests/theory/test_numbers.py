import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from maxcheck.theory import InputError, LimitError, Radical, format_number, limits, parse_number, rational_power
from maxcheck.theory.numbers import exact

positive = st.builds(Fraction, st.integers(1, 10**30), st.integers(1, 10**6))
degrees = st.integers(1, 40)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1.30", Fraction(13, 10)),
        ("-.5e1", -5),
        ("1e-9", Fraction(1, 10**9)),
        ("1.5 / 6", Fraction(1, 4)),
        ("−3/2", Fraction(-3, 2)),
        ("-Infinity", -math.inf),
        (r"\infty", math.inf),
        ("(8/27)^(-2/3)", Fraction(9, 4)),
        ("36^(1/4)", Radical(Fraction(6), 2)),
    ],
)
def test_parsing(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "nan", "1/0", "1_000", "1,5", "0x10", "1/-2", "--1", "(-8)^(1/3)", "٣"])
def test_what_is_not_a_number(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_the_longest_number_is_written_and_read_back():
    longest = 10**limits.DIGITS - 1
    assert parse_number(format_number(-longest)) == -longest


@pytest.mark.parametrize("text", ["1e999999999", "1e-999999999", "1e20000", "2^(999999999/2)", "2^(1/999999999)"])
def test_numbers_past_a_limit(text):
    with pytest.raises(LimitError):
        parse_number(text)


def test_roots_that_cannot_be_compared_in_time_are_refused():
    with pytest.raises(LimitError, match="degrees 99,991 and 99,989"):
        max(parse_number("3e999^(1/99989)"), parse_number("2e999^(1/99991)"))


@given(positive, degrees)
def test_a_root_undoes_a_power(x, k):
    assert rational_power(x**k, Fraction(1, k)) == x
    root = rational_power(x, Fraction(1, k))
    assert rational_power(root, k) == x
    assert parse_number(format_number(root)) == root


def test_roots_of_high_degree():
    assert rational_power(12345**4001, Fraction(1, 4001)) == 12345
    assert rational_power(12345**4001 + 1, Fraction(1, 4001)).degree == 4001


@given(positive, degrees, positive, degrees)
def test_roots_are_ordered_as_their_powers(x, j, y, k):
    assert (rational_power(x, Fraction(1, j)) < rational_power(y, Fraction(1, k))) == (x**k < y**j)


def test_a_root_is_told_from_its_nearest_float():
    assert Fraction(math.nextafter(math.sqrt(2), 0)) < parse_number("2^(1/2)") < Fraction(math.sqrt(2))


@pytest.mark.parametrize("value", [0.1, np.float32(0.1), np.float64(0.1), Decimal("0.1"), "1/10"])
def test_a_float_is_the_decimal_that_it_prints_as(value):
    assert exact(value) == Fraction(1, 10)


def test_other_objects_are_refused():
    nested = []
    for _ in range(10_000):
        nested = [nested]
    for value in (None, 1j, math.nan, np.timedelta64(1, "s"), nested):
        with pytest.raises(InputError, match="is not a number"):
            exact(value)
