import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

from maxcheck.theory import MAX_PLUS, InputError, UndefinedError, get_algebra


def elements(algebra):
    return [algebra.zero, *(algebra.from_log(k) for k in (-2, 0, Fraction(1, 2), 3))]


def test_the_laws_of_an_idempotent_semifield(algebra):
    add, mul = algebra.add, algebra.mul
    for a, b, c in itertools.product(elements(algebra), repeat=3):
        assert add(a, a) == add(a, algebra.zero) == mul(a, algebra.one) == a
        assert mul(a, algebra.zero) == algebra.zero
        assert mul(mul(a, b), c) == mul(a, mul(c, b))
        assert mul(a, add(b, c)) == add(mul(a, b), mul(a, c))
        assert algebra.le(a, b) == (add(a, b) == b) == (not algebra.lt(b, a))
        if b != algebra.zero:
            assert mul(algebra.div(a, b), b) == a


def test_from_log_is_an_isomorphism(algebra):
    for j, k in itertools.product((-2, 0, Fraction(1, 2), 3), repeat=2):
        assert algebra.mul(algebra.from_log(j), algebra.from_log(k)) == algebra.from_log(j + k)
        assert algebra.add(algebra.from_log(j), algebra.from_log(k)) == algebra.from_log(max(j, k))


def test_powers_and_empty_operations(algebra, refusal):
    assert algebra.sum([]) == algebra.power(algebra.zero, 2) == algebra.zero
    assert algebra.product([]) == algebra.power(algebra.zero, 0) == algebra.power(3, 0) == algebra.one
    assert algebra.power(9, Fraction(1, 2)) == (Fraction(9, 2) if algebra.additive else 3)
    assert algebra.power(algebra.zero, Fraction(1, 2)) == algebra.zero
    assert refusal(UndefinedError, algebra.inverse, algebra.zero) == "the zero has no inverse"


def test_the_zero_of_max_plus_is_not_0():
    assert MAX_PLUS.mul(MAX_PLUS.number("ε"), -1) == -math.inf
    assert MAX_PLUS.number(0) == 0


def test_truth_values_are_the_one_and_the_zero(algebra):
    assert [algebra.number(x) for x in (True, False, np.True_, np.False_)] == [algebra.one, algebra.zero] * 2


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("max-times", "-1/2", "-1/2 is negative, so it is not in max-times; did you mean --algebra max-plus?"),
        ("max-times", "-inf", "-inf is not in max-times, whose zero is 0; did you mean --algebra max-plus?"),
        ("max-plus", "inf", "inf is not in max-plus, whose zero is -inf; did you mean --algebra min-plus?"),
        ("min-times", 0, "0 is not in min-times; did you mean --algebra min-plus?"),
        ("min-times", -(2**99), "this number is negative, so it is not in min-times; did you mean --algebra min-plus?"),
        ("min-plus", "2^(1/2)", "'2^(1/2)' is irrational, and min-plus takes rational numbers"),
        ("tropical", 1, "unknown algebra 'tropical'; choose from max-times, max-plus, min-plus, min-times"),
        ([], 1, "unknown algebra '[]'; choose from max-times, max-plus, min-plus, min-times"),
    ],
)
def test_what_is_no_element(name, value, message, refusal):
    assert refusal(InputError, lambda: get_algebra(name).number(value)) == message
