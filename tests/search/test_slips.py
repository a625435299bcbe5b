"""What is said of a claim or of a value must be so: warnings, refusals, empty shapes, and the prover on its own."""

import pytest

from maxcheck.cli import main
from maxcheck.search import ClaimError, check, evaluate
from maxcheck.search.language.dialect import BINDING_KEYWORDS
from maxcheck.search.language.misreadings import misreadings
from maxcheck.search.parsing import parse
from maxcheck.theory import InputError, Matrix


@pytest.mark.parametrize(
    ("text", "warned"),
    [
        ("(forall k: A[k,k] == one) => forall k in 0..3: A^k <= A^(k+1)", False),
        ("(exists k in 1..n: A^k == O) => forall k: A[k,k] == zero", False),
        ("(forall k in 0..3: A^k <= I) => exists k: A^k == O", True),
        ("forall i in 1..2, k: A[i,i]^k <= s", True),
    ],
)
def test_only_an_exponent_with_no_range_of_its_own_is_warned_of(text, warned):
    assert any("The exponent k" in x for x in misreadings(parse(text), refuted=False)) == warned


@pytest.mark.parametrize("word", ["and", "or", "not", "where", "given", *BINDING_KEYWORDS])
def test_a_misplaced_keyword_is_not_called_unknown(word):
    for text in (f"forall S in subsets: A[:,{word} S] == O", f"A == {word} and B == B", f"trace({word}) == A"):
        with pytest.raises(ClaimError) as raised:
            parse(text)
        assert "unknown word" not in str(raised.value)


def test_the_way_to_write_a_complement_that_the_message_gives_works():
    with pytest.raises(ClaimError, match="complement of S") as raised:
        parse("forall S in subsets: A[:,not S] == O")
    binder = str(raised.value).splitlines()[0].partition("write ")[2]
    assert evaluate(f"forall S in subsets: {binder}: size(S) + size(T) == n", n=3) is True


@pytest.mark.parametrize(
    ("text", "n"),
    [
        ("forall X in matrices(n-1, n-1): n >= 2", None),
        ("forall x in vectors(n-1): A*A == A*A and n >= 2", None),
        ("forall X in matrices(n-1, n-1): n >= 3", 2),
        ("forall X in matrices(n-2, n): A*B == B*A", 3),
        ("forall X in matrices(n - m, 1): n >= 2", None),
    ],
)
def test_a_size_at_which_a_declared_variable_has_no_values_has_no_counterexample(text, n):
    assert check(text, max_n=3, effort=0.1).n == n


def test_hypotheses_that_need_an_empty_shape_are_not_met():
    assert check("forall X in matrices(n-1, n): n == 1 => X == O", max_n=3, effort=0.1).verdict == "vacuous"


def test_the_prover_alone_still_searches_the_small_sizes():
    assert check("A*B == B*A", engine="prover").n == 2
    proved = check("n >= 4 and A <= B => A*C <= B*C", engine="prover")
    assert proved.summary == "Proved for every n; the hypotheses are first satisfiable at n = 4"
    assert check("n <= 3 or A == O", engine="prover").proved_up_to == 3


@pytest.mark.parametrize("b", ["[1; 2]", "[1 2]", [1, 2], [[1], [2]], Matrix("[1; 2]")])
def test_any_small_letter_that_is_given_a_vector_is_one(b):
    assert evaluate("residual(A, b)", A="[1 2; 3 4]", b=b) == Matrix("[2/3; 1/2]")
    assert evaluate("b[2]*s", b=b, s="3") == 6


def test_a_small_letter_is_refused_a_matrix():
    with pytest.raises(InputError, match="2 x 2; use a capital letter"):
        evaluate("A*b", A="[1 2; 3 4]", b="[1 2; 3 4]")


@pytest.mark.parametrize(
    ("formula", "why"),
    [
        ("A == A^T", "entry (1, 2) is 2 on the left and 3 on the right"),
        ("A == A <= A^T", "A <= transpose(A) fails: entry (2, 1) is 3 on the left and 2 on the right"),
        ("forall k in 1..3: A^k == A", "A^k == A fails at k = 2: entry (1, 1) is 6 on the left and 1 on the right"),
        ("trace(A) == 2", "it is 4 on the left and 2 on the right"),
    ],
)
def test_eval_says_where_a_formula_fails(formula, why, capsys):
    assert main(["eval", formula, "A=[1 2; 3 4]"]) == 0
    assert tuple(capsys.readouterr()) == ("false\n", f"maxcheck: {why}\n")
