import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from maxcheck.theory import InputError, LimitError, Matrix, Radical, format_number, limits, parse_number, rational_power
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


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1/0.0", "'1/0.0' divides by zero"),
        ("0^(1/2)", "'0^(1/2)' is a root of a number that is not positive"),
        ("x^(1/2)", "'x^(1/2)' is not a number"),
        ("x" * 40, f"'{'x' * 40}' is not a number"),
        ("x" * 41, f"'{'x' * 37}...' is not a number"),
        ("1E20000", "'1E20000' has more than 20,000 digits, which is the limit"),
        ("2^(1/100001)", "the degree of a root may be at most 100,000"),
        ("1e15000^(2/1)", "the result would have more than 20,000 digits, which is the limit"),
    ],
)
def test_refusals(text, message, refusal):
    assert refusal(InputError, parse_number, text) == message


def test_the_last_numbers_within_the_limits():
    assert parse_number("-1.0e19998") == parse_number("-1e19998") == -parse_number("+1e19999") // 10 == -(10**19998)
    assert parse_number("9" * 5000) == 10**5000 - 1
    assert parse_number("2^(1/100000)").degree == limits.EXPONENT
    assert rational_power(2, 66_000) == 2**66_000


def test_whole_numbers_are_ints():
    values = [*map(parse_number, ["2.0", "4/2", "4^(1/2)", "2e0"]), *map(exact, [Fraction(2), np.int8(2), np.True_])]
    assert values == [2] * 6 + [1] and {type(x) for x in values} == {int}


def test_roots_among_other_values():
    root = parse_number("(2/3)^(1/3)")
    assert -math.inf < -1 < 0 < root < 1 < math.inf and not root < root
    assert float(root) == pytest.approx((2 / 3) ** (1 / 3))
    assert root * Matrix([[1]]) == Matrix([[root]])
    assert [parse_number(f"{2**k}^(1/{k})") for k in (6, 15, 35, 49, 121)] == [2] * 5
    assert [str(parse_number(f"{2**k}^(1/30)")) for k in (2, 3, 5)] == ["2^(1/15)", "2^(1/10)", "2^(1/6)"]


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
